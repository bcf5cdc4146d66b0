using static MskRock.Storage.Tests.Helpers;

namespace MskRock.Storage.Tests;

/// <summary>From no molecules, births and deaths give a Poisson number, with the mean 10·(1 − exp(−2t)).</summary>
public sealed partial class JumpTests
{
    private static readonly double Mean = 10 * (1 - Math.Exp(-2));

    [Fact]
    public void MergedShardsHaveThePoissonDistributionInWholeBins()
    {
        const int paths = 20_000;
        static Ensemble Shard(int k) => Load(new Births().SolveEnsemble([0], 0, 1, paths / 2, new() { Distributions = true, FirstPath = k * paths / 2 }).Bytes());
        var all = Ensemble.Merge(Shard(0), Shard(1));
        PathHistogram histogram = all.Histogram(0, 0);
        Assert.All(Enumerable.Range(2, 16), n =>
        {
            double expected = paths * Enumerable.Range(1, n).Aggregate(Math.Exp(-Mean), (chance, k) => chance * Mean / k);
            Assert.Equal(expected, histogram.Counts[n - (int)histogram.Edges[0]], 4 * Math.Sqrt(expected));
        });

        // The chances of at most 3, 4, 7, 8, 13 and 14 are 0.027, 0.068, 0.367, 0.503, 0.943 and 0.969.
        Assert.Equal([4, 8, 14], new[] { 0.05, 0.45, 0.955 }.Select(p => all.Quantile(0, p)[0]));
    }

    [Fact]
    public void AnEstimateNeedsOneLevelAndHasNoStepError()
    {
        MeanEstimate[] estimates = [.. Enumerable.Range(0, 40).Select(seed => new Births().Estimate([0], 0, 1, new() { Tolerance = 0.02, Seed = (ulong)seed }))];
        Assert.All(estimates, each => Assert.Equal((Verdict.Verified, 0), (each.Accuracy.Verdict, each.Levels.Single().Steps)));
        Assert.InRange(estimates.Count(each => Math.Abs(each.Mean(0)[0] - Mean) <= 0.02 * Mean), 36, 40);
    }

    [ReactionNetwork("births.ant", Kinetics = Kinetics.Jump)]
    private sealed partial class Births;
}
