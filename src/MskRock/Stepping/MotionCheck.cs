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

    // A stable step pushes a component no further than this multiple of what its drift and its noise would.
    private const double Reach = 3;

    // A drift counts as straight if its second difference is within a share of its push at the start, unless that grew, and one of the move.
    private const double Bend = 0.25, Roughness = 1.0 / 64;

    // The drifts are read so often along a step. One that reads the time may have a pulse within it.
    private readonly int perStep = space.Kernel.Scheme.DriftUsesTime ? 32 : 4;
    private readonly Drift<T> outer = Drift<T>.Outer(space.Kernel);
    private readonly Drift<T>? inner = Drift<T>.Inner(space.Kernel);

    // For each component: the part of its move that is yet to be explained, and how far the drifts at three states would push it.
    // That part is negative where it is no fault, but may not explain another's.
    private readonly LaneBuffer unexplained = new(space.Workspace.Dimension, T.Count), early = new(space.Workspace.Dimension, T.Count),
        late = new(space.Workspace.Dimension, T.Count), opposite = new(space.Workspace.Dimension, T.Count);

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
        T floor = sharesSize ? LaneSet.Largest(x) : default, excess = default;
        for (int i = 0; i < x.Length; i++)
        {
            excess += Excess(T.MaxAbs(floor, x[i]), Unsafe.Add(ref end, i), Unsafe.Add(ref kick, i));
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
        Span<T> weights = space.Workspace.Probe, owed = unexplained.As<T>(), before = early.As<T>(), after = late.As<T>();
        T floor = sharesSize ? T.Max(LaneSet.Largest(x), LaneSet.Largest(end) * T.Of(Growth - 1)) : default, zero = default, noise = default;
        for (int i = 0; i < x.Length; i++)
        {
            T start = T.MaxAbs(floor, x[i]), weight = weights[i] = Workspace<T>.WeightOf(T.MaxAbs(start, end[i]));
            owed[i] = T.Max(default, T.Abs(end[i] - x[i] - kick[i]) - (T.Abs(kick[i]) * T.Of(Reach))) & (Excess(start, end[i], kick[i]) > default(T));
            (before[i], after[i], noise) = (default, default, T.MaxAbs(noise, kick[i] * weight));
            zero += end[i] - end[i];
        }

        Ruined = lanes & ~T.Where(zero <= default(T));
        lanes &= ~Ruined;
        grown &= lanes;
        int steep = lanes == 0 ? 0 : Steep(outer, outerLimit, step, noise, lanes, grown);
        steep |= lanes == 0 || inner is null ? 0 : Steep(inner, innerLimit, step, noise, lanes, grown);
        Thrown = Ruined | (grown == 0 ? 0 : Unexplained(step, Bent(step, grown)));
        Audit.Restart();
        return Thrown | (lanes & (steep | space.Sizes.Outgrown(step.Time, x, end)));
    }

    // Twice what a component has grown beyond the usual, or zero. It keeps a NaN.
    [MethodImpl(Jit.Inline)]
    private static T Excess(T size, T end, T kick)
    {
        T beyond = T.Abs(end) - (T.Abs(kick) * T.Of(Kicks)) - (size * T.Of(Growth));
        return beyond + T.Abs(beyond);
    }

    // The lanes in which a drift changed more than the stages cover, or grew. It adds the drift's pushes at both ends.
    [MethodImpl(Jit.Hot)]
    private int Steep(Drift<T> drift, in T limit, in TakenStep<T> step, in T noise, int lanes, int grown)
    {
        Span<T> first = space.Workspace.Previous, last = space.Workspace.Response, weights = space.Workspace.Probe, pushes = early.As<T>(), recoils = late.As<T>();
        ReadOnlySpan<T> x = step.Start, end = step.End;
        Evaluate(drift, step.Time, x, first, lanes);
        Evaluate(drift, step.Time + step.Length, end, last, lanes);
        T h = T.Of(step.Length), before = default, after = default, change = default, move = default;
        foreach (int i in drift.Components.Indices)
        {
            (T from, T to, T weight) = (first[i] * h, last[i] * h, weights[i]);
            (pushes[i], recoils[i]) = (pushes[i] + from, recoils[i] + to);
            (before, after) = (T.MaxAbs(before, from * weight), T.MaxAbs(after, to * weight));
            (change, move) = (T.MaxAbs(change, (to - from) * weight), T.MaxAbs(move, (end[i] - x[i]) * weight));
        }

        T grew = (after > (before * T.Of(Growth)) + (limit * noise * T.Of(Kicks))) & (change > move * T.Of(Growth - 1));
        return (grown & T.Where(grew)) | T.Where(change > limit * move);
    }

    // Radii vouch only for a drift that is about straight over the span through which the stages swing. So this reads it as far behind
    // the start as the end is ahead, which is where a wall would be. Returns the lanes in which that leaves a move unexplained.
    [MethodImpl(Jit.Hot)]
    private int Bent(in TakenStep<T> step, int lanes)
    {
        Span<T> point = space.Workspace.Previous, owed = unexplained.As<T>(), first = early.As<T>(), last = late.As<T>(), behind = opposite.As<T>();
        for (int i = 0; i < point.Length; i++)
        {
            point[i] = step.Start[i] + step.Start[i] - step.End[i];
        }

        Push(step, 0, behind, lanes);
        T left = default;
        for (int i = 0; i < owed.Length; i++)
        {
            if (sharesSize && T.Where(owed[i] > default(T)) == 0)
            {
                continue;
            }

            // A push that is nowhere much stronger than at the start may stop on the way, as at a switch.
            (T start, T way, T back, T after) = (T.Abs(first[i]), owed[i], T.Abs(behind[i]), T.Abs(last[i]));
            T most = start * T.Of(Reach), recoils = (after > most) | (back > most);
            T bounded = T.Select(recoils, default, most >= way), follows = bounded & (start <= way * T.Of(Reach));
            T straight = T.Abs(behind[i] + last[i] - first[i] - first[i]) <= ((start * T.Of(Bend)) & (after <= most)) + (way * T.Of(Roughness));
            T sound = (bounded & (start <= back * T.Of(Reach))) | (straight & (most + (after * T.Of(Reach)) >= way));

            // A ruinous drift's radius may overflow unseen. Short of that, a NaN means an end that the caller may bring back into the domain.
            T ruined = T.Select(after >= default(T), after > way * T.Of(Ruinous), way > (T.Abs(step.Start[i]) + T.Of(1)) * T.Of(Ruinous));
            owed[i] = T.Select(ruined, way, T.Select(follows, default, T.Select(sound, default(T) - way, way)));
            left |= owed[i] > default(T);
        }

        return lanes & T.Where(left);
    }

    // A move is also explained by a push that the time or the explained moves give the component at its start, if that goes on to point its way,
    // and neither vanishes nor recoils at the end. So no component excuses one on which it does not act.
    private int Unexplained(in TakenStep<T> step, int lanes)
    {
        Span<T> owed = unexplained.As<T>(), unmoved = early.As<T>(), moved = late.As<T>(), moving = space.Workspace.Probe, behind = opposite.As<T>();
        for (int k = perStep, idle = 0, readings = ((int)Reach * perStep) + 1; (lanes &= Owing(step)) != 0 && idle < readings; k++, idle++)
        {
            double share = (double)(k % readings) / perStep;
            PushOnTheWay(step, share, -1, behind, lanes);
            PushOnTheWay(step, share, 0, unmoved, lanes);
            PushOnTheWay(step, share, 1 / (1 + Growth), moving, lanes);
            PushOnTheWay(step, share, 1, moved, lanes);
            T settled = default;
            for (int i = 0; i < owed.Length; i++)
            {
                (T most, T after, T way) = (T.Abs(unmoved[i]) * T.Of(Reach), T.Abs(moved[i]), T.Abs(owed[i]));
                T onward = T.Select(step.End[i] > step.Start[i], T.Max(moving[i], moved[i]), default(T) - T.Min(moving[i], moved[i]));
                T leads = (after * T.Of(Reach) >= way) & (after <= most) & (onward > default(T));

                // What only adds up the others' swings may go either way, and those may reach beyond their ends.
                T sums = T.Abs(moved[i] - unmoved[i]) + T.Abs(behind[i] - unmoved[i]) <= way * T.Of(Roughness);
                T settles = (way > default(T)) & (most >= way) & (share <= 1 ? leads | sums : sums);
                owed[i] = T.Select(settles, default, owed[i]);
                settled |= settles;
            }

            idle = (lanes & T.Where(settled)) == 0 ? idle : 0;
        }

        return lanes;
    }

    // The lanes with a move left to explain. Where all share one size, a component that ends below an explained one has none.
    // Otherwise heat that spreads from a source would take a round for each ring of cells.
    [MethodImpl(Jit.Hot)]
    private int Owing(in TakenStep<T> step)
    {
        Span<T> owed = unexplained.As<T>();
        T explained = default, left = default;
        for (int i = 0; sharesSize && i < owed.Length; i++)
        {
            explained = T.MaxAbs(explained, step.End[i] & (owed[i] <= default(T)));
        }

        for (int i = 0; i < owed.Length; i++)
        {
            owed[i] = T.Select(T.Abs(step.End[i]) < explained, T.Min(owed[i], default), owed[i]);
            left |= owed[i] > default(T);
        }

        return T.Where(left);
    }

    // The explained components are at a share of their way, and the others at another. Beyond the step, all that are no fault go along.
    private void PushOnTheWay(in TakenStep<T> step, double share, double held, Span<T> pushes, int lanes)
    {
        Span<T> point = space.Workspace.Previous, owed = unexplained.As<T>();
        for (int i = 0; i < point.Length; i++)
        {
            point[i] = step.Start[i] + ((step.End[i] - step.Start[i]) * T.Select((share <= 1 ? T.Abs(owed[i]) : owed[i]) > default(T), T.Of(held), T.Of(share)));
        }

        Push(step, share, pushes, lanes);
    }

    // How far the drifts would push each component from the workspace's point, at a share of the step's time.
    [MethodImpl(Jit.Hot)]
    private void Push(in TakenStep<T> step, double share, Span<T> pushes, int lanes)
    {
        Span<T> force = space.Workspace.Response;
        pushes.Clear();
        for (Drift<T>? drift = outer; drift is not null; drift = drift == outer ? inner : null)
        {
            Evaluate(drift, step.Time + (Math.Min(share, 1) * step.Length), space.Workspace.Previous, force, lanes);
            foreach (int i in drift.Components.Indices)
            {
                pushes[i] += force[i] * T.Of(step.Length);
            }
        }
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
}
