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
    private const double MostOutrun = GuardedStep<T>.Escalation;
    private readonly StepSpace<T> space;
    private readonly StepPlan plan;
    private readonly StepContext? context;
    private readonly Audit audit;
    private readonly RadiusBound? declaredSlow, declaredFast;
    private readonly double slowRoom, fastRoom, foresight;
    private readonly bool isFixed, isMultirate, moves;
    private readonly int size, noises;
    private readonly double[] path;

    // For each batch: two pairs of stiffnesses, the limits of its stages, and its masks.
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
        (path, scratch) = (new double[T.Count > 1 ? size : 0], LaneBuffer.Many(7, 2 * space.Batches, T.Count));
        (context, audit) = (T.Count == 1 ? null : space.CreateContext(), space.Motion.Audit);
    }

    /// <summary>Whether all states get the same stages.</summary>
    public bool IsUniform { get; }

    /// <summary>Whether the kernel has a quicker step for batches whose lanes all need the same stages.</summary>
    public bool SharesStages => context is not null;

    /// <summary>Whether the bounds gave the last batch any stages.</summary>
    public bool HasStages { get; private set; } = true;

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

    /// <summary>Leaves the steps' ends in the space, and gives each batch's lanes that are in doubt.</summary>
    [MethodImpl(Jit.Inline)]
    public void Take(double t, double h, ReadOnlySpan<T> x, ReadOnlySpan<T> dW, Span<int> doubted)
    {
        for (int done = 0; done < doubted.Length;)
        {
            int alike = T.Count == 1 || context is null ? 0 : TakeAlike(t, h, x, dW, doubted, done);
            done += alike > 0 ? alike : TakeEach(t, h, x, dW, doubted.Slice(done, context is null ? doubted.Length : 1), done);
        }
    }

    private static bool IsBounded(DriftShape? drift) => drift is null or { Bound: not null } or { HasDerivedBound: true };

    // The lengths were checked with the caller's arguments.
    [MethodImpl(Jit.Inline)]
    private static Span<double> Flat(ReadOnlySpan<T> values, int batch, int length, int count = 1) =>
        MemoryMarshal.CreateSpan(ref Unsafe.As<T, double>(ref Unsafe.Add(ref MemoryMarshal.GetReference(values), batch * length)), count * length * T.Count);

    // Takes the batches, from the first on, whose lanes all need the stages of its first lane. Returns their number.
    [MethodImpl(Jit.Hot)]
    private int TakeAlike(double t, double h, ReadOnlySpan<T> x, ReadOnlySpan<T> dW, Span<int> doubted, int first)
    {
        Span<T> masks = scratch[6].As<T>(), ends = space.Ends, kicks = space.Kicks;
        Stiffness(t, h, x.Slice(first * size, size), masks[..1], masks.Slice(1, 1));
        var stages = new SingleStep(context!);
        if (!stages.Choose(LaneSet.At(ref masks[0], 0), LaneSet.At(ref masks[1], 0)))
        {
            return 0;
        }

        int rest = doubted.Length - first, count = kernel.StepAlike(
            stages, t, h, Flat(x, first, size, rest), Flat(dW, first, noises, rest), Flat(ends, first, size, rest), Flat(kicks, first, size, rest), Flat(masks, 0, 2, rest));
        JudgeByMasks(t, h, x, first, doubted.Slice(first, count), T.Of(stages.OuterLimit), T.Of(stages.InnerLimit));
        return count;
    }

    [MethodImpl(Jit.Hot)]
    private void JudgeByMasks(double t, double h, ReadOnlySpan<T> x, int first, Span<int> doubted, in T outerLimit, in T innerLimit)
    {
        ref T masks = ref scratch[6].As<T>()[0];
        for (int k = 0; k < doubted.Length; k++, masks = ref Unsafe.Add(ref masks, 2))
        {
            doubted[k] = Judge(t, h, x, first + k, T.Where(masks), LaneSet.First(T.Count) & ~T.Where(Unsafe.Add(ref masks, 1)), outerLimit, innerLimit);
        }
    }

    // Gives each lane its own stages. A second try covers at least the stiffness that the first has come to, and is examined.
    [MethodImpl(Jit.Hot)]
    private int TakeEach(double t, double h, ReadOnlySpan<T> x, ReadOnlySpan<T> dW, Span<int> doubted, int first, (double Outer, double Inner)? least = null)
    {
        (StageSelector<T> stages, int all, int count) = (space.Stages, LaneSet.First(T.Count), T.Count == 1 ? 1 : doubted.Length);
        Span<T> outer = scratch[0].As<T>()[..count], inner = scratch[1].As<T>()[..count], ends = space.Ends, kicks = space.Kicks;
        Span<T> outerLimits = scratch[4].As<T>()[..count], innerLimits = scratch[5].As<T>()[..count];
        if (!isFixed)
        {
            Stiffness(t, h, x.Slice(first * size, count * size), outer, inner);
        }

        if (T.Count == 1 && least is var (leastOuter, leastInner))
        {
            (outer[0], inner[0]) = (T.Max(outer[0], T.Of(leastOuter)), T.Max(inner[0], T.Of(leastInner)));
        }

        for (int k = 0, batch = first; k < count; k++, batch++)
        {
            HasStages = isFixed || stages.Choose(outer[k], inner[k], all) == 0;
            (doubted[k], outerLimits[k], innerLimits[k]) = (HasStages ? 0 : all, stages.OuterLimit, stages.InnerLimit);
            if (HasStages)
            {
                kernel.Advance(plan, t, h, 1, Flat(x, batch, size), Flat(dW, batch, noises), Flat(ends, batch, size), Flat(kicks, batch, size));
            }
            else
            {
                x.Slice(batch * size, size).CopyTo(ends[(batch * size)..]);
            }
        }

        if (moves)
        {
            Stiffness(t + h, ends.Slice(first * size, count * size), (h, h), outer, inner);
        }

        for (int k = 0; k < count; k++)
        {
            // Where the end has no radius, the caller may yet bring it back into the drift's domain.
            int outrun = doubted[k] | (moves ? T.Where((outer[k] > outerLimits[k]) | (inner[k] > innerLimits[k])) : 0);
            if (T.Count == 1 && outrun != 0 && least is null && HasStages
                && T.Where((outer[k] <= outerLimits[k] * T.Of(MostOutrun)) & (inner[k] <= innerLimits[k] * T.Of(MostOutrun))) != 0)
            {
                audit.Insist();
                return TakeEach(t, h, x, dW, doubted, first, (LaneSet.At(ref outer[k], 0) * StepContext.Room, LaneSet.At(ref inner[k], 0) * StepContext.Room));
            }

            doubted[k] = Judge(t, h, x, first + k, outrun, space.Motion.Grown(Taken(t, h, x, first + k)), outerLimits[k], innerLimits[k]);
        }

        return count;
    }

    // Returns the lanes in doubt. Those that outran their stages are so already, and their moves are the dearest to examine.
    [MethodImpl(Jit.Inline)]
    private int Judge(double t, double h, ReadOnlySpan<T> x, int batch, int outrun, int grown, in T outerLimit, in T innerLimit) =>
        outrun == LaneSet.First(T.Count) || ((grown & ~outrun) == 0 && (isFixed || !audit.IsDue())) ? outrun
        : outrun | Examine(t, h, x, batch, grown & ~outrun, outerLimit, innerLimit);

    [MethodImpl(Jit.Hot)]
    private int Examine(double t, double h, ReadOnlySpan<T> x, int batch, int grown, in T outerLimit, in T innerLimit) =>
        space.Motion.Examine(Taken(t, h, x, batch), outerLimit, innerLimit, LaneSet.First(T.Count), grown);

    [MethodImpl(Jit.Inline)]
    private TakenStep<T> Taken(double t, double h, ReadOnlySpan<T> x, int batch) =>
        new(t, h, x.Slice(batch * size, size), space.Ends.Slice(batch * size, size), space.Kicks.Slice(batch * size, size));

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
