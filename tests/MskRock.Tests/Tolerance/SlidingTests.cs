namespace MskRock.Tests.Tolerance;

/// <summary>Drifts that hold a path at their jump.</summary>
public partial class SlidingTests
{
    private static readonly SolverOptions Options = new() { Seed = 1, MaxSteps = 4096, OnWarning = _ => { } };

    [Theory]
    [InlineData(Method.LinearlyImplicit)]
    [InlineData(Method.SecondOrder)]
    public void NoiseTakesAPathOffTheJumpThatItStartsOn(Method method)
    {
        // The steady density is e^−2|x|. Its kurtosis is 6, so its spread has the relative error √(5 / 4N).
        const int paths = 4000;
        Ensemble ensemble = new Friction(0, 1).SolveEnsemble([0], 0, 20, paths, Options with { Method = method });
        Assert.Equal(Verdict.Verified, ensemble.Accuracy.Verdict);
        Assert.Equal(1, ensemble.StandardDeviation(^1)[0] / Math.Sqrt(0.5), 0.05 + (4 * Math.Sqrt(1.25 / paths)));
    }

    [Fact]
    public void WithoutNoiseTheJumpIsNamed()
    {
        Assert.Contains("drift of v jumps", Assert.Throws<SolverException>(() => new Friction(0, 0).Solve([0], 0, 1, Options)).Message);
        Assert.Contains("drift of v jumps", Assert.Single(new Friction(1, 0).Solve([1], 0, 1, Options).Warnings));
    }

    [Fact]
    public void TheSmoothedJumpIsVerified()
    {
        Solution path = new Problems.Ode(1, slow: (t, x, dx) => dx[0] = 0.5 - Math.Tanh(x[0] / 1e-4)).Solve([0], 0, 1, Options);
        Assert.Equal(Verdict.Verified, path.Accuracy.Verdict);
        Assert.Equal(1e-4 * Math.Atanh(0.5), path.Final[0], 1e-6);
    }

    [Fact]
    public void AJumpThatThePathCrossesIsNotBlamed()
    {
        var relay = new Problems.Ode(2, slow: (t, x, dx) => (dx[0], dx[1]) = (x[1], x[0] > 0 ? -1 : 1));
        Assert.DoesNotContain("jumps", Assert.Single(relay.Solve([1, 0], 0, 100, Options with { MaxSteps = 64 }).Warnings));
    }

    /// <summary>These paths end at a pole, which no smoothing would mend.</summary>
    [Theory]
    [InlineData(1, 0, 1)]
    [InlineData(1, 0, 3)]
    [InlineData(0, 1, 1)]
    public void APoleIsNotTakenForAJump(double start, double pole, int power)
    {
        var problem = new Problems.Ode(1, slow: (t, x, dx) => dx[0] = 1 / Math.Pow(pole - x[0], power));
        string report = "";
        Exception failure = Record.Exception(() => report = problem.Solve([start], 0, 2, new() { OnWarning = _ => { } }).Accuracy.ToString());
        Assert.Matches("^Not met|blows up", failure?.Message ?? report);
        Assert.DoesNotContain("jumps", failure?.Message ?? report);
    }

    [SdeProblem(Dimension = 1, Names = ["v"])]
    private sealed partial class Friction(double rest, double sigma)
    {
        private void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = x[0] > rest ? -1 : 1;

        private void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[0] = sigma;
    }
}
