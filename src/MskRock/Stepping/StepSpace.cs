namespace MskRock.Stepping;

/// <summary>What single steps at one width work with: a kernel, its stages, and memory for the outcome.</summary>
internal sealed class StepSpace<T>
    where T : unmanaged, ILanes<T>
{
    private readonly LaneBuffer end, kick;

    public StepSpace(IKernel code, Scheme scheme, Audit audit)
    {
        ProblemShape shape = scheme.Shape;
        StepPlan plan = scheme.CreatePlan(T.Count, capacity: 4);
        plan.Shared = SharedStages.For(shape.Damping, shape.InlinedCoefficients, plan.IsSecondOrder);
        (Kernel, Stages, Workspace) = (new(code, scheme, plan), new(plan, scheme), new(scheme));
        (end, kick) = (new(shape.Dimension, T.Count), new(shape.Dimension, T.Count));
        Motion = new(this, audit);
    }

    public LaneKernel<T> Kernel { get; }

    public StageSelector<T> Stages { get; }

    public Workspace<T> Workspace { get; }

    public MotionCheck<T> Motion { get; }

    /// <summary>The state after the last step that was tried.</summary>
    public Span<T> End => end.As<T>();

    /// <summary>The noise that entered that step.</summary>
    public Span<T> Kick => kick.As<T>();

    /// <summary>This space as a scalar kernel's own step sees it. A small state's buffers are whole arrays.</summary>
    public static StepContext Context(StepSpace<OneLane> space) => new ScalarContext(space);

    private sealed class ScalarContext(StepSpace<OneLane> space)
        : StepContext(space.Kernel.Plan, space.Kernel.Scheme.Rule, space.Motion.Audit, space.end.Array, space.kick.Array)
    {
        internal override bool Explains(double t, double h, ReadOnlySpan<double> x, double outerLimit, double innerLimit, bool hasGrown) =>
            space.Motion.Examine(t, h, MemoryMarshal.Cast<double, OneLane>(x), OneLane.Of(outerLimit), OneLane.Of(innerLimit), 1, hasGrown ? 1 : 0) == 0;
    }
}
