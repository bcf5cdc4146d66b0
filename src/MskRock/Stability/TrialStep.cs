namespace MskRock.Stability;

/// <summary>Takes noise-free steps on the side, which leave the path as it is. Each instance keeps the stages for its own step size.</summary>
internal sealed class TrialStep<T>
    where T : unmanaged, ILanes<T>
{
    private readonly LaneKernel<T> kernel;
    private readonly StepPlan plan;
    private readonly StageSelector<T> stages;
    private readonly T[] states, kicks, noNoise;
    private readonly int steps;

    public TrialStep(LaneKernel<T> kernel, int steps)
    {
        ProblemShape shape = kernel.Scheme.Shape;
        (this.kernel, this.steps, plan) = (kernel, steps, kernel.Scheme.CreatePlan(T.Count, 2, sharing: kernel.Plan));
        (stages, states, noNoise) = (new(plan, kernel.Scheme), new T[steps * shape.Dimension], new T[steps * shape.NoiseDimension]);
        kicks = new T[shape.HasNoise ? states.Length : 0];
    }

    /// <summary>The state after each step, or nothing if no stages cover them.</summary>
    [MethodImpl(Jit.Hot)]
    public ReadOnlySpan<T> Take(double t, double h, ReadOnlySpan<T> x, (T Slow, T Fast) radii)
    {
        if (stages.Choose(T.Of(h) * radii.Slow, T.Of(h) * radii.Fast, 1) != 0)
        {
            return [];
        }

        (plan.Earliest, plan.Latest) = (kernel.Plan.Earliest, kernel.Plan.Latest);
        kernel.Advance(plan, t, h, steps, x, noNoise, states, kicks, 1);
        return states;
    }
}
