using System.Diagnostics;
using MskRock.Storage.Tests.Problems;
using MskRock.Worker;
using static MskRock.Storage.Tests.Helpers;

namespace MskRock.Storage.Tests;

public class MergeTests
{
    private static readonly Dictionary<string, Func<SolverOptions, Ensemble>> OtherRuns = new()
    {
        ["Seed is 7 in shard 0, but 8 in shard 1"] = options => new Pendulum().Run(8, options with { Seed = 8 }),
        ["Rate is 500 in shard 0, but 501 in shard 1"] = options => new Pendulum { Rate = 501 }.Run(8, options),
        ["the problem is"] = options => new Wiener().SolveEnsemble([1], 0, 1, 8, options with { Observables = [] }),
        ["x0 is [1, 1] in shard 0, but [1, 1.5]"] = options => new Pendulum().SolveEnsemble([1, 1.5], 0, 1, 8, options),
        ["t0"] = options => new Pendulum().SolveEnsemble([1, 1], 0.1, 1, 8, options),
        ["t1"] = options => new Pendulum().SolveEnsemble([1, 1], 0, 2, 8, options),
        ["StepSize"] = options => new Pendulum().Run(8, options with { StepSize = 0.01 }),
        ["SaveAt"] = options => new Pendulum().Run(8, options with { SaveAt = [0.6] }),
        ["Method"] = options => new Pendulum().Run(8, options with { Method = Method.SkRock }),
        ["Stages"] = options => new Pendulum().Run(8, options with { Stages = new StageCounts(2, 8) }),
        ["NoiseDamping"] = options => new Pendulum().Run(8, options with { NoiseDamping = NoiseDamping.Averaged }),
        ["KeepPaths"] = options => new Pendulum().Run(8, options with { KeepPaths = false }),
        ["number of Observables"] = options => new Pendulum().Run(8, options with { Observables = [] }),
        ["Observables[0]"] = options => new Pendulum().Run(8, options with { Observables = [(t, x) => x[0] * x[0]] }),
    };

    public static TheoryData<string> Differences => [.. OtherRuns.Keys];

    [Fact]
    public void ShardsGiveTheWholeRun()
    {
        Ensemble whole = Shard(5, 1000);
        Assert.InRange(whole.FailedPaths, 2, 500);
        Assert.True(Agreement.ToRounding(whole, Ensemble.Merge(Shard(5, 1), Shard(6, 332), Load(Shard(338, 667).Bytes())), 5));
        Assert.False(Agreement.ToRounding(whole, Ensemble.Merge(Shard(5, 1), Shard(6, 998)), 5));
    }

    [Fact]
    public void MergedMomentsAreThoseOfThePaths()
    {
        var options = new SolverOptions { StepSize = 1, KeepPaths = true };
        Ensemble merged = Ensemble.Merge(
            new Wiener().SolveEnsemble([5e8], 0, 1, 30, options),
            new Wiener().SolveEnsemble([5e8], 0, 1, 70, options with { FirstPath = 30 }));
        double[] offsets = [.. Enumerable.Range(0, 100).Select(path => merged.PathState(path, 0)[0] - 5e8)];
        double mean = offsets.Average();

        // Doubles near 5e8 are 6e-8 apart.
        Assert.Equal(5e8 + mean, merged.Mean(0)[0], 1e-6);
        Assert.Equal(Math.Sqrt(offsets.Sum(each => (each - mean) * (each - mean)) / 99), merged.StandardDeviation(0)[0], 1e-6);
    }

    [Fact]
    public void OrderChangesNoBitAndShardsStayAsTheyWere()
    {
        (Ensemble a, Ensemble b, Ensemble c) = (Shard(0, 50), Shard(50, 70), Shard(120, 9));
        byte[] before = a.Bytes();
        Assert.Equal(Ensemble.Merge(a, b, c).Bytes(), Ensemble.Merge(c, a, b).Bytes());
        Assert.Equal(before, a.Bytes());
    }

