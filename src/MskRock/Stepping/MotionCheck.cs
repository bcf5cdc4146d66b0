namespace MskRock.Stepping;

/// <summary>A step of a batch from <see cref="Start"/> to <see cref="End"/>, which the noise <see cref="Kick"/> entered.</summary>
[method: MethodImpl(Jit.Inline)]
internal readonly ref struct TakenStep<T>(double time, double length, ReadOnlySpan<T> start, ReadOnlySpan<T> end, ReadOnlySpan<T> kick)
{
    public readonly double Time = time, Length = length;
    public readonly ReadOnlySpan<T> Start = start, End = end, Kick = kick;
}

/// <summary>
/// Tells from one step alone whether it may have gone unstable, which radii cannot always show: a bound may be too low, a mode may
/// oscillate, the two drifts together may be stiffer than either, and stages may bounce off a wall.
/// </summary>
internal sealed class MotionCheck<T>(StepSpace<T> space, Audit audit)
    where T : unmanaged, ILanes<T>
{
    private const double Growth = StepContext.Growth, Kicks = StepContext.Kicks, Ruinous = StepJudge<T>.Ruinous;

    // A stable step pushes the state no further than this multiple of what the drift at both ends and the noise would.
    private const double Reach = 3, PartOfTheWay = 0.25;
    private const int Readings = 32;
    private readonly Drift<T> outer = Drift<T>.Outer(space.Kernel);
    private readonly Drift<T>? inner = Drift<T>.Inner(space.Kernel);

    // The nodes of a mesh share one size. So do all components under fixed stages, which are the caller's choice until the state runs away.
    private readonly bool sharesSize = space.Kernel.Scheme is { IsLarge: true } or { FixedStages: not null };

    public Audit Audit => audit;

    /// <summary>Of the lanes last examined, those that ended where no drift explains, or nowhere.</summary>
    public int Thrown { get; private set; }

    /// <summary>Of those, the lanes whose end is not finite.</summary>
    public int Ruined { get; private set; }

    /// <summary>The lanes in which a component grew much, or is not finite.</summary>
    [MethodImpl(Jit.Inline)]
    public int Grown(in TakenStep<T> step)
    {
        ReadOnlySpan<T> x = step.Start;
        ref T end = ref MemoryMarshal.GetReference(step.End), kick = ref MemoryMarshal.GetReference(step.Kick);
        T floor = sharesSize ? Largest(x) : default, excess = default;
        int i = 0;

        // A single path has the lanes to spare, and spends them on neighbouring components.
        if (T.Count == 1 && x.Length >= 2 * VectorLanes.Count)
        {
            (i, excess) = (x.Length - (x.Length % VectorLanes.Count), T.Of(AnyGrown(x, step.End, step.Kick, LaneSet.At(ref floor, 0)) ? 1 : 0));
        }

        for (; i < x.Length; i++)
        {
            excess += StepContext.Excess(T.MaxAbs(floor, x[i]), Unsafe.Add(ref end, i), Unsafe.Add(ref kick, i));
        }

        return LaneSet.First(T.Count) & ~T.Where(excess <= default(T));
    }

    /// <summary>
    /// The lanes whose steps look unstable by their drifts, where the stages covered τ·ρ up to some limits. In those that have not
    /// <paramref name="grown"/>, only a drift steeper than the limit counts.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public int Examine(in TakenStep<T> step, in T outerLimit, in T innerLimit, int lanes, int grown)
    {
        // Each component counts by its own size, so that its units do not matter.
        ReadOnlySpan<T> x = step.Start, end = step.End, kick = step.Kick;
        Span<T> weights = space.Workspace.Probe;
        T floor = sharesSize ? Largest(x) : default, zero = default, push = default, noise = default;
        for (int i = 0; i < x.Length; i++)
        {
            T size = T.MaxAbs(T.MaxAbs(floor, x[i]), end[i]);
            T weight = weights[i] = (T.Of(1) / size) & (size > T.Of(1 / double.MaxValue));
            push = T.MaxAbs(push, (end[i] - x[i] - kick[i]) * weight);
            noise = T.MaxAbs(noise, kick[i] * weight);
            zero += end[i] - end[i];
        }

        Ruined = lanes & ~T.Where(zero <= default(T));
        lanes &= ~Ruined;
        grown &= lanes;
        var pull = new Pull { Noise = noise };
        int steep = lanes == 0 ? 0 : Steep(outer, outerLimit, step, ref pull, lanes, grown);
        steep |= lanes == 0 || inner is null ? 0 : Steep(inner, innerLimit, step, ref pull, lanes, grown);
        T stirred = (outerLimit + innerLimit) * noise * T.Of(Kicks);
        if ((Thrown = grown & Unexplained(pull, push, stirred)) != 0)
        {
            pull.Early = pull.Early + Forcing(outer, step.Time, step.Length, x, lanes) + Forcing(inner, step.Time, step.Length, x, lanes);
            Thrown = grown & Unexplained(pull, push, stirred);
        }

        // Another component's drift may seem to explain a ruinous one, whose radius overflows unseen. It may overflow to NaN itself.
        int insane = grown & ~T.Where(pull.Late < T.Of(Ruinous));
        Thrown |= Ruined | (insane == 0 ? 0 : insane & T.Where((pull.Late > default(T)) | (Largest(end) > (Largest(x) + T.Of(1)) * T.Of(Ruinous))));
        Audit.Restart();
        return Thrown | (lanes & steep);
    }

    // An end outside the drift's domain explains nothing, but is no fault either: the caller may yet mend the state.
    // And a drift far stronger at the end than anything that led there is the recoil of stages that crossed a kink.
    [MethodImpl(Jit.Hot)]
    private static int Unexplained(in Pull pull, in T push, in T stirred)
    {
        T sane = pull.Late < T.Of(Ruinous), recoils = pull.Late > ((pull.Early + push) * T.Of(Reach)) + stirred;
        return T.Where((push > (pull.Early + ((pull.Late + pull.Noise) & sane)) * T.Of(Reach)) | (recoils & (push > pull.Early * T.Of(Growth - 1))));
    }

    // Looks at whole vectors of one path's components.
    [MethodImpl(Jit.Hot)]
    private static bool AnyGrown(ReadOnlySpan<T> x, ReadOnlySpan<T> next, ReadOnlySpan<T> kicks, double floor)
    {
        ReadOnlySpan<VectorLanes> starts = MemoryMarshal.Cast<T, VectorLanes>(x), ends = MemoryMarshal.Cast<T, VectorLanes>(next);
        ref VectorLanes kick = ref Unsafe.As<T, VectorLanes>(ref MemoryMarshal.GetReference(kicks));
        VectorLanes excess = default;
        for (int i = 0; i < starts.Length; i++)
        {
            excess += StepContext.Excess(VectorLanes.MaxAbs(VectorLanes.Of(floor), starts[i]), ends[i], Unsafe.Add(ref kick, i));
        }

        return VectorLanes.Where(excess <= default(VectorLanes)) != LaneSet.First(VectorLanes.Count);
    }

    /// <summary>The largest magnitude.</summary>
    [MethodImpl(Jit.Inline)]
    public static T Largest(ReadOnlySpan<T> x)
    {
        // Two chains, since each maximum must wait for the one before.
        (T even, T odd) = (T.Abs(x[^1]), default);
        for (int i = 1; i < x.Length; i += 2)
        {
            (even, odd) = (T.MaxAbs(even, x[i - 1]), T.MaxAbs(odd, x[i]));
        }

        return T.Max(even, odd);
    }

    // The lanes in which a drift changed more than the stages cover, or grew. It adds what the drift could push to the pull.
    [MethodImpl(Jit.Hot)]
    private int Steep(Drift<T> drift, in T limit, in TakenStep<T> step, ref Pull pull, int lanes, int grown)
    {
        Span<T> first = space.Workspace.Previous, last = space.Workspace.Response, weights = space.Workspace.Probe;
        ReadOnlySpan<T> x = step.Start, end = step.End;
        Evaluate(drift, step.Time, x, first, lanes);
        Evaluate(drift, step.Time + step.Length, end, last, lanes);
        T h = T.Of(step.Length), before = Push(drift, first, weights) * h, after = Push(drift, last, weights) * h, change = default, move = default;
        foreach (int i in drift.Components.Indices)
        {
            change = T.MaxAbs(change, (last[i] - first[i]) * weights[i]);
            move = T.MaxAbs(move, (end[i] - x[i]) * weights[i]);
        }

        change *= h;
        T grew = (after > (before * T.Of(Growth)) + (limit * pull.Noise * T.Of(Kicks))) & (change > move * T.Of(Growth - 1));
        int steep = (grown & T.Where(grew)) | T.Where(change > limit * move), faded = grown & T.Where(before > T.Max(after, move) * T.Of(Reach));
        pull.Late += after;
        before = faded == 0 ? before : T.Select(T.Mask(faded), PushOnTheWay(drift, step, faded), before);
        pull.Early += before & (before <= T.Of(double.MaxValue));
        return steep;
    }

    // A stiff drift that has vanished is either at its equilibrium, or a wall that has flung the state off. Part of the way tells which.
    [MethodImpl(Jit.Hot)]
    private T PushOnTheWay(Drift<T> drift, in TakenStep<T> step, int lanes)
    {
        Span<T> point = space.Workspace.Previous, force = space.Workspace.Response;
        for (int i = 0; i < step.Start.Length; i++)
        {
            point[i] = step.Start[i] + ((step.End[i] - step.Start[i]) * T.Of(PartOfTheWay));
        }

        Evaluate(drift, step.Time + (PartOfTheWay * step.Length), point, force, lanes);
        return Push(drift, force, space.Workspace.Probe) * T.Of(step.Length);
    }

    // How far the change of a drift with the time alone would push any component, as by a pulse between the ends of the step.
    private T Forcing(Drift<T>? drift, double t, double h, ReadOnlySpan<T> x, int lanes)
    {
        T largest = default;
        Span<T> first = space.Workspace.Previous, later = space.Workspace.Response, weights = space.Workspace.Probe;
        for (int k = 0; k <= Readings && drift is { Shape.UsesTime: true }; k++)
        {
            drift.Evaluate(t + (k * h / Readings), x, k == 0 ? first : later, lanes);
            foreach (int i in k == 0 ? [] : drift.Components.Indices)
            {
                largest = T.MaxAbs(largest, (later[i] - first[i]) * weights[i]);
            }
        }

        return largest * T.Of(h);
    }

    // How fast a force would push any component. It is NaN outside the drift's domain.
    [MethodImpl(Jit.Inline)]
    private static T Push(Drift<T> drift, ReadOnlySpan<T> force, ReadOnlySpan<T> weights)
    {
        T largest = default, sum = default;
        foreach (int i in drift.Components.Indices)
        {
            T push = T.Abs(force[i] * weights[i]);
            largest = T.Max(largest, push);
            sum += push;
        }

        return T.Select(sum >= default(T), largest, sum);
    }

    [MethodImpl(Jit.Hot)]
    private void Evaluate(Drift<T> drift, double t, ReadOnlySpan<T> x, Span<T> force, int lanes)
    {
        try
        {
            drift.Evaluate(t, x, force, lanes);
        }
        catch (Exception exception) when (space.Kernel.Scheme.Shape.MayThrow && exception is not OperationCanceledException)
        {
            force.Fill(T.Of(double.NaN));
        }
    }

    // How far the drifts at a step's start, those at its end, and its noise would push any component.
    private struct Pull
    {
        public T Early, Late, Noise;
    }
}
