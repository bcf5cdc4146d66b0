namespace MskRock.Tests.Tolerance;

/// <summary>Inputs that a rung and its twin both sample badly, in ways that leave the two in agreement.</summary>
public partial class PeriodicInputTests
{
    private const int Paths = 2000;
    private static readonly SolverOptions Options = new() { Seed = 1 };

    /// <summary>The last input has a period for each reading of the scan. The weak ones are negligible in any one pair of steps.</summary>
    [Theory]
    [InlineData(0.05, 32)]
    [InlineData(0.05, 128)]
    [InlineData(1, 2048)]
    public void AnInputInStepWithTheGridIsFollowed(double strength, double frequency)
    {
        var problem = new Pulses(strength, frequency, power: 2, noise: 0);
        Solution path = problem.Solve([1], 0, 4, Options);
        Assert.Equal(Verdict.Verified, path.Accuracy.Verdict);
        Assert.Equal(1, path.Final[0] / problem.Mean(4), 0.01);
    }

    [Theory]
    [InlineData(8, 200, 0.001)]
    [InlineData(32, 200, 0.001)]
    [InlineData(8, 200, 0)]
    public void AFirstOrderGapThatCancelsIsNotBelieved(double frequency, double power, double noise)
    {
        var problem = new Pulses(10, frequency, power, noise);
        Ensemble ensemble = problem.SolveEnsemble([1], 0, 4, 64, Options with { SaveAt = [2], Method = Method.SkRock });
        Assert.Equal(Verdict.Verified, ensemble.Accuracy.Verdict);
        Assert.Equal(problem.Mean(2), ensemble.Mean(0)[0], 0.01 * problem.Mean(2) + 2 * ensemble.StandardError(0)[0]);
    }

    /// <summary>The second component integrates an Ornstein–Uhlenbeck process, over time or against a Wiener process. The gates average out.</summary>
    [Theory]
    [InlineData(16, 1, 0)]
    [InlineData(8.21, 1, 0)]
    [InlineData(16, 0, 1)]
    public void AnInputThatOnlyNoisyPathsFeelIsFollowed(double frequency, double inDrift, double inNoise)
    {
        (double once, double twice) = (1 - Math.Exp(-4), (1 - Math.Exp(-8)) / 2);
        double variance = inDrift * (4 - 2 * once + twice) + inNoise * (4 - twice) / 4;
        Ensemble ensemble = new Gate(frequency, inDrift, inNoise).SolveEnsemble([0, 0], 0, 4, Paths, Options);
        Assert.Equal(Verdict.Verified, ensemble.Accuracy.Verdict);

        // The kurtosis is under 5.
        Assert.Equal(1, ensemble.StandardDeviation(^1)[1] / Math.Sqrt(variance), 0.05 + 4 / Math.Sqrt(Paths));
    }

    [Fact]
    public void AnInputThatOnlyRandomStartsFeelIsFollowed()
    {
        var options = Options with { RandomStart = (random, x) => x[0] = random.NextDouble() - 0.5 };
        Ensemble ensemble = new Ode(2, slow: (t, x, dx) => dx[1] = (1 - Math.Cos(32 * Math.PI * t)) * x[0]).SolveEnsemble([0, 0], 0, 4, 200, options);
        Assert.Equal(4, ensemble.StandardDeviation(^1)[1] / ensemble.StandardDeviation(^1)[0], 4 * 0.05);
    }

    [Fact]
    public void TheRoundingOfAnInputBuysNoSteps()
    {
        var problem = new Ode(1, fast: (t, x, dx) => dx[0] = 1e6 * (Math.Sin(t) * Math.Sin(t) + Math.Cos(t) * Math.Cos(t) - x[0]));
        Assert.InRange(problem.Solve([1], 0, 20, Options with { Method = Method.SecondOrder }).Grid.Steps, 1, 200);
    }

    [SdeProblem(Dimension = 1)]
    private sealed partial class Pulses(double strength, double frequency, double power, double noise)
    {
        // By the midpoint rule, with dozens of points in the narrowest pulse.
        public double Mean(double t)
        {
            const int points = 400_000;
            return Math.Exp(-t) + Enumerable.Range(0, points).Select(k => (k + 0.5) * t / points).Sum(s => Math.Exp(s - t) * Input(s)) * t / points;
        }

        private double Input(double t) => strength * Math.Pow(Math.Sin(Math.PI * frequency * t), power);

        private void Slow(double t, ReadOnlySpan<double> x, Span<double> dx) => dx[0] = Input(t) - x[0];

        private void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[0] = noise;
    }

    [SdeProblem(Dimension = 2)]
    private sealed partial class Gate(double frequency, double inDrift, double inNoise)
    {
        private void Slow(double t, ReadOnlySpan<double> x, Span<double> dx) => (dx[0], dx[1]) = (-x[0], inDrift * (1 - Math.Cos(2 * Math.PI * frequency * t)) * x[0]);

        private void Diffusion(double t, ReadOnlySpan<double> x, Span<double> g) => (g[0], g[1]) = (1, inNoise * Math.Sin(2 * Math.PI * frequency * t) * x[0]);
    }
}
