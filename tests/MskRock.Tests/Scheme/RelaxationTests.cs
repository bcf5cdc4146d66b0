namespace MskRock.Tests.Scheme;

/// <summary>The short stages of components that relax on their own, against the same terms behind delegates.</summary>
public partial class RelaxationTests
{
    [Theory]
    [InlineData(1, 2, NoiseDamping.Chebyshev)]
    [InlineData(3, 14, NoiseDamping.Chebyshev)]
    [InlineData(3, 14, NoiseDamping.Averaged)]
    [InlineData(2, 3000, NoiseDamping.Chebyshev)]
    public void AStepIsThatOfTheStages(int s, int m, NoiseDamping damping)
    {
        (var options, var random, var problem) = (new SolverOptions { Stages = new(s, m), NoiseDamping = damping }, new Random(m), new Gates());
        for (int trial = 0; trial < 30; trial++)
        {
            // The rates run from far below the most that the stages cover up to half of it.
            double rate = 15 * s * s * ((m * m) - 1) * Math.Pow(10, -8 * random.NextDouble() * (trial % 2));
            double[] quick = [random.NextDouble(), random.NextDouble(), 0.5 * random.NextDouble(), rate], staged = [.. quick];
            double[] dW = [.. quick.Select(_ => 0.1 * (random.NextDouble() - 0.5))];
            problem.CreateStepper(options).Step(0, 0.01, quick, dW);
            new CalledGates(problem.Fast, problem.Slow).CreateStepper(options).Step(0, 0.01, staged, dW);
            Assert.All(quick.Zip(staged), pair => Assert.Equal(pair.Second, pair.First, 2e-15 * s * s * m * m));
        }
    }

    [Fact]
    public void AStiffForceThatTheSlowOneBalancesMovesNothing()
    {
        double[] x = [0.25, 1 << 20];
        new Balanced().CreateStepper().Step(0, 0.01, x, []);
        Assert.Equal([0.25, 1 << 20], x);
    }

    [SdeProblem(Dimension = 4)]
    private sealed partial class Gates
    {
        public void Fast(ReadOnlySpan<double> x, Span<double> dx)
        {
            double opening = x[3] * x[2] * x[2], closing = x[3] / 2;
            (dx[0], dx[1]) = ((opening * (1 - x[0])) - (closing * x[0]), x[3] * (x[2] - x[1]));
        }

        public void Slow(ReadOnlySpan<double> x, Span<double> dx) => (dx[0], dx[2]) = (x[1], -x[0]);

        private void Diffusion(ReadOnlySpan<double> x, Span<double> g) => (g[0], g[1], g[2]) = (1, 1, 1);
    }

    [SdeProblem(Dimension = 4)]
    private sealed partial class CalledGates(Plain fast, Plain slow)
    {
        private void Fast(ReadOnlySpan<double> x, Span<double> dx) => fast(x, dx);

        private void Slow(ReadOnlySpan<double> x, Span<double> dx) => slow(x, dx);

        private void Diffusion(ReadOnlySpan<double> x, Span<double> g) => (g[0], g[1], g[2]) = (1, 1, 1);
    }

    [SdeProblem(Dimension = 2)]
    private sealed partial class Balanced
    {
        private void Fast(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = -x[1] * x[0];

        private void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = x[1] / 4;
    }
}
