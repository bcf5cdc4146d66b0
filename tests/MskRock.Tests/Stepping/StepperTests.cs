using MskRock.Samples.HeatShock;

namespace MskRock.Tests.Stepping;

public class StepperTests
{
    [Theory]
    [InlineData(Method.MskRock, NoiseDamping.Chebyshev)]
    [InlineData(Method.MskRock, NoiseDamping.Averaged)]
    [InlineData(Method.SkRock, NoiseDamping.Chebyshev)]
    public void AStepAllocatesNothing(Method method, NoiseDamping damping)
    {
        var options = new SolverOptions { Method = method, NoiseDamping = damping };
        double[] relaxed = new PaperHeatShock().Solve(HeatShockNetwork.InitialState, 0, 0.1, new() { StepSize = HeatShockNetwork.StepSize }).Final.ToArray();
        Assert.Equal(0, Allocated(new PaperHeatShock().CreateStepper(options).Step, relaxed, 61, HeatShockNetwork.StepSize));
        Assert.Equal(0, Allocated(new Cubic().CreateStepper(options).Step, [1, 1, 1], 3, 0.01));
        Assert.Equal(0, Allocated(new Rod(100, 100).CreateStepper(options).Step, new double[100], 100, 1));
        Assert.Equal(0, Allocated(new UndampedLinearTest(-1e9, -1e3, 1).CreateStepper(options).Step, [1], 1, 1));
    }

    [Fact]
    public void ASteadyStateIsKeptExactly()
    {
        var problem = new Ode(1, (t, x, dx) => dx[0] = -1e6 * x[0], (t, x, dx) => dx[0] = 1e6 * 0.3);
        Assert.Equal(0.3, problem.Solve([0.3], 0, 1, new() { StepSize = 0.01 }).Final[0]);
    }

    [Fact]
    public void TimeIsExactForALinearSolution()
    {
        // x = t solves x' = −λ(x − t) + 1 stage by stage, but only if the stage times are right.
        var problem = new Ode(1, (t, x, dx) => dx[0] = -1e4 * (x[0] - t), (t, x, dx) => dx[0] = 1 - 300 * (x[0] - t));
        Assert.Equal(3, problem.Solve([2], 2, 3, new() { StepSize = 0.1 }).Final[0], 1e-12);
    }

    [Fact]
    public void ADefaultStepperSaysWhereToGetOne()
    {
        var error = Assert.Throws<InvalidOperationException>(() => default(Sinh.Stepper).Step(0, 0.1, [0.0], [0.0]));
        Assert.Contains("CreateStepper", error.Message);
    }

    [Fact]
    public void AFailedStepLeavesTheStateAlone()
    {
        double[] x = [1, 1e200];
        var error = Assert.Throws<SolverException>(() => new Riccati(0).CreateStepper(new() { Stages = new(1, 2) }).Step(3, 1, x, [0, 0]));
        Assert.Equal((3, 1), (error.Time, error.Component));
        Assert.Equal([1, 1e200], x);
    }

    private static long Allocated(Action<double, double, Span<double>, ReadOnlySpan<double>> step, double[] x, int noise, double stepSize)
    {
        double[] dW = [.. Enumerable.Repeat(0.01, noise)];
        step(0, stepSize, x, dW);

        // A collection on another thread can nudge the counter, whereas an allocation in a step would show in every round.
        return Enumerable.Range(0, 3).Min(_ =>
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (int k = 1; k <= 50; k++)
            {
                step(k * stepSize, stepSize, x, dW);
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        });
    }
}
