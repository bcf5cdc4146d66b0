namespace MskRock.Stepping;

/// <summary>
/// A step whose stages need no estimate: they are fixed, or each drift has a bound on its radius, the user's or the generator's.
/// So it depends on its arguments alone. It is the quick way, and leaves whatever it doubts to a <see cref="GuardedStep{T}"/>.
/// It takes several batches of states, and each phase for all of them in turn, so that the processor overlaps their steps.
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
    private readonly int size, noises;
    private readonly double[] path;

    // For each batch: two pairs of stiffnesses, and the limits of its stages.
    private readonly LaneBuffer[] scratch;
    private TKernel kernel;

    public BoundedStep(TKernel kernel, StepSpace<T> space)
    {
        Scheme scheme = space.Kernel.Scheme;
        (DriftShape? slow, DriftShape? fast) = (scheme.Shape.Slow, scheme.Shape.Fast);
        (this.kernel, this.space, plan, declaredSlow, declaredFast) = (kernel, space, space.Kernel.Plan, slow?.Bound, fast?.Bound);
        (isFixed, isMultirate, size, noises) = (scheme.FixedStages is not null, scheme.IsMultirate, scheme.Shape.Dimension, scheme.Shape.NoiseDimension);
        (slowRoom, fastRoom) = (slow?.BoundInputs == BoundInputs.Motion ? StepContext.Room : 1, fast?.BoundInputs == BoundInputs.Motion ? StepContext.Room : 1);
        moves = !isFixed && slowRoom * fastRoom > 1;
        foresight = isMultirate && fast is { UsesTime: true, BoundInputs: BoundInputs.Motion } ? scheme.Rule.Foresight : 0;
        IsUniform = isFixed || (slow?.BoundInputs ?? 0, fast?.BoundInputs ?? 0) is (BoundInputs.Parameters, BoundInputs.Parameters);
        (path, scratch) = (new double[T.Count > 1 ? size : 0], LaneBuffer.Many(6, space.Batches, T.Count));
    }

    /// <summary>Whether all states get the same stages.</summary>
    public bool IsUniform { get; }

    /// <summary>Whether the bounds gave the last batch any stages.</summary>
    public bool HasStages { get; private set; }

    public static bool Suits(Scheme scheme) =>
        scheme.FixedStages is not null || (scheme.Jacobian is null && IsBounded(scheme.Shape.Slow) && IsBounded(scheme.Shape.Fast));

    /// <summary>Gives each batch's τ·ρ for the outer and the inner stages to cover.</summary>
    [MethodImpl(Jit.Inline)]
    public void Stiffness(double t, double h, ReadOnlySpan<T> x, Span<T> outer, Span<T> inner)
    {
        Stiffness(t, x, (h * slowRoom, h * fastRoom), outer, inner);
        if (foresight != 0)
        {
            // Fast is called past the end of a step, and may be stiffer by then.
            Span<T> later = scratch[2].As<T>()[..outer.Length];
            Stiffness(t + (foresight * h), x, (h * slowRoom, h * fastRoom), scratch[3].As<T>()[..outer.Length], later);
            for (int k = 0; k < later.Length; k++)
            {
                inner[k] = T.Select(later[k] > inner[k], later[k], inner[k]);
            }
        }
    }

    /// <summary>Leaves the steps' ends in the space, and gives each batch's lanes that are in doubt. Unless it examines them, all that grew are.</summary>
    [MethodImpl(Jit.Hot)]
    public void Take(double t, double h, ReadOnlySpan<T> x, ReadOnlySpan<T> dW, Span<int> doubted, bool examines)
    {
        (StageSelector<T> stages, int all, int count) = (space.Stages, LaneSet.First(T.Count), T.Count == 1 ? 1 : doubted.Length);
        Span<T> outer = scratch[0].As<T>()[..count], inner = scratch[1].As<T>()[..count], ends = space.Ends, kicks = space.Kicks;
        Span<T> outerLimits = scratch[4].As<T>()[..count], innerLimits = scratch[5].As<T>()[..count];
        if (!isFixed)
        {
            Stiffness(t, h, x, outer, inner);
        }

        for (int k = 0; k < count; k++)
        {
            HasStages = isFixed || stages.Choose(outer[k], inner[k], all) == 0;
            (doubted[k], outerLimits[k], innerLimits[k]) = (HasStages ? 0 : all, stages.OuterLimit, stages.InnerLimit);
            if (HasStages)
            {
                kernel.Advance(plan, t, h, 1, Flat(x, k, size), Flat(dW, k, noises), Flat(ends, k, size), Flat(kicks, k, size));
            }
            else
            {
                x.Slice(k * size, size).CopyTo(ends[(k * size)..]);
            }
        }

        if (moves)
        {
            Stiffness(t + h, ends[..(count * size)], (h, h), outer, inner);
        }

        for (int k = 0; k < count; k++)
        {
            // Where the end has no radius, the caller may yet bring it back into the drift's domain.
            int lanes = doubted[k] | (moves ? T.Where((outer[k] > outerLimits[k]) | (inner[k] > innerLimits[k])) : 0);
            var step = new TakenStep<T>(t, h, x.Slice(k * size, size), ends.Slice(k * size, size), kicks.Slice(k * size, size));
            int grown = space.Motion.Grown(step);
            bool looks = lanes != all && ((examines && grown != 0) || (!isFixed && space.Motion.Audit.IsDue()));
            doubted[k] = lanes | (looks ? space.Motion.Examine(step, outerLimits[k], innerLimits[k], all, grown) : grown);
        }
    }

    private static bool IsBounded(DriftShape? drift) => drift is null or { Bound: not null } or { HasDerivedBound: true };

    // The lengths were checked with the caller's arguments.
    [MethodImpl(Jit.Inline)]
    private static Span<double> Flat(ReadOnlySpan<T> values, int batch, int length) =>
        MemoryMarshal.CreateSpan(ref Unsafe.As<T, double>(ref Unsafe.Add(ref MemoryMarshal.GetReference(values), batch * length)), length * T.Count);

    [MethodImpl(Jit.Hot)]
    private void Stiffness(double t, ReadOnlySpan<T> x, (double Slow, double Fast) factors, Span<T> outer, Span<T> inner)
    {
        kernel.BoundRadii(t, Flat(x, 0, x.Length), Flat(outer, 0, outer.Length), Flat(inner, 0, outer.Length));
        Ask(declaredSlow, t, x, outer);
        Ask(declaredFast, t, x, inner);
        (T ofSlow, T ofFast, bool isSplit) = (T.Of(factors.Slow), T.Of(factors.Fast), isMultirate);
        for (int k = 0; k < outer.Length; k++)
        {
            (T slow, T fast) = (outer[k] * ofSlow, inner[k] * ofFast);
            (outer[k], inner[k]) = (isSplit ? slow : slow + fast, isSplit ? fast : default);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Ask(RadiusBound? bound, double t, ReadOnlySpan<T> x, Span<T> radii)
    {
        for (int k = 0; bound is not null && k < radii.Length; k++)
        {
            radii[k] = DriftMonitor<T>.Ask(bound, t, x.Slice(k * size, size), LaneSet.First(T.Count), default, path);
        }
    }
}
