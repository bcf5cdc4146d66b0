using MskRock.Ensembles;
using MskRock.Storage.Tests.Problems;
using static MskRock.Storage.Tests.Helpers;

namespace MskRock.Storage.Tests;

/// <summary>The files in Data were written by MskRock 0.1.0, and are never made again.</summary>
public sealed class Version1Tests : IDisposable
{
    private static readonly SolverOptions Next = new() { StepSize = 0.25, FirstPath = 4 };

    private static readonly SolverOptions Observed = new()
    {
        StepSize = 0.25,
        Seed = 3,
        Observables = [(t, x) => x[0] > 1000 ? 1 : 0, (t, x) => x[0] * x[1]],
        OnWarning = _ => { },
    };

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void TheRecordedVersionIsThePackages() =>
        Assert.Equal(SolverVersion.Current, typeof(Ensemble).Assembly.GetName().Version!.ToString(3));

    [Fact]
    public void AFileLoadsAndMergesWithANewShard()
    {
        Ensemble[] stored = Read("version-1.mskrock");
        Ensemble pendulum = stored[0];
        double[] finals = [.. Enumerable.Range(0, 100).Select(path => pendulum.PathState(path, 1)[1]).Where(double.IsFinite)];

        Assert.Equal([0.5, 1], pendulum.Times);
        Assert.Equal((finals.Length, 100 - finals.Length), (pendulum.Paths, pendulum.Failures.Count));
        Assert.Equal(finals.Average(), pendulum.Mean(1)[1], 1e-14);
        Assert.Equal(108, Ensemble.Merge(pendulum, Shard(100, 8)).Attempted());
        Assert.Equal(8, Ensemble.Merge(stored[1], new EveryKind().SolveEnsemble([1], 0, 1, 4, Next)).Paths);
        Assert.Equal(8, Ensemble.Merge(stored[2], new Births().SolveEnsemble([1], 0, 1, 4, Next)).Paths);
    }

    [Fact]
    public void ProblemsOfEveryKindStillMatchTheirShards()
    {
        Ensemble[] fresh =
        [
            new SplitByTheGenerator().SolveEnsemble([1], 0, 1, 4, Next), new Hidden().SolveEnsemble([1], 0, 1, 4, Next),
            new Scratching(1).SolveEnsemble([1], 0, 1, 4, Next), new Counting().SolveEnsemble([1], 0, 1, 4, Next),
        ];
        Assert.Equal([8, 8, 8, 8], Read("version-1-shards.mskrock")[2..].Zip(fresh, (old, shard) => Ensemble.Merge(old, shard).Paths));
    }

    // The file's run had Die as its fast reaction, and so ran mSK-ROCK.
    [Fact]
    public void ANetworkThatTheGeneratorNowSplitsOtherwiseStillMerges()
    {
        Assert.Empty(SplitByTheGenerator.FastReactions);
        Ensemble old = Ensemble.Load(PathOf("version-1-split.mskrock"));
        Ensemble merged = Ensemble.Merge(old, new SplitByTheGenerator().SolveEnsemble([1], 0, 1, 4, Next));
        Assert.Contains(merged.Warnings, warning => warning.Contains("versions are mixed"));
        Assert.Throws<ArgumentException>(
            () => Ensemble.Merge(old, new SplitByTheGenerator().SolveEnsemble([1], 0, 1, 4, Next with { Seed = 1 })));
    }

    [Fact]
    public void WhatHasChangedIsStillRefused()
    {
        Ensemble[] stored = Read("version-1-shards.mskrock");
        SolverOptions third = Observed with { FirstPath = 200 };
        Refused("Scales", stored[0], new Drifting { Scales = [1500, 1501] }.SolveEnsemble([0, 0], 0, 1, 4, third));
        Refused("Observables[1]", stored[0], Solve(4, third with { Observables = [Observed.Observables[0], (t, x) => x[0]] }));
        Refused("birth is 20", stored[2], new SplitByTheGenerator { birth = 21 }.SolveEnsemble([1], 0, 1, 4, Next));
        Refused("terms give other values", stored[3], new Louder().SolveEnsemble([1], 0, 1, 4, Next));
        Refused("rate is 1", stored[4], new Scratching(2).SolveEnsemble([1], 0, 1, 4, Next));

        static void Refused(string reason, Ensemble old, Ensemble shard) =>
            Assert.Contains(reason, Assert.Throws<ArgumentException>(() => Ensemble.Merge(old, Load(shard.Bytes()))).Message);
    }

    [Fact]
    public void ShardsMergeAndSayWhenVersionsAreMixed()
    {
        Ensemble[] stored = Read("version-1-shards.mskrock");
        Ensemble old = Load(Ensemble.Merge(stored[0], stored[1]).Bytes());
        Assert.Empty(old.Warnings);
        AssertIsTheWholeRunOfTwoVersions(Load(Ensemble.Merge(old, Load(Solve(200, Observed with { FirstPath = 200 }).Bytes())).Bytes()));
    }

    [Fact]
    public void AHalfFinishedCheckpointResumesAndSaysThatVersionsAreMixed()
    {
        File.Copy(PathOf("version-1-half.mskrock"), scratch["run"]);
        Assert.Equal(200, Ensemble.Load(scratch["run"]).Paths);
        List<string> warnings = [];
        SolverOptions options = Observed with { CheckpointPath = scratch["run"], OnWarning = warnings.Add };
        Ensemble resumed = Solve(400, options);

        AssertIsTheWholeRunOfTwoVersions(resumed);
        Assert.Equal(resumed.Warnings, warnings);
        AssertIsTheWholeRunOfTwoVersions(Solve(400, options));
        AssertIsTheWholeRunOfTwoVersions(Ensemble.Load(scratch["run"]));
    }

    [Fact]
    public void AFinishedCheckpointSaysThatItCannotVouchForAThreshold()
    {
        // The first ensemble in the file is a finished run, and so its own checkpoint.
        using (FileStream shards = File.OpenRead(PathOf("version-1-shards.mskrock")))
        {
            Ensemble.Load(shards);
            File.WriteAllBytes(scratch["run"], File.ReadAllBytes(shards.Name)[..(int)shards.Position]);
        }

        Ensemble result = Solve(100, Observed with { CheckpointPath = scratch["run"] });
        Assert.Contains("cannot show that Observables[0]", Assert.Single(result.Warnings));
    }

    private static void AssertIsTheWholeRunOfTwoVersions(Ensemble mixed)
    {
        Ensemble whole = Solve(400, Observed);
        Assert.Empty(whole.Warnings);
        Assert.Equal(400, mixed.Paths);
        Assert.Equal(whole.Mean(0)[1], mixed.Mean(0)[1], 1e-9);
        Assert.Equal(whole.Observables.Mean(0)[0], mixed.Observables.Mean(0)[0], 1e-14);
        Assert.Collection(
            mixed.Warnings,
            warning => Assert.Contains($"versions are mixed: the paths come from MskRock 0.1.0 and {SolverVersion.Current}", warning),
            warning => Assert.Contains("cannot show that Observables[0]", warning));
    }

    private static Ensemble Solve(long paths, SolverOptions options) => new Drifting().SolveEnsemble([0, 0], 0, 1, paths, options);

    private static string PathOf(string name) => Path.Combine(AppContext.BaseDirectory, "Data", name);

    private static Ensemble[] Read(string name)
    {
        using FileStream file = File.OpenRead(PathOf(name));
        List<Ensemble> ensembles = [];
        while (file.Position < file.Length)
        {
            ensembles.Add(Ensemble.Load(file));
        }

        return [.. ensembles];
    }
}
