using static MskRock.Networks.Tests.Jumps.HybridModels;

namespace MskRock.Networks.Tests.Jumps;

/// <summary>What is particular to runs under hybrid kinetics. <see cref="JumpRunTests"/> has what they share with exact jumps.</summary>
public sealed class HybridRunTests
{
    [Fact]
    public void ExactJumpsAreTakenWhereTheyCostLess()
    {
        Ensemble few = Create(Bursts).With("k", 1).Run(20, 100), exact = Build.Network(Bursts, Toolchain.Jumps).With("k", 1).Run(20, 100);
        Assert.Equal((0, Verdict.Verified), (few.Grid!.Steps, few.Accuracy!.Verdict));
        Assert.Equal(exact.Mean(^1), few.Mean(^1));
    }

    [Fact]
    public void StepsThatAreTooLongAreFoundOut()
    {
        // Steps of one period see the rate only at its peak.
        INetwork network = Create(Ticking);
        Assert.Equal(Verdict.NotMet, network.CheckAccuracy(network.InitialState, 0, 4, 200, Steps(0.25)).Verdict);
        network.Run(4, 1000).Has("A", 20, 20);
    }

    // Twins on independent noise would differ by √2 spreads.
    [Fact]
    public void APathStaysCloseToItsTwinOnOtherSteps()
    {
        Ensemble Solve(double step) => Create(Bursts).Run(20, 100, Steps(step) with { KeepPaths = true });
        (Ensemble fine, Ensemble coarse) = (Solve(0.125), Solve(0.25));
        double apart = Math.Sqrt(Enumerable.Range(0, 100).Average(path => Math.Pow(fine.PathState(path, ^1)[3] - coarse.PathState(path, ^1)[3], 2)));
        Assert.InRange(apart / fine.StandardDeviation(^1)[3], 1e-6, 0.1);
    }

    [Fact]
    public void TheFastStreamAndEstimatesHaveTheSameLaw()
    {
        double left = Math.Exp(-1);
        INetwork network = Create(Decay);
        network.Run(1, 400, JumpModels.Options with { NoiseStream = NoiseStream.Fast }).Has("A", 1e6 * left, 1e6 * left * (1 - left));
        MeanEstimate estimate = ((CompilerServices.IProblem)Create(Bursts)).Estimate(Create(Bursts).InitialState, 0, 20, JumpModels.Options with { Tolerance = 0.1 });
        Assert.Equal(8e5, estimate.Mean(^1)[3], 2 * estimate.Error(^1)[3]);
    }

    // V needs short steps while it jumps, as it does at each saved time. W would need shorter ones still, if it were ever there.
    [Fact]
    public void StepsGrowBackAfterASavedTime() =>
        Assert.InRange(Create(Bystanders).Run(4000, 4, Steps(50) with { SaveAt = [1000, 2000, 3000] }).Statistics.Steps / 4, 1, 30_000);

    [Fact]
    public void RunsOfOtherKineticsDoNotMerge()
    {
        Ensemble hybrid = Build.Network(Pool, Toolchain.Hybrid).Run(1, 8);
        Ensemble jumps = Build.Network(Pool, Toolchain.Jumps).Run(1, 8, JumpModels.Options with { FirstPath = 8 });
        Assert.Contains("under Kinetics.Hybrid", Assert.Throws<ArgumentException>(() => Ensemble.Merge([hybrid, jumps])).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Pole, "the reaction bad has the rate Infinity")]
    [InlineData(Explosion, "grows without bound")]
    public void APathThatCannotGoOnNamesTheCause(string model, string cause)
    {
        Ensemble ensemble = Create(model).Run(100, 10);
        Assert.Equal((10, Verdict.NotMet), (ensemble.FailedPaths, ensemble.Accuracy!.Verdict));
        Assert.All(ensemble.Failures, failure => Assert.Contains(cause, failure.Message, StringComparison.Ordinal));
    }

    [Fact]
    public void StepsAllocateNothing()
    {
        INetwork network = Create(Dimers);
        long Allocated(long paths)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            network.Run(10, paths, Steps(0.01));
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated(16);
        Assert.InRange(Allocated(32) - Allocated(16), long.MinValue, 16 * 1000);
    }
}
