namespace MskRock.Tests.Failures;

/// <summary>Lanes that pad a batch, or wait for another, must not show the user's code a state that no path has.</summary>
public partial class IdleLaneTests
{
    private static readonly SolverOptions Options = new() { StepSize = 0.01, Seed = 3, KeepPaths = true, OnWarning = _ => { } };

    [Theory]
    [InlineData(3)]
    [InlineData(21)]
    public void AFunctionThatThrowsOnNaNGivesWhatScalarCodeGives(int paths) =>
        AssertSame(paths, options => new Signed().SolveEnsemble([1, 1], 0, 1, paths, options));

    [Theory]
    [InlineData(3)]
    [InlineData(21)]
    public void AnIdleLaneTakesNoUnstableStep(int paths) =>
        AssertSame(paths, options => new Clamped().SolveEnsemble([1.5, 0], 0, 1, paths, options));

    private static void AssertSame(int paths, Func<SolverOptions, Ensemble> solve)
    {
        (Ensemble lanes, Ensemble scalar) = (solve(Options), solve(Options with { Vectorize = false }));
        Assert.Equal(paths, lanes.Paths);
        Assert.All(Enumerable.Range(0, paths), path => Assert.Equal(scalar.PathState(path, ^1), lanes.PathState(path, ^1)));
    }

    [SdeProblem(Dimension = 2)]
    private sealed partial class Signed
    {
        private void Fast(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = -1e6 * (x[0] - x[1]);

        private void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[1] = 250 * (2 - x[0]) + Math.Sign(x[1]);

        private void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[1] = 0.3 * x[1];
    }

    [SdeProblem(Dimension = 2)]
    private sealed partial class Clamped
    {
        private void Fast(ReadOnlySpan<double> x, Span<double> dx) => (dx[0], dx[1]) = (-1e4 * (x[0] - 1), Math.Clamp(x[1], 0, x[0]));

        private void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[1] = 1 - x[1];

        private void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[1] = 0.1;
    }
}
