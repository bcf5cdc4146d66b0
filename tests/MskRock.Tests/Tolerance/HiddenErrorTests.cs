namespace MskRock.Tests.Tolerance;

/// <summary>Errors that a coarse grid and its halves have alike, so that comparing the two would pass them.</summary>
public class HiddenErrorTests
{
    private static readonly SolverOptions Options = new() { Seed = 1, OnWarning = _ => { } };

    [Theory]
    [InlineData(0.02)]
    [InlineData(0.003)]
    public void ASmoothPulseBetweenTheStepsIsFound(double width)
    {
        var problem = new Ode(1, slow: (t, x, dx) => dx[0] = Math.Exp(-Math.Pow((t - 33.3) / width, 2)) / width / Math.Sqrt(Math.PI) - 0.1 * x[0]);
        AssertRight(Math.Exp(-5) + Math.Exp(-1.67), problem.Solve([1], 0, 50, Options));
    }

    [Fact]
    public void AnInputThatIsInStepWithTheGridIsFollowed() =>
        AssertRight(129, new Ode(1, fast: (t, x, dx) => dx[0] = Math.Pow(Math.Sin(Math.PI * t), 2)).Solve([1], 0, 256, Options));

    [Fact]
    public void APopulationThatAlmostDiesOutComesBack()
    {
        // Both fall by a factor of e⁴⁰ until t = 2, and then rise as they fell.
        AssertRight(1, new Ode(1, slow: (t, x, dx) => dx[0] = 20 * (t - 2) * x[0]).Solve([1], 0, 4, Options));
        var clipped = new Ode(2, slow: (t, x, dx) => (dx[0], dx[1]) = (20 * x[1] * Math.Max(0, x[0]) * (1 - x[0]) - 40 * x[0] * (1 - x[0]), 1));
        AssertRight(0.5, clipped.Solve([0.5, 0], 0, 4, Options));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.1)]
    public void ABurstOfNoiseBetweenTheStepsIsFound(double steady)
    {
        double variance = Math.Sqrt(Math.PI / 2) + 0.2 * steady * Math.Sqrt(Math.PI) + 10 * steady * steady;
        AssertSpread(Math.Sqrt(variance), new NoiseBurst(steady).SolveEnsemble([1], 0, 10, 4000, Options), 0, 0.01);
    }

    [Fact]
    public void TwoGridsThatTheGuardsSplitAlikeProveNothing() =>
        AssertSpread(Math.Sqrt(0.5), new ShakenSpring().SolveEnsemble([0, 0], 0, 10, 400, Options with { Tolerance = 0.1 }), 1, 0.1);

    [Theory]
    [InlineData(Method.SecondOrder)]
    [InlineData(Method.SkRock)]
    [InlineData(Method.LinearlyImplicit)]
    public void FastNoiseThatIsMultipliedGivesItsDrift(Method method)
    {
        // ln v is normal, with a variance of 2b²·t/λ.
        Ensemble ensemble = new RectifiedNoise(1000, 0, 20).SolveEnsemble([0, 1], 0, 1, 2000, Options with { Tolerance = 0.05, Method = method });
        Assert.True(ensemble.Accuracy.Verdict == Verdict.Verified, ensemble.Accuracy.ToString());
        Assert.Equal(Math.Exp(0.4), ensemble.Mean(^1)[1], 0.05 * Math.Exp(0.4) + 4 * ensemble.StandardError(^1)[1]);
    }

    [Fact]
    public void FastNoiseThatIsSquaredAndCannotBeResolvedIsWarnedOf()
    {
        // The mean of v stays at 1. Long steps let it fall to 0.6.
        Ensemble ensemble = new RectifiedNoise(1e7, 0.5, 0).SolveEnsemble([0, 1], 0, 1, 8, Options with { Tolerance = 0.1 });
        Assert.False(ensemble.Accuracy.Passed);
        Assert.Contains("noise of fast components", Assert.Single(ensemble.Warnings));
    }

    [Fact]
    public void HeatThatSpreadsIntoAColdRodIsSolved()
    {
        // The far cells start from zero, and grow by hundreds of orders of magnitude. Only the slowest mode is left at the end.
        const int cells = 400;
        double[] start = [.. Enumerable.Range(0, cells).Select(i => i < cells / 2 ? 1.0 : 0)];
        AssertRight(0.5 + 2 / Math.PI * Math.Exp(-Math.PI * Math.PI * 0.2), new Rod(cells, 1).Solve(start, 0, 0.2 * cells * cells, Options));
    }

    private static void AssertRight(double expected, Solution path)
    {
        Assert.Equal(expected, path.Final[0], 0.01 * expected);
        Assert.True(path.Accuracy.Verdict == Verdict.Verified, path.Accuracy.ToString());
    }

    private static void AssertSpread(double expected, Ensemble ensemble, int component, double tolerance)
    {
        Assert.Equal(expected, ensemble.StandardDeviation(^1)[component], expected * (5 * tolerance + 4 / Math.Sqrt(2.0 * ensemble.Paths)));
        Assert.True(ensemble.Accuracy.Verdict == Verdict.Verified, ensemble.Accuracy.ToString());
    }
}
