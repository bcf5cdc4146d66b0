namespace MskRock.Ladder;

/// <summary>
/// Takes noise-free steps on the side, which leave the path as it is. Each instance keeps the stages for its own step size.
/// </summary>
internal sealed class TrialStep
{
    private readonly LaneKernel<OneLane> kernel;
    private readonly StageSelector<OneLane> stages;
    private readonly OneLane[] states, kicks, noNoise;
    private readonly int steps;

    public TrialStep(IKernel code, Scheme scheme, int steps, StepPlan sharing)
    {
        (this.steps, kernel) = (steps, new(code, scheme, scheme.CreatePlan(1, 2, sharing)));
        stages = new(kernel.Plan, scheme);
        (states, noNoise) = (new OneLane[steps * scheme.Shape.Dimension], new OneLane[steps * scheme.Shape.NoiseDimension]);
        kicks = new OneLane[scheme.Shape.HasNoise ? states.Length : 0];
    }

    /// <summary>The state after each step, or nothing if no stages cover them. No term sees a time outside those given.</summary>
    [MethodImpl(Jit.Hot)]
    public ReadOnlySpan<double> Take(
        double t, double h, ReadOnlySpan<double> x, (OneLane Slow, OneLane Fast) radii, (double Earliest, double Latest) times)
    {
        if (stages.Choose(OneLane.Of(h) * radii.Slow, OneLane.Of(h) * radii.Fast, 1) != 0)
        {
            return [];
        }

        (kernel.Plan.Earliest, kernel.Plan.Latest) = times;
        kernel.Advance(kernel.Plan, t, h, steps, MemoryMarshal.Cast<double, OneLane>(x), noNoise, states, kicks, 1);
        return MemoryMarshal.Cast<OneLane, double>(states);
    }
}
