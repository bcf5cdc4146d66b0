namespace MskRock.Tests.Ensembles;

public class DistributionTests
{
    private const int Many = 40_000;
    private static readonly SolverOptions OneStep = new() { StepSize = 1, Seed = 3, Distributions = true };

    // Each turns a standard normal into something that is hard to sketch.
    private static readonly StateFunction[] Shapes =
    [
        (t, x) => 1e6 + x[0],
        (t, x) => Math.Tan(1000 * x[0]),
        (t, x) => Math.Exp(20 * x[0]),
        (t, x) => Math.Round(3 * x[0]),
        (t, x) => Math.Round(1e3 * x[0]),
        (t, x) => x[0] < 0 ? Math.Exp(200 * x[0]) : 1000 + (1e-6 * x[0]),
        (t, x) => Math.Abs(x[0]) < 0.02 ? 0.7 : x[0],
        (t, x) => Math.Log(Math.Max(0, x[0] + 2)),
        (t, x) => 5,
        (t, x) => Math.Round(40 * x[0]) / 3,
    ];

    private static readonly SolverOptions Shaped = OneStep with { Observables = Shapes, KeepPaths = true, OnWarning = _ => { } };
    private static readonly Lazy<Ensemble> Whole = new(() => Normals(Many, Shaped));

    public static TheoryData<int> ShapeIndices => [.. Enumerable.Range(0, Shapes.Length)];

    [Theory]
    [MemberData(nameof(ShapeIndices))]
    public void ARankIsRightWithinHalfAPercentAndCloserInTheTails(int shape)
    {
        double[] values = ValuesOf(Whole.Value, shape);
        foreach (double p in Enumerable.Range(0, 101).Select(k => k / 100.0).Concat([0.001, 0.9995]))
        {
            double slack = Many * Math.Min(0.005, Math.Min(p, 1 - p) / 8), quantile = Whole.Value.Observables.Quantile(0, p)[shape];
            Assert.InRange(quantile, values[(int)Math.Max(0, (p * Many) - slack - 1)], values[(int)Math.Min(Many - 1, (p * Many) + slack)]);
            Assert.True(double.IsInteger(quantile) || shape is not (3 or 4));
        }
    }

    [Theory]
    [MemberData(nameof(ShapeIndices))]
    public void AHistogramCountsEveryFiniteValue(int shape)
    {
        (double[] values, PathHistogram histogram) = (Array.FindAll(ValuesOf(Whole.Value, shape), double.IsFinite), Whole.Value.Observables.Histogram(0, shape));
        Assert.Equal(values.Length, histogram.Counts.Sum());
        Assert.InRange(histogram.Counts.Count, 1, 200);
        Assert.All(histogram.Counts.Index(), bin =>
        {
            (double from, double to) = (histogram.Edges[bin.Index], histogram.Edges[bin.Index + 1]);
            Assert.True(from < to && (double.IsInteger(from) || shape is not (3 or 4)));
            Assert.Equal(values.Count(value => value >= from && value < to), bin.Item, tolerance: shape == 3 ? 0 : 0.005 * Many);
        });
    }

    [Fact]
    public void EachBinHoldsAsManyMultiplesOfAUnit()
    {
        IReadOnlyList<double> edges = Whole.Value.Observables.Histogram(0, Shapes.Length - 1).Edges;
        Assert.Single(edges.Zip(edges.Skip(1), (from, to) => Math.Ceiling(3 * to) - Math.Ceiling(3 * from)).Skip(1).SkipLast(1).Distinct());
    }

    [Fact]
    public void WithFewPathsQuantilesAreThoseOfThePaths()
    {
        Ensemble few = Normals(100, Shaped);
        Assert.Equal(ValuesOf(few, 1), Enumerable.Range(1, 100).Select(k => few.Observables.Quantile(0, k / 100.0)[1]));
    }

    [Theory]
    [InlineData(7, 30_000)]
    [InlineData(13_000, 27_000)]
    public void StoredShardsMergeToTheDigitsOfTheWholeRun(int first, int second)
    {
        Ensemble Shard(int from, int to) => Ensemble.Load(new MemoryStream(Bytes(Normals(to - from, Shaped with { FirstPath = from, KeepPaths = false }))));
        Assert.Equal(Answers(Whole.Value), Answers(Ensemble.Merge(Shard(second, Many), Ensemble.Merge(Shard(0, first), Shard(first, second)))));
    }

