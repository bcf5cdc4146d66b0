namespace MskRock.Tests.Scheme;

/// <summary>The closed form of a linear <c>Fast</c> against the same term behind a delegate, which takes all its stages.</summary>
public partial class LinearFastTests
{
    private delegate void Term(ReadOnlySpan<double> x, Span<double> dx);

    [Theory]
    [InlineData(2, NoiseDamping.Chebyshev)]
    [InlineData(46, NoiseDamping.Averaged)]
    [InlineData(254, NoiseDamping.Chebyshev)]
    [InlineData(1024, NoiseDamping.Averaged)]
    [InlineData(3002, NoiseDamping.Chebyshev)]
    public void AStepIsThatOfTheStages(int m, NoiseDamping damping)
    {
        var options = new SolverOptions { Stages = new(2, m), NoiseDamping = damping };
        var problem = new Chain { Rate = 30.0 * m * m };
        double[] closed = [1, 2, 3, 4], staged = [.. closed], dW = [0.1, -0.05, 0.07, 0.02];
        problem.CreateStepper(options).Step(0, 0.01, closed, dW);
        new CalledChain(problem.Fast).CreateStepper(options).Step(0, 0.01, staged, dW);
        Assert.All(closed.Zip(staged), pair => Assert.Equal(pair.Second, pair.First, 1e-14 * m * m));
    }

    [Fact]
    public void AConservedSumStays()
    {
        var stepper = new Chain { Rate = 1e9 }.CreateStepper();
        double[] x = [1, 2, 3, 4];
        for (int k = 0; k < 10_000; k++)
        {
            stepper.Step(0, 0.01, x, [0, 0, 0, 0]);
        }

        Assert.Equal(6, x[0] + x[1] + x[2], 1e-12);
    }

    [Fact]
    public void AStepperFollowsItsParametersAndStepsWithoutAllocating()
    {
        var options = new SolverOptions { Stages = new(1, 20) };
        var problem = new Chain();
        var stepper = problem.CreateStepper(options);
        double[] dW = [0.1, 0.2, 0.3, 0.4];
        for (int k = 0; k < 900; k++)
        {
            (problem.Rate, double h) = (k < 800 ? 1000 : 100 * (k % 3), 0.001 + (1e-5 * (k % 400)));
            double[] reused = [1, 2, 3, 4], fresh = [.. reused];
            long before = GC.GetAllocatedBytesForCurrentThread();
            stepper.Step(0, h, reused, dW);
            Assert.True(k == 0 || GC.GetAllocatedBytesForCurrentThread() == before);
            problem.CreateStepper(options).Step(0, h, fresh, dW);
            Assert.Equal(fresh, reused);
        }
    }

    [Fact]
    public void WorkDoesNotGrowWithTheRate()
    {
        Statistics work = new Chain { Rate = 1e7 }.Solve([1, 2, 3, 4], 0, 1, new() { StepSize = 0.01 }).Statistics;
        Assert.True(work.MeanInnerStages > 100);
        Assert.InRange(work.FastEvaluations, work.Steps, 2 * work.SlowEvaluations);
    }

    [SdeProblem(Dimension = 4)]
    private sealed partial class Chain
    {
        public double Rate { get; set; }

        // One link is fast and the other is not, so that the matrices mix modes of very different speeds.
        public void Fast(ReadOnlySpan<double> x, Span<double> dx)
        {
            dx[0] = Rate * ((2 * x[1]) - x[0]);
            dx[1] = (Rate * x[0]) - (((2 * Rate) + 3) * x[1]) + (0.7 * x[2]);
            dx[2] = (3 * x[1]) - (0.7 * x[2]);
        }

        public static void Slow(ReadOnlySpan<double> x, Span<double> dx) => (dx[0], dx[2], dx[3]) = (-x[3], x[3], x[1] - x[3]);

        public static void Diffusion(ReadOnlySpan<double> x, Span<double> g) => (g[0], g[2], g[3]) = (0.3 * x[1], 0.2, 0.1);
    }

    [SdeProblem(Dimension = 4)]
    private sealed partial class CalledChain(Term fast)
    {
        private static void Slow(ReadOnlySpan<double> x, Span<double> dx) => Chain.Slow(x, dx);

        private static void Diffusion(ReadOnlySpan<double> x, Span<double> g) => Chain.Diffusion(x, g);

        private void Fast(ReadOnlySpan<double> x, Span<double> dx) => fast(x, dx);
    }
}