    [Fact]
    public void AGapIsReportedUntilItIsFilled()
    {
        Ensemble gapped = Load(Ensemble.Merge(Shard(0, 300), Shard(700, 300)).Bytes());
        Assert.Contains(gapped.Warnings, warning => warning.Contains("400 paths are missing") && warning.Contains("300 to 699"));
        Assert.True(Agreement.ToRounding(Shard(0, 1000), Ensemble.Merge(gapped, Shard(300, 400)), 0));
        Assert.Contains("paths 700 to 700", Assert.Throws<ArgumentException>(() => Ensemble.Merge(gapped, Shard(300, 401))).Message);
    }

    [Fact]
    public void ShardsThatKnowTheWholeRunMissItsFirstAndLastPathsToo()
    {
        static Ensemble Part(long first) =>
            Load(new Pendulum().Run(10, Pendulum.Options with { FirstPath = first, WholeRun = (5, 55) }).Bytes());
        static (long, long)[] Missing(params Ensemble[] shards) =>
            [.. Load(Ensemble.Merge(shards).Bytes()).Data.MissingPaths().Select(range => (range.First, range.End))];

        Assert.Equal([(5, 15), (25, 35), (45, 55)], Missing(Part(35), Part(15)));
        Assert.Equal([(45, 55)], Missing(Shard(5, 30), Part(35)));
        Assert.Empty(Missing(Part(5), Part(15), Part(25), Part(35), Part(45)));
        Assert.Equal([(25, 35)], Missing(Shard(15, 10), Shard(35, 10)));
    }

    [Fact]
    public void OverlapsAndNothingAreRefused()
    {
        Ensemble shard = Shard(0, 20);
        Assert.Contains("overlap", Assert.Throws<ArgumentException>(() => Ensemble.Merge(shard, shard)).Message);
        Assert.Contains("paths 5 to 6", Assert.Throws<ArgumentException>(() => Ensemble.Merge(Shard(5, 2), shard)).Message);
        Assert.Throws<ArgumentException>(() => Ensemble.Merge());
        Assert.Throws<ArgumentException>(() => Ensemble.Merge(shard, null));
    }

    [Theory]
    [MemberData(nameof(Differences))]
    public void AnotherRunIsRefusedByName(string difference)
    {
        Ensemble other = OtherRuns[difference](Pendulum.Options with { FirstPath = 8 });
        Assert.Contains(difference, Assert.Throws<ArgumentException>(() => Ensemble.Merge(Shard(0, 8), other)).Message);
        Assert.Contains(difference, Assert.Throws<ArgumentException>(() => Ensemble.Merge(Shard(0, 8), Load(other.Bytes()))).Message);
    }

    [Fact]
    public void OptionsThatChangeNoPathAreNoDifference()
    {
        SolverOptions options = Pendulum.Options with
        {
            FirstPath = 8,
            MaxDegreeOfParallelism = 1,
            Vectorize = false,
            SaveAt = [0.5, 1],
            NoiseDamping = NoiseDamping.Chebyshev,
            Observables = [(t, x) => x[1] * x[0]],
        };
        Assert.True(Agreement.ToRounding(Shard(0, 16), Ensemble.Merge(Shard(0, 8), new Pendulum().Run(8, options)), 0));
    }

    [Fact]
    public void AShardFromAProcessWithoutVectorHardwareMerges()
    {
        using var scratch = new Scratch();
        using Process worker = StartWorker(["solve", "16", "16", scratch["shard"]], "DOTNET_EnableHWIntrinsic", "0");
        Assert.Contains("done without lanes", worker.StandardOutput.ReadToEnd());
        Assert.Equal(Shard(0, 32).Mean(^1)[1], Ensemble.Merge(Shard(0, 16), Ensemble.Load(scratch["shard"])).Mean(^1)[1], 1e-9);
    }
}