    [Fact]
    public void TheFileDoesNotGrowWithThePaths() => Assert.True(Bytes(Normals(500_000, OneStep)).Length < Bytes(Normals(8000, OneStep)).Length);

    [Fact]
    public void QuantilesAndCovariancesMatchClosedForms()
    {
        const int paths = 20_000;
        Ensemble run = new Textbook().SolveEnsemble(Textbook.Start, 0, 1, paths, OneStep with { StepSize = 1.0 / 256, Covariances = true });
        (double e, double half) = (Math.Exp(-1), Math.Exp(-0.5));
        (double variance, double integral, double both) = ((1 - (e * e)) / 2, 1 - (2 * (1 - e)) + ((1 - (e * e)) / 2), (1 - e) * (1 - e) / 2);
        double births = Math.Sqrt((400 * half * (1 - half)) + (1000 * (1 - half)));
        foreach ((double p, double z) in new[] { (0.05, -1.6448536), (0.5, 0), (0.8413447, 1) })
        {
            // Four standard errors of a sample's quantile, in units of the normal that each is a function of. The births' skew is under 0.05.
            double error = 4 * Math.Sqrt(p * (1 - p) / paths) / (Math.Exp(-z * z / 2) / Math.Sqrt(2 * Math.PI));
            ReadOnlySpan<double> quantile = run.Quantile(^1, p);
            Assert.Equal(z, (quantile[0] - (2 * e)) / Math.Sqrt(variance), error);
            Assert.Equal(z, (Math.Log(quantile[2]) - 0.075) / 0.5, error);
            Assert.Equal(z, (quantile[3] - (1000 - (600 * half))) / births, error + (0.05 * Math.Abs((z * z) - 1) / 6));
        }

        Assert.Equal(both, run.Covariance(^1, 0, 1), 4 * Math.Sqrt(((variance * integral) + (both * both)) / paths));
        Assert.Equal(0, run.Covariance(^1, 3, 0), 4 * Math.Sqrt(variance / paths) * births);
        Assert.Equal(variance, run.Covariance(^1, 0, 0), 4 * variance * Math.Sqrt(2.0 / paths));
    }

    [Fact]
    public void MergedCovariancesAreThoseOfTheKeptPathsDespiteALargeMean()
    {
        SolverOptions options = OneStep with { Covariances = true, KeepPaths = true };
        Ensemble Shard(int first, int paths) => new Wiener(3).SolveEnsemble([1e8, 0, -1e8], 0, 1, paths, options with { FirstPath = first });
        var all = Ensemble.Merge(Shard(0, 70), Ensemble.Load(new MemoryStream(Bytes(Shard(70, 430)))));
        double Deviation(int path, int i) => all.PathState(path, 0)[i] - all.Mean(0)[i];
        Assert.All(new (int I, int J)[] { (0, 1), (2, 0), (1, 2) }, pair => Assert.Equal(
            Enumerable.Range(0, 500).Sum(path => Deviation(path, pair.I) * Deviation(path, pair.J)) / 499, all.Covariance(0, pair.I, pair.J), 1e-7));
    }

    [Fact]
    public void ASwitchShowsBothModesWithTheirWeights()
    {
        const int paths = 10_000;
        PathHistogram histogram = new TiltedWells().SolveEnsemble([-1], 0, 80, paths, OneStep with { StepSize = 1.0 / 32 }).Histogram(^1, 0);
        double Share(double from, double to) =>
            histogram.Counts.Where((_, k) => histogram.Edges[k] >= from && histogram.Edges[k] < to).Sum() / (double)paths;
        foreach ((double from, double to) in new[] { (-9, 0), (-1.25, -0.75), (-0.25, 0.25), (0.75, 1.25) })
        {
            double expected = TiltedWells.Average(x => x >= from && x < to ? 1 : 0);
            Assert.Equal(expected, Share(from, to), 4 * Math.Sqrt(expected * (1 - expected) / paths));
        }

        Assert.True(Share(-0.25, 0.25) < Share(-1.25, -0.75));
    }

