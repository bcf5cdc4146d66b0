using static MskRock.Networks.Tests.Jumps.JumpModels;

namespace MskRock.Networks.Tests.Jumps;

/// <summary>Exact jumps have all that other runs have, and say what they cannot do.</summary>
public sealed class JumpRunTests
{
    public static TheoryData<string> EachWay => [nameof(Threshold), nameof(Doses), nameof(Hub), nameof(Ruled), nameof(HybridModels.Bursts)];

    [Theory]
    [MemberData(nameof(EachWay))]
    public void APathDependsOnlyOnItsSeedAndNumber(string name)
    {
        INetwork network = Named(name);
        SolverOptions options = Options with { KeepPaths = true, SaveAt = [1, 2.5] };
        Ensemble one = network.Run(4, 27, options with { Vectorize = false }), many = network.Run(4, 27, options with { MaxDegreeOfParallelism = 3 });
        Assert.Equal(one.StandardDeviation(^1), many.StandardDeviation(^1));
        Assert.Equal(one.Statistics.Steps, many.Statistics.Steps);
        Assert.Equal(many.PathState(21, ^1), network.Solve(network.InitialState, 0, 4, options with { FirstPath = 21 }).Final);
        Assert.NotEqual(many.Mean(^1).ToArray(), network.Run(4, 27, options with { Seed = 2 }).Mean(^1).ToArray());
        if (many.Grid!.Steps == 0)
        {
            Assert.Equal(many.Mean(^1), network.Run(4, 27, options with { SaveAt = [], StepSize = 0.1 }).Mean(^1));
        }
    }

    [Theory]
    [MemberData(nameof(EachWay))]
    public void ShardsAndCheckpointsGiveTheWholeRun(string name)
    {
        INetwork network = Named(name);
        string file = Path.Combine(Path.GetTempPath(), Path.GetRandomFileName());
        try
        {
            using var stop = new CancellationTokenSource();
            SolverOptions options = Options with { CheckpointPath = file };
            Assert.ThrowsAny<OperationCanceledException>(() =>
                network.SolveEnsemble(network.InitialState, 0, 2, 64, options with { Progress = new Canceller(stop) }, stop.Token));
            Assert.InRange(Ensemble.Load(file).Paths, 1, 63);
            Assert.Equal(network.Run(2, 64).Mean(^1), network.Run(2, 64, options).Mean(^1));

            Ensemble merged = Ensemble.Merge([Ensemble.Load(file), network.Run(2, 32, Options with { FirstPath = 64 })]);
            Assert.Equal(network.Run(2, 96).Mean(^1)[0], merged.Mean(^1)[0], 1e-10);
            Assert.Equal(Verdict.Verified, merged.Accuracy!.Verdict);
        }
        finally
        {
            File.Delete(file);
        }
    }

    [Fact]
    public void AnExactRunHasNoStepError()
    {
        INetwork network = Create(BirthAndDeath);
        Ensemble ensemble = network.Run(1, 100);
        Assert.Equal((Verdict.Verified, 0, 0), (ensemble.Accuracy!.Verdict, ensemble.StepError(^1)[0], ensemble.Warnings.Count));
        Assert.Equal(Verdict.Verified, network.CheckAccuracy(network.InitialState, 0, 1, 100, Options).Verdict);
    }

    [Fact]
    public void RunsOfOtherKineticsDoNotMerge()
    {
        SolverOptions options = Options with { StepSize = 0.1 };
        Ensemble jumps = Build.Network(Wave, Toolchain.Jumps).Run(1, 8, options), langevin = Build.Network(Wave).Run(1, 8, options with { FirstPath = 8 });
        Assert.Contains("under Kinetics.Jump", Assert.Throws<ArgumentException>(() => Ensemble.Merge([jumps, langevin])).Message, StringComparison.Ordinal);
    }

    // A uniform start from 0 to 10 rounds to 0 and to 10 half as often as to the rest.
    [Fact]
    public void RandomStartsAreRounded() => Create(BirthAndDeath).With("b", 0)
        .Run(Math.Log(2), 4000, Options with { RandomStart = (random, x) => x[0] = 10 * random.NextDouble() }).Has("A", 2.5, 1.25 + (8.5 / 4));

    [Fact]
    public void AFractionalStartIsRoundedWithAWarning()
    {
        Solution path = Create(Pump).Solve([2.4, 0], 0, 100, Options);
        Assert.Equal([0, 2], path.Final.ToArray());
        Assert.StartsWith("A starts at 2.4 molecules, which was rounded to 2.", Assert.Single(path.Warnings), StringComparison.Ordinal);
        Assert.Empty(Create(Pump).Solve([300.4, 0], 0, 1, Options).Warnings);
    }

    [Fact]
    public void WhatJumpsCannotDoIsAnErrorWithItsRemedy()
    {
        Assert.Contains("A starts at -2", Assert.Throws<ArgumentException>(() => Create(Pump).Solve([-2, 0], 0, 1, Options)).Message, StringComparison.Ordinal);
        Assert.Contains("finite SystemSize", Assert.Throws<InvalidOperationException>(() => Create(Pump).WithoutNoise().Run(1, 1)).Message, StringComparison.Ordinal);
        Assert.Contains("b = -1", Assert.Throws<InvalidOperationException>(() => Create(BirthAndDeath).With("b", -1).Run(1, 1)).Message, StringComparison.Ordinal);
        Assert.Contains("MSK101", Build.Error(Pump, ", Kinetics = (MskRock.Kinetics)7"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Pole, "the reaction bad has the rate Infinity")]
    [InlineData(Overdrawn, "an event set A to -")]
    public void APathThatCannotGoOnNamesTheCause(string model, string cause)
    {
        Ensemble ensemble = Create(model).Run(100, 10);
        Assert.Equal((10, Verdict.NotMet), (ensemble.FailedPaths, ensemble.Accuracy!.Verdict));
        Assert.All(ensemble.Failures, failure => Assert.Contains(cause, failure.Message, StringComparison.Ordinal));
    }

    // No machine takes 1e18 jumps in an hour, and this ends as soon as it is told so.
    [Fact]
    public void ARunThatWouldTakeHoursSaysSoAndCanBeCancelled()
    {
        using var stop = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        string told = "";
        SolverOptions options = Options with
        {
            OnWarning = warning =>
            {
                told = warning;
                stop.Cancel();
            },
        };
        Assert.ThrowsAny<OperationCanceledException>(() => Create(BirthAndDeath).With("b", 1e12).Solve([0], 0, 1e6, options, stop.Token));
        Assert.Matches(@"will take \S+ hours.*MSK214", told);
    }

    private static INetwork Named(string name) =>
        name == nameof(HybridModels.Bursts) ? HybridModels.Create(HybridModels.Bursts) : Create((string)typeof(JumpModels).GetField(name)!.GetValue(null)!);

    private sealed class Canceller(CancellationTokenSource stop) : IProgress<double>
    {
        public void Report(double value)
        {
            if (value > 0.5)
            {
                stop.Cancel();
            }
        }
    }
}
