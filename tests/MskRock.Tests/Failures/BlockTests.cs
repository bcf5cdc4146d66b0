namespace MskRock.Tests.Failures;

/// <summary>Problems that are translated run in blocks, so the cheap test must find what happens in the middle of one.</summary>
public partial class BlockTests
{
    private static readonly SolverOptions Options = new() { StepSize = 0.01, OnWarning = _ => { } };

    public static TheoryData<Method> Methods => [Method.MskRock, Method.SkRock, Method.SecondOrder];

    [Fact]
    public void ASmoothRunEvaluatesLittleButItsStages()
    {
        Statistics work = new Sinh().SolveEnsemble([0], 0, 1, 100, Options with { StepSize = 1.0 / 256 }).Statistics;
        Assert.Equal(0, work.RetriedSteps);
        Assert.InRange((double)work.SlowEvaluations / work.Steps, 1, 1.1);
    }

    /// <summary>The problem is linear, so every retry is a false alarm. The follower's kinks are noise, which grows along the ramp.</summary>
    [Fact]
    public void NoiseThatAStiffComponentFollowsIsSeldomTakenForAShock()
    {
        const int paths = 2000;
        Statistics work = new Relaxation { Sigma = 0.3 }.SolveEnsemble([1, 1], 0, 1, paths, Options).Statistics;
        Assert.InRange(work.RetriedSteps, 0, paths / 20);
    }

    [Fact]
    public void AnIncrementThatWasTinyByChanceExcusesLittle()
    {
        const double h = 0.04;
        Stability.NoiseLevel<Simd.OneLane> level = default;
        level.Excess([new(1e-9)]);
        level.Accept(h, Simd.OneLane.Mask(1), new(1));
        Assert.InRange((double)level.Excess([new(Math.Sqrt(h))]), 1, 5);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void AStiffSpellInsideABlockIsFound(Method method)
    {
        // The clock is a component, so the generator finds no breakpoint. The first component is pulled to 2, and then stays.
        foreach (double from in new[] { 0.705, 0.9, 1.23 })
        {
            Solution path = new Spell(from, from + 0.045).Solve([1, 0], 0, 2, Options with { Method = method });
            Assert.Equal(2, path.Final[0], 1e-3);
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void AShallowWallHoldsWithoutThrowingPathsBack(Method method)
    {
        // The stationary law is exponential with mean 1/2, and a half-normal part inside the wall.
        const int paths = 1000;
        const double stiffness = 2000;
        double inside = Math.Sqrt(Math.PI / stiffness) / 2, mean = 0.25 / (0.5 + inside);
        Ensemble ensemble = new SoftWall(stiffness).SolveEnsemble([0.5], 0, 6, paths, Options with { Method = method });
        Assert.Equal(mean, ensemble.Mean(^1)[0], 4 * 0.5 / Math.Sqrt(paths));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void StagesThatCrossAKinkDoNotRunAway(Method method)
    {
        foreach (double stiffness in new[] { 150, 700, 2000, 9000 })
        {
            Ensemble ensemble = new SoftWall(stiffness).SolveEnsemble([-0.3], 0, 6, 64, Options with { Method = method, KeepPaths = true });
            Assert.All(Enumerable.Range(0, 64), path => Assert.InRange(ensemble.PathState(path, ^1)[0], -1, 6));
        }
    }

    [Fact]
    public void AnOscillationThatBuildsUpAcrossBlocksIsRefused() => Assert.Contains(
        "oscillatory", Assert.Throws<SolverException>(() => new Spring().Solve([1, 0], 0, 200, Options with { StepSize = 0.125 })).Message);

    [Fact]
    public void StepsRedoneBecauseOfTheirNoiseAreWarnedOf()
    {
        var options = Options with { StepSize = 0.5 };
        Assert.Contains(new Rate().SolveEnsemble([0.05], 0, 5, 2000, options).Warnings, warning => warning.Contains("redone"));
        Assert.Empty(new SquareRootProcess().SolveEnsemble([0.04], 0, 5, 200, Options).Warnings);
    }

    [Theory]
    [InlineData(40)]
    [InlineData(400)]
    public void TheTailsOfABumpDoNotInflateTheRadius(int cells)
    {
        // Neighbouring values differ by up to thirty orders of magnitude. Equal cells of width 1 have the radius 4.
        double[] bump = [.. Enumerable.Range(0, cells).Select(i => Math.Exp(-4 * Math.Pow(i - cells / 2, 2)))];
        Statistics work = new Rod(cells, refinement: 1).Solve(bump, 0, 100, new() { StepSize = 2, Method = Method.SkRock }).Statistics;
        Assert.InRange(work.MeanSlowRadius, 3.5, 5);
        Assert.InRange(work.RetriedSteps, 0, 2);
    }

    [SdeProblem(Dimension = 2)]
    private sealed partial class Spell(double from, double to)
    {
        private void Fast(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = x[1] > from && x[1] < to ? -1e4 * (x[0] - 2) : 0;

        private void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[1] = 1;
    }

    [SdeProblem(Dimension = 1)]
    private sealed partial class SoftWall(double stiffness)
    {
        private void Fast(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = x[0] < 0 ? 1 - stiffness * x[0] : 0;

        private void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = -1;

        private void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[0] = 1;
    }

    [SdeProblem(Dimension = 2)]
    private sealed partial class Spring
    {
        private void Slow(ReadOnlySpan<double> x, Span<double> dx) => (dx[0], dx[1]) = (x[1], -x[0]);
    }

    [SdeProblem(Dimension = 1)]
    private sealed partial class Rate
    {
        private void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = 0.1 * (0.1 - x[0]);

        private void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[0] = 0.17 * Math.Sqrt(x[0]);
    }
}