    [Fact]
    public void FirstTimesAreThoseOfTheSinglePathsOnWhichTheEventFired()
    {
        SolverOptions options = OneStep with { StepSize = 0.05, SaveAt = [0.2], OnWarning = _ => { } };
        var walk = new DriftingWalk();
        double[] times = [.. Enumerable.Range(0, 100).SelectMany(path => walk.Solve([0], 0, 1, options with { FirstPath = path }).Events).Select(each => each.Time).Order()];
        Ensemble run = walk.SolveEnsemble([0], 0, 1, 100, options);
        EventStatistics exit = run.Event("Exit");
        Assert.InRange(times.Length, 40, 95);
        Assert.Equal([times[0], times[(times.Length - 1) / 2], times[^1]], new[] { 0, 0.5, 1 }.Select(exit.FirstTimeQuantile));
        Assert.Equal(times.Length, exit.FirstTimeHistogram().Counts.Sum());
        Assert.Equal(Math.Sqrt(times.Sum(time => Math.Pow(time - times.Average(), 2)) / (times.Length - 1) / times.Length), exit.FirstTimeStandardError, 1e-12);
        Assert.Equal((double.NaN, 0), (run.Event("Passage").FirstTimeQuantile(0.5), run.Event("Passage").FirstTimeHistogram().Counts.Count));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(100)]
    [InlineData(10_000)]
    public void TheLargestNumbersGetFiniteBins(int paths)
    {
        StateFunction[] extreme =
        [
            (t, x) => double.MaxValue * Math.Tanh(30 * x[0]),
            (t, x) => x[0] > 2 ? double.MaxValue : x[0] < -2 ? double.MinValue : x[0],
            (t, x) => x[0] > 1 ? 1.7e308 : x[0] > 0 ? 0.85e308 : 0.5,
            (t, x) => double.MaxValue,
        ];
        Ensemble run = Normals(paths, Shaped with { Observables = extreme });
        Assert.All(extreme.Index(), shape =>
        {
            PathHistogram histogram = run.Observables.Histogram(0, shape.Index);
            double[] values = [.. Enumerable.Range(0, paths).Select(path => shape.Item(1, run.PathState(path, 0)))];
            Assert.Equal(histogram.Edges.Where(double.IsFinite).Distinct().Order(), histogram.Edges);
            Assert.Equal(paths, histogram.Counts.Sum());
            Assert.All(histogram.Edges.SkipLast(1).Index(), edge =>
                Assert.Equal(values.Count(value => value < edge.Item), histogram.Counts.Take(edge.Index).Sum(), 0.005 * paths));
        });
    }

    [Fact]
    public void AnUndefinedValueLeavesNoQuantile() =>
        Assert.Equal(double.NaN, Normals(100, Shaped with { Observables = [(t, x) => Math.Sqrt(x[0])] }).Observables.Quantile(0, 0.5)[0]);

    [Fact]
    public void MistakesSayWhatToChange()
    {
        Ensemble plain = Normals(4, OneStep with { Distributions = false }), kept = Normals(4, OneStep with { FirstPath = 4 });
        Assert.Contains("Set Distributions", Assert.Throws<InvalidOperationException>(() => plain.Histogram(0, 0)).Message);
        Assert.Contains("Set Covariances", Assert.Throws<InvalidOperationException>(() => kept.Covariance(0, 0, 0)).Message);
        Assert.Contains("from 0 to 1", Assert.Throws<ArgumentOutOfRangeException>(() => kept.Quantile(0, 95)).Message);
        Assert.Contains("below 1", Assert.Throws<ArgumentOutOfRangeException>(() => kept.Histogram(0, 1)).Message);
        Assert.Contains("Distributions is false in shard 0, but true", Assert.Throws<ArgumentException>(() => Ensemble.Merge(plain, kept)).Message);
        Assert.Contains("at most 1,000,000 saved times × pairs", Assert.Throws<ArgumentException>(
            () => new Wiener(1500).SolveEnsemble(new double[1500], 0, 1, 2, OneStep with { Covariances = true })).Message);
    }

    private static Ensemble Normals(long paths, SolverOptions options) => new Wiener().SolveEnsemble([0], 0, 1, paths, options);

    private static double[] ValuesOf(Ensemble run, int shape) =>
        [.. Enumerable.Range(0, (int)run.Paths).Select(path => Shapes[shape](1, run.PathState(path, 0))).Order()];

    private static double[] Answers(Ensemble run) =>
    [
        .. Enumerable.Range(0, 501).SelectMany(k => run.Observables.Quantile(0, k / 500.0).ToArray()),
        .. Shapes.Select((_, k) => run.Observables.Histogram(0, k)).SelectMany(each => each.Edges.Concat(each.Counts.Select(count => (double)count))),
    ];

    private static byte[] Bytes(Ensemble ensemble)
    {
        using var stream = new MemoryStream();
        ensemble.Save(stream);
        return stream.ToArray();
    }
}
