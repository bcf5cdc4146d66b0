using MskRock.Tests.Problems;

namespace MskRock.Tests.Large;

public class FewPathsTests
{
    private const double End = 100;
    private static readonly SolverOptions Options = new() { NoiseStream = NoiseStream.Fast, MaxDegreeOfParallelism = 1, OnWarning = _ => { } };

    [Theory]
    [InlineData(10_000)]
    [InlineData(100_000)]
    public void ThePlanCostsAtMostTwiceTheSolve(int cells)
    {
        long calls = 0;
        var ring = new CountedRing(cells, () => calls++);
        double[] start = [.. Enumerable.Range(0, cells).Select(i => double.CosPi(i / 50.0))];
        Ensemble ensemble = ring.SolveEnsemble(start, 0, End, 4, Options);
        long ofTheSolve = ensemble.Statistics.SlowEvaluations;
        Assert.InRange(calls - ofTheSolve, 1, 2 * ofTheSolve);
        Assert.Equal(Verdict.Undecided, ensemble.Accuracy.Verdict);
        Assert.Contains("solve at least 8 paths", Assert.Single(ensemble.Warnings));

        // A mode of the rate λ has the variance (1 − e^(−2λt))/2λ. Cells 25 apart are nearly independent, and each has three degrees of freedom.
        double variance = Enumerable.Range(0, 1000).Select(k => 2 - 2 * double.CosPi((k + 0.5) / 1000)).Average(rate => (1 - Math.Exp(-2 * rate * End)) / (2 * rate));
        double found = ensemble.StandardDeviation(^1).ToArray().Average(spread => spread * spread);
        Assert.Equal(1, found / variance, 4 * Math.Sqrt(2.0 / (3 * cells / 25)));
    }

    [Fact]
    public void AShardWithoutAPilotMergesWithOneThatHadOne()
    {
        var ring = new CountedRing(5000, () => { });
        Ensemble Shard(long first, long paths) => ring.SolveEnsemble(new double[5000], 0, 4, paths, Options with { FirstPath = first });
        (Ensemble many, Ensemble few) = (Shard(0, 8), Shard(8, 2));
        Assert.Equal(Verdict.Verified, many.Accuracy.Verdict);
        Ensemble merged = Ensemble.Merge(many, few);
        Assert.Equal((10, Verdict.Undecided), (merged.Paths, merged.Accuracy.Verdict));
    }
}
