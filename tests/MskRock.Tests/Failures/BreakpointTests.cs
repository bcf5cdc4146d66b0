namespace MskRock.Tests.Failures;

public partial class BreakpointTests
{
    public static TheoryData<Method> Methods => [Method.MskRock, Method.SkRock, Method.SecondOrder];

    [Theory]
    [MemberData(nameof(Methods))]
    public void APulseAsShortAsAStepIsNotMissed(Method method)
    {
        double exact = Math.Exp(-2) + 20 * (Math.Exp(-0.95) - Math.Exp(-1));
        var options = new SolverOptions { StepSize = 0.05, Method = method };
        var opaque = new Ode(1, (t, x, dx) => dx[0] = t > 1 && t < 1.05 ? 20 : 0, (t, x, dx) => dx[0] = -x[0]);
        Assert.Equal(exact, new Pulse().Solve([1], 0, 2, options).Final[0], 0.05 * exact);
        Assert.Equal(exact, opaque.Solve([1], 0, 2, options with { Breakpoints = [1.05, 1] }).Final[0], 0.05 * exact);
        Assert.Equal(exact, new Pulse().Solve([1], 0, 2, options with { StepSize = 0 }).Final[0], 0.01 * exact);
    }

    [Theory]
    [InlineData(0.25)]
    [InlineData(0.4)]
    public void ADoseWithClosedEndsGainsNoStep(double stepSize)
    {
        double exact = 30_000 * (Math.Exp(-2.85) - Math.Exp(-2.9) + Math.Exp(-2.75) - Math.Exp(-2.8));
        Assert.Equal(exact, new Doses().Solve([0], 0, 30, new() { StepSize = stepSize }).Final[0], 0.2 * stepSize * exact);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void NoStageLooksAcrossABreakpoint(Method method)
    {
        var follower = new Ode(2, (t, x, dx) => dx[0] = -1e4 * (x[0] - (t < 0.5 ? 0 : 1)), (t, x, dx) => dx[1] = x[0]);
        Solution path = follower.Solve([0, 0], 0, 1, new() { StepSize = 0.1, Method = method, Breakpoints = [0.5], SaveAt = [0.5] });
        Assert.Equal([0, 0], path.State(0));
        Assert.Equal(0, path.Statistics.RetriedSteps);

        // To first order in the step.
        Assert.Equal(0.5, path.Final[1], 0.1 * 0.1);
    }

    [SdeProblem(Dimension = 1)]
    private sealed partial class Pulse
    {
        private void Slow(double t, ReadOnlySpan<double> x, Span<double> dx) => dx[0] = -x[0] + (t > 1 && t < 1.05 ? 20 : 0);
    }

    [SdeProblem(Dimension = 1)]
    private sealed partial class Doses
    {
        private void Slow(double t, ReadOnlySpan<double> x, Span<double> dx) =>
            dx[0] = -0.1 * x[0] + ((t >= 1 && t <= 1.5) || (t >= 2 && t <= 2.5) ? 3000 : 0);
    }
}
