namespace MskRock.Stability;

/// <summary>
/// The averaged force f_η, which is what the outer stages really integrate. Where the two terms do not commute it can be
/// stiffer than Slow, or oscillate when neither term does. It comes from a step with one outer stage and no noise.
/// </summary>
internal sealed class AveragedDrift<T>(LaneKernel<T> kernel, StageSelector<T> stages) : Drift<T>(kernel.Scheme.All, new DriftShape())
    where T : unmanaged, ILanes<T>
{
    private readonly StepPlan plan = kernel.Scheme.CreatePlan(T.Count, 2, sharing: kernel.Plan);
    private readonly LaneBuffer noNoise = new(kernel.Scheme.Shape.NoiseDimension, T.Count);
    private readonly LaneBuffer kick = new(kernel.Scheme.Shape.HasNoise ? kernel.Scheme.Shape.Dimension : 0, T.Count);

    public double StepSize { get; set; }

    [MethodImpl(Jit.Hot)]
    public override void Evaluate(double t, ReadOnlySpan<T> x, Span<T> force, int lanes)
    {
        (plan.Earliest, plan.Latest) = (kernel.Plan.Earliest, kernel.Plan.Latest);

        // Lanes mostly have the same counts, and share the work of setting them.
        for (int left = LaneSet.First(T.Count); left != 0;)
        {
            int lane = LaneSet.Lowest(left & lanes), alike = (left & ~lanes) | (1 << lane);
            (int s, int m) = stages.Of(lane);
            alike |= left & T.Where(T.Abs(stages.Outer - T.Of(s)) + T.Abs(stages.Inner - T.Of(m)) <= default(T));
            plan.SetStages<T>(alike, s, m, eulerOutside: true);
            left &= ~alike;
        }

        kernel.Advance(plan, t, StepSize, 1, x, noNoise.As<T>(), force, kick.As<T>(), lanes);
        T rate = T.Of(1 / StepSize);
        for (int i = 0; i < force.Length; i++)
        {
            force[i] = (force[i] - x[i]) * rate;
        }
    }
}
