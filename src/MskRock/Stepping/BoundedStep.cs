namespace MskRock.Stepping;

/// <summary>
/// A step whose stages need no estimate: they are fixed, or each drift has a bound on its radius, the user's or the generator's.
/// So it depends on its arguments alone. It is the quick way, and leaves whatever it doubts to a <see cref="GuardedStep{T}"/>.
/// </summary>
internal sealed class BoundedStep<T, TKernel>
    where T : unmanaged, ILanes<T>
    where TKernel : IKernel
{
    private readonly StepSpace<T> space;
    private readonly StepPlan plan;
    private readonly RadiusBound? declaredSlow, declaredFast;
    private readonly double slowRoom, fastRoom, foresight;
    private readonly bool isFixed, isMultirate, moves;
    private readonly double[] path;
    private TKernel kernel;

    public BoundedStep(TKernel kernel, StepSpace<T> space)
    {
        Scheme scheme = space.Kernel.Scheme;
        (DriftShape? slow, DriftShape? fast) = (scheme.Shape.Slow, scheme.Shape.Fast);
        (this.kernel, this.space, plan, declaredSlow, declaredFast) = (kernel, space, space.Kernel.Plan, slow?.Bound, fast?.Bound);
        (isFixed, isMultirate) = (scheme.FixedStages is not null, scheme.IsMultirate);
        (slowRoom, fastRoom) = (slow?.BoundInputs == BoundInputs.Motion ? StepContext.Room : 1, fast?.BoundInputs == BoundInputs.Motion ? StepContext.Room : 1);
        moves = !isFixed && slowRoom * fastRoom > 1;
        foresight = isMultirate && fast is { UsesTime: true, BoundInputs: BoundInputs.Motion } ? scheme.Rule.Foresight : 0;
        IsUniform = isFixed || (slow?.BoundInputs ?? 0, fast?.BoundInputs ?? 0) is (BoundInputs.Parameters, BoundInputs.Parameters);
        path = new double[T.Count > 1 ? scheme.Shape.Dimension : 0];
    }

    /// <summary>Whether all states get the same stages.</summary>
    public bool IsUniform { get; }

    /// <summary>Whether the bounds gave the last step any stages.</summary>
    public bool HasStages { get; private set; }

    public static bool Suits(Scheme scheme) =>
        scheme.FixedStages is not null || (scheme.Jacobian is null && IsBounded(scheme.Shape.Slow) && IsBounded(scheme.Shape.Fast));

    /// <summary>τ·ρ for the outer and the inner stages to cover.</summary>
    [MethodImpl(Jit.Inline)]
    public (T Outer, T Inner) Stiffness(double t, double h, ReadOnlySpan<T> x)
    {
        // Fast is called past the end of a step, and may be stiffer by then.
        (T outer, T inner) = Stiffness(t, x, h * slowRoom, h * fastRoom);
        if (foresight != 0 && Stiffness(t + (foresight * h), x, h * slowRoom, h * fastRoom).Inner is var later)
        {
            inner = T.Select(later > inner, later, inner);
        }

        return (outer, inner);
    }

    /// <summary>Leaves the step's end in the space, and returns the lanes on which it is in doubt. Unless it examines them, all that grew are.</summary>
    [MethodImpl(Jit.Inline)]
    public int Take(double t, double h, ReadOnlySpan<T> x, ReadOnlySpan<T> dW, bool examines = true)
    {
        (StageSelector<T> stages, int all, int doubted) = (space.Stages, LaneSet.First(T.Count), 0);
        HasStages = isFixed || (Stiffness(t, h, x) is var (outer, inner) && stages.Choose(outer, inner, all) == 0);
        if (!HasStages)
        {
            return all;
        }

        Span<T> end = space.End, kick = space.Kick;
        kernel.Advance(plan, t, h, 1, Flat(x), Flat(dW), MemoryMarshal.Cast<T, double>(end), MemoryMarshal.Cast<T, double>(kick));
        if (moves)
        {
            // Where the end has no radius, the caller may yet bring it back into the drift's domain.
            (T lastOuter, T lastInner) = Stiffness(t + h, end, h, h);
            doubted = T.Where((lastOuter > stages.OuterLimit) | (lastInner > stages.InnerLimit));
        }

        int grown = space.Motion.Grown(x, end, kick);
        bool looks = doubted != all && ((examines && grown != 0) || (!isFixed && space.Motion.Audit.IsDue()));
        return doubted | (looks ? space.Motion.Examine(t, h, x, stages.OuterLimit, stages.InnerLimit, all, grown) : grown);
    }

    private static bool IsBounded(DriftShape? drift) => drift is null or { Bound: not null } or { HasDerivedBound: true };

    [MethodImpl(Jit.Inline)]
    private static ReadOnlySpan<double> Flat(ReadOnlySpan<T> values) => MemoryMarshal.Cast<T, double>(values);

    [MethodImpl(Jit.Inline)]
    private (T Outer, T Inner) Stiffness(double t, ReadOnlySpan<T> x, double slowFactor, double fastFactor)
    {
        (T ofSlow, T ofFast) = (default, default);
        kernel.BoundRadii(t, Flat(x), MemoryMarshal.Cast<T, double>(new Span<T>(ref ofSlow)), MemoryMarshal.Cast<T, double>(new Span<T>(ref ofFast)));
        ofSlow = declaredSlow is null ? ofSlow : Ask(declaredSlow, t, x);
        ofFast = declaredFast is null ? ofFast : Ask(declaredFast, t, x);
        (T outer, T inner) = (ofSlow * T.Of(slowFactor), ofFast * T.Of(fastFactor));
        return isMultirate ? (outer, inner) : (outer + inner, default);
    }

    [MethodImpl(Jit.Hot)]
    private T Ask(RadiusBound bound, double t, ReadOnlySpan<T> x) => DriftMonitor<T>.Ask(bound, t, x, LaneSet.First(T.Count), default, path);
}
