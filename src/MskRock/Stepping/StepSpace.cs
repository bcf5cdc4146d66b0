namespace MskRock.Stepping;

/// <summary>What single steps at one width work with: a kernel, its stages, and memory for the outcome.</summary>
internal sealed class StepSpace<T>
    where T : unmanaged, ILanes<T>
{
    private readonly LaneBuffer end, kick;
    private readonly int size;

    public StepSpace(IKernel code, Scheme scheme, Audit? audit = null, int batches = 1)
    {
        ProblemShape shape = scheme.Shape;
        StepPlan plan = scheme.CreatePlan(T.Count, capacity: 4);
        plan.Shared = SharedStages.For(shape.Damping, shape.InlinedCoefficients, plan.IsSecondOrder);
        (Kernel, Stages, Workspace) = (new(code, scheme, plan), new(plan, scheme), new(scheme));
        (Batches, size, end, kick) = (batches, shape.Dimension, new(batches * shape.Dimension, T.Count), new(batches * shape.Dimension, T.Count));
        audit ??= new(GrowthTrial<T>.IsNeeded(scheme) ? Workspace.Groups : 0);
        (Motion, Sizes) = (new(this, audit), new(this, audit));
    }

    public LaneKernel<T> Kernel { get; }

    public StageSelector<T> Stages { get; }

    public Workspace<T> Workspace { get; }

    public MotionCheck<T> Motion { get; }

    public SizeCheck<T> Sizes { get; }

    /// <summary>How many batches it has room for.</summary>
    public int Batches { get; }

    /// <summary>Each batch's state after the last step that was tried.</summary>
    public Span<T> Ends => end.As<T>();

    /// <summary>The noise that entered those steps.</summary>
    public Span<T> Kicks => kick.As<T>();

    /// <summary>That of the first batch.</summary>
    public Span<T> End => Ends[..size];

    /// <inheritdoc cref="End"/>
    public Span<T> Kick => Kicks[..size];

    /// <summary>This space as a kernel's own step sees it, if the scheme is the problem's own.</summary>
    public StepContext? CreateContext() => Kernel.Scheme is { FixedStages: null or { Outer: <= SharedStages.MostStages, Inner: <= SharedStages.MostStages }, Shape: var shape }
        && (T.Count == 1 ? shape.HasSingleStep : shape.HasSharedStep && Kernel.Scheme.FixedStages is null)
        && Kernel.Scheme.Method == (shape is { Fast: not null, Slow: not null } ? Method.MskRock : Method.SkRock) ? new Context(this) : null;

    // Only a scalar step uses the buffers, which for a small state are whole arrays.
    private sealed class Context(StepSpace<T> space)
        : StepContext(space.Kernel.Plan, space.Kernel.Scheme.Rule, space.Kernel.Scheme.FixedStages, space.Motion.Audit, space.end.Array, space.kick.Array)
    {
        internal override bool Explains(double t, double h, ReadOnlySpan<double> x, double outerLimit, double innerLimit, bool hasGrown)
        {
            var step = new TakenStep<T>(t, h, MemoryMarshal.Cast<double, T>(x), space.End, space.Kick);
            int doubted = IsFixed ? space.Motion.Grown(step) : space.Motion.Examine(step, T.Of(outerLimit), T.Of(innerLimit), 1, hasGrown ? 1 : 0);
            if (doubted != 0)
            {
                Audit.Insist();
            }

            return doubted == 0;
        }
    }
}
