namespace MskRock.Tests.Events;

public class RandomStartTests
{
    private static readonly SolverOptions Options = new()
    {
        Seed = 3,
        RandomStart = (random, x) => x[1] = 50 * random.NextDouble() * random.NextDouble(),
        OnWarning = Assert.Fail,
    };

    [Fact]
    public void RandomRateIsAveragedToTheTolerance()
    {
        // With k uniform on (0, 20), E[e^(−kt)] = (1 − e^(−20t))/(20t).
        SolverOptions options = Options with { RandomStart = (random, x) => x[1] = 20 * random.NextDouble(), SaveAt = [0.1] };
        Ensemble many = new RandomDecay().SolveEnsemble([1, 0], 0, 1, 50_000, options);
        Assert.True(many.Accuracy.Verdict == Verdict.Verified, many.Accuracy.ToString());
        Assert.Equal((1 - Math.Exp(-2)) / 2, many.Mean(0)[0], 0.0043 + (3 * many.StandardError(0)[0]));
        Assert.Equal(1.0 / 20, many.Mean(1)[0], 0.0043 + (3 * many.StandardError(1)[0]));
        Assert.Equal(20 / Math.Sqrt(12), many.StandardDeviation(1)[1], 0.05);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.25)]
    public void PathReplaysAlone(double stepSize)
    {
        var problem = new RandomDecay();
        SolverOptions options = Options with { StepSize = stepSize, KeepPaths = true, FirstPath = 5 };
        Ensemble many = problem.SolveEnsemble([1, 0], 0, 2, 37, options);
        Assert.All(Enumerable.Range(5, 37), path => Assert.Equal(
            many.PathState(path, ^1).ToArray(), problem.Solve([1, 0], 0, 2, options with { FirstPath = path, Grid = many.Grid }).Final.ToArray()));
    }

    [Fact]
    public void EveryWayToDrawDependsOnTheSeedAndThePathAlone()
    {
        static void Draw(Random random, Span<double> x)
        {
            byte[] bytes = new byte[3];
            random.NextBytes(bytes);
            x[0] = random.Next() + random.Next(9) + random.Next(int.MinValue, int.MaxValue) + (random.NextInt64() % 1000) + random.NextSingle()
                + random.GetItems<int>([1, 2, 3, 4], 5).Sum() + bytes[2];
        }

        SolverOptions options = Options with { StepSize = 1, KeepPaths = true, RandomStart = Draw };
        Ensemble many = new RandomDecay().SolveEnsemble([0, 0], 0, 1, 20, options);
        Assert.Equal(20, Enumerable.Range(0, 20).Select(path => many.PathState(path, 0)[0]).Distinct().Count());
        Assert.Equal(many.PathState(13, 0)[0], new RandomDecay().Solve([0, 0], 0, 1, options with { FirstPath = 13 }).Final[0]);
        Assert.NotEqual(many.PathState(13, 0)[0], new RandomDecay().Solve([0, 0], 0, 1, options with { FirstPath = 13, Seed = 4 }).Final[0]);
    }

    [Fact]
    public void ShardsOfOtherStartsAreRefused()
    {
        Ensemble Shard(long first, Action<Random, Span<double>> start) =>
            new RandomDecay().SolveEnsemble([1, 1], 0, 1, 8, Options with { StepSize = 0.1, FirstPath = first, RandomStart = start });
        Ensemble first = Shard(0, Options.RandomStart);
        Assert.Equal(16, Ensemble.Merge(first, Shard(8, Options.RandomStart)).Paths);
        Assert.Contains("RandomStart", Assert.Throws<ArgumentException>(() => Ensemble.Merge(first, Shard(8, null))).Message);
        Assert.Contains("RandomStart", Assert.Throws<ArgumentException>(() => Ensemble.Merge(first, Shard(8, (r, x) => x[1] = r.NextDouble()))).Message);
    }

    [Fact]
    public void StartThatIsNotFiniteIsRefused() => Assert.Contains("RandomStart set x[1] to NaN", Assert.Throws<InvalidOperationException>(
        () => new RandomDecay().Solve([1, 0], 0, 1, Options with { RandomStart = (_, x) => x[1] = double.NaN })).Message);
}
