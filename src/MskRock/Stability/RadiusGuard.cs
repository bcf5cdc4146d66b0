namespace MskRock.Stability;

/// <summary>Chooses each lane's stages from its spectral radii, and afterwards says whether they covered the radii that it came to.</summary>
internal sealed class RadiusGuard<T>
    where T : unmanaged, ILanes<T>
{
    // Where this share of Slow's dominant mode lies on the fast components, Fast may well damp it.
    // An oscillating mode turns, so a lane stays in doubt while the averaged force is watched.
    private const double SharedMode = 0.001;

    // A radius this many times beyond the stages' reach belongs to a state that the step has ruined.
    private const double Ruin = 1e6;
    private readonly Scheme scheme;
    private readonly Workspace<T> workspace;
    private readonly StageSelector<T> stages;
    private readonly Rejections rejections;
    private readonly DriftMonitor<T> outer;
    private readonly DriftMonitor<T>? inner, ahead;
    private readonly DriftMonitor<T>[] monitors;
    private readonly CouplingMonitor<T>? coupling;
    private readonly ModeJudge<T> modes;
    private Headroom<T> outerRoom, innerRoom;
    private int doubted;

    public RadiusGuard(LaneKernel<T> kernel, Workspace<T> workspace, StageSelector<T> stages, Rejections rejections)
    {
        (scheme, this.workspace, this.stages, this.rejections) = (kernel.Scheme, workspace, stages, rejections);
        outer = new(Drift<T>.Outer(kernel), kernel, workspace);
        modes = new(scheme, stages, rejections);
        if (Drift<T>.Inner(kernel) is { } fast)
        {
            inner = new(fast, kernel, workspace);
            ahead = fast.Shape is { UsesTime: true, HasConstantJacobian: false } ? new(fast, kernel, workspace) : null;
            coupling = new(kernel, workspace, stages);
        }

        monitors = inner is null ? [outer] : ahead is null ? [outer, inner] : [outer, inner, ahead];
    }

    public T OuterRadius => outer.Radius;

    public T InnerRadius => inner?.Radius ?? default;

    public T TotalRadius
    {
        [MethodImpl(Jit.Inline)]
        get => OuterRadius + InnerRadius;
    }

    /// <summary>The radii that the outer and the inner stages must cover at the present state.</summary>
    public (T Slow, T Fast) Needed
    {
        [MethodImpl(Jit.Inline)]
        get
        {
            T slow = coupling is { Watched: not 0 } ? Larger(outer.SafeRadius, coupling.Radius * T.Of(DriftMonitor<T>.Safety)) : outer.SafeRadius;
            return (slow * T.Of(scheme.OuterSurplus), inner?.SafeRadius ?? default);
        }
    }

    /// <summary>The lanes in which a user's bound was too low.</summary>
    public int Disproved => outer.Disproved | (inner?.Disproved ?? 0);

    /// <summary>The lanes in which a bound is at all too low, or the drifts together may be stiffer than Slow.</summary>
    public int Underrated => outer.Underrated | (inner?.Underrated ?? 0) | (coupling?.Watched ?? 0);

    /// <summary>How much the drifts changed over the steps last judged: not finite where one of them is not.</summary>
    public T DriftChange
    {
        [MethodImpl(Jit.Inline)]
        get => outer.Secant.Force + (inner?.Secant.Force ?? default);
    }

    public T OuterEvaluations
    {
        [MethodImpl(Jit.Inline)]
        get => outer.Evaluations + (coupling?.SlowEvaluations ?? default);
    }

    public T InnerEvaluations => (inner?.Evaluations ?? default) + (ahead?.Evaluations ?? default) + (coupling?.FastEvaluations ?? default);

    public void Save() => Array.ForEach(monitors, monitor => monitor.Save());

    [MethodImpl(Jit.Hot)]
    public void Reset()
    {
        foreach (DriftMonitor<T> monitor in monitors)
        {
            monitor.Restore();
        }

        coupling?.Reset();
        modes.Reset();
        (outerRoom, innerRoom, doubted) = (default, default, 0);
    }

    /// <summary>Estimates afresh. After a rejected step the directions are kept, since they point at whatever went wrong.</summary>
    public void Restart(double t, double h, ReadOnlySpan<T> x, int lanes, bool isRewind)
    {
        foreach (DriftMonitor<T> monitor in monitors.AsSpan(0, isRewind ? Math.Min(2, monitors.Length) : monitors.Length))
        {
            int sound = isRewind ? lanes & modes.TooLong : 0;
            if (sound != 0)
            {
                monitor.Resume(t, h, x, sound);
            }

            if (sound != lanes)
            {
                monitor.Start(monitor == ahead ? t + (scheme.Rule.Foresight * h) : t, h, x, lanes & ~sound, keepsDirection: isRewind);
            }
        }

        coupling?.Restart(t, h, x, outer, lanes);
    }

    /// <summary>Sets the stages for some steps, and returns the lanes that no allowed stages cover.</summary>
    [MethodImpl(Jit.Hot)]
    public int Prepare(in Stretch steps, ReadOnlySpan<T> x, int lanes)
    {
        (T slow, T fast) = Needed;
        if (ahead is not null)
        {
            // Fast is called past the end of a step, and may be stiffer by then. One time serves all lanes.
            double beyond = (scheme.Rule.Foresight - 1) * steps.StepSize;
            ahead.Estimate(steps.EndTime + beyond, steps.StepSize, x, lanes);
            fast = Larger(fast, ahead.SafeRadius);
        }

        if (scheme.FixedStages is not null)
        {
            (slow, fast) = (OuterRadius, InnerRadius);
        }
        else
        {
            slow = outerRoom.Cover(slow, outer.Exact, steps.Steps, lanes);
            fast = inner is null ? default : innerRoom.Cover(fast, inner.Exact, steps.Steps, lanes);
        }

        return Choose(steps.StepSize, slow, fast, lanes);
    }

    /// <summary>Sets the stages for given radii, and returns the lanes that no allowed stages cover.</summary>
    [MethodImpl(Jit.Inline)]
    public int Choose(double h, T slow, T fast, int lanes)
    {
        T step = T.Of(h);
        int refused = stages.Choose(step * slow, step * fast, lanes);
        if (refused != 0)
        {
            Refuse(refused, scheme.FixedStages is null ? Cause.TooManyStages : Cause.FixedStages, step * (slow + fast));
        }

        return refused;
    }

    /// <summary>Moves to the end of some steps, renews the estimates that are <paramref name="due"/>, and returns the lanes to redo.</summary>
    [MethodImpl(Jit.Hot)]
    public int Judge(in Stretch steps, ReadOnlySpan<T> from, ReadOnlySpan<T> x, int lanes, int due)
    {
        (double t, double h) = (steps.EndTime, steps.StepSize);
        outer.Advance(t, h, from, x, in stages.OuterLimit, lanes, due);
        int rejected = Uncovered(T.Of(h) * outer.Radius, stages.OuterLimit, ref outerRoom, lanes);

        // A state that rests on an unstable equilibrium is right as it is.
        int moving = lanes & T.Where(outer.Secant.State > default(T)), notable = ModeJudge<T>.Notable(outer, h, moving);
        modes.Age(lanes, steps.Steps);
        if (inner is not null)
        {
            inner.Advance(t, h, from, x, in stages.InnerLimit, lanes, due);
            rejected |= Uncovered(T.Of(h) * inner.Radius, stages.InnerLimit, ref innerRoom, lanes);
            int shared = notable == 0 ? 0 : T.Where(outer.WeightOn(scheme.FastSet.Indices) > T.Of(SharedMode));
            doubted = (doubted & (coupling!.Watched | ~lanes)) | (notable & shared);
            int doubtful = notable & doubted;
            coupling.Advance(t, h, x, outer, due & ~rejected, doubtful);
            notable &= ~doubtful;
            if ((lanes & ~rejected & coupling.Watched) is not 0 and int watched)
            {
                rejected |= Uncovered(T.Of(h) * coupling.Radius, stages.OuterLimit, ref outerRoom, watched);
                rejected |= JudgeModes(coupling.Monitor!, steps, watched & moving & ~rejected);
            }

            rejected |= JudgeModes(inner, steps, moving & ~rejected);
        }

        return rejected | JudgeModes(outer, steps, notable & ~rejected);
    }

    /// <summary>The lanes whose last steps met a drift at least this share as steep as its radius allows.</summary>
    [MethodImpl(Jit.Inline)]
    public int Restoring(double share)
    {
        T least = TotalRadius * T.Of(share);
        return T.Where(DriftChange > least * least * outer.Secant.State);
    }

    /// <summary>Fast + Slow at the present state. It is good until the next estimate.</summary>
    [MethodImpl(Jit.Inline)]
    public ReadOnlySpan<T> TotalForce() => inner is null ? outer.Force : Sum(outer.Force, inner.Force, workspace.Probe);

    /// <summary>Fast + Slow at another state. It is good until the next estimate.</summary>
    public ReadOnlySpan<T> TotalForceAt(double t, ReadOnlySpan<T> x, int lanes)
    {
        outer.Drift.Evaluate(t, x, workspace.Previous, lanes);
        outer.Evaluations += T.Of(1) & T.Mask(lanes);
        if (inner is null)
        {
            return workspace.Previous;
        }

        inner.Drift.Evaluate(t, x, workspace.Response, lanes);
        inner.Evaluations += T.Of(1) & T.Mask(lanes);
        return Sum(workspace.Previous, workspace.Response, workspace.Previous);
    }

    // Keeps a NaN on either side.
    [MethodImpl(Jit.Inline)]
    private static T Larger(T left, T right) => T.Select(left >= right, left, T.Select(left < right, right, left + right));

    [MethodImpl(Jit.Hot)]
    private Span<T> Sum(ReadOnlySpan<T> slow, ReadOnlySpan<T> fast, Span<T> sum)
    {
        slow.CopyTo(sum);
        foreach (int i in scheme.FastSet.Indices)
        {
            sum[i] += fast[i];
        }

        return sum;
    }

    [MethodImpl(Jit.Inline)]
    private int JudgeModes(DriftMonitor<T> monitor, in Stretch steps, int lanes) =>
        ModeJudge<T>.Notable(monitor, steps.StepSize, lanes) is not 0 and int notable ? modes.Judge(monitor, steps, notable, monitor == inner) : 0;

    [MethodImpl(Jit.Inline)]
    private int Uncovered(T stiffness, T limit, ref Headroom<T> room, int lanes)
    {
        int uncovered = lanes & ~T.Where(stiffness <= limit);
        if (uncovered != 0)
        {
            room.Widen(uncovered);
            Refuse(uncovered, Cause.Uncovered, stiffness);
            rejections.Record(uncovered & T.Where(stiffness > limit * T.Of(Ruin)), Cause.Ruined, stiffness);
        }

        return uncovered;
    }

    [MethodImpl(Jit.Hot)]
    private void Refuse(int lanes, Cause cause, T stiffness)
    {
        rejections.Record(lanes, cause, stiffness);
        rejections.Record(lanes & ~T.Where(stiffness >= default(T)), Cause.BadBound, stiffness);
    }
}
