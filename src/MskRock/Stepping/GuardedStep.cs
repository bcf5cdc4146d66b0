namespace MskRock.Stepping;

/// <summary>
/// A step whose radii are estimated, and checked at its end as in a solve. Its increment cannot be split, so a step that its stages did
/// not cover is taken again with more. An estimate is carried over only from the step that led to this very state under this very drift.
/// </summary>
internal sealed class GuardedStep<T>
    where T : unmanaged, ILanes<T>
{
    // The radius at the end of a ruined step means nothing, so each try covers at most this much more. All of them make a million.
    private const double Escalation = 4;
    private const int MostTries = 11;

    // The caller's clock may differ from the end of the last step by this share of a step, through rounding.
    private const double SameTime = 1e-6;
    private readonly StepSpace<T> space;
    private readonly Scheme scheme;
    private readonly RadiusGuard<T> guard;
    private readonly LaneBuffer result, force;
    private readonly bool mayContinue;
    private bool isAtResult;
    private double resultTime;

    public GuardedStep(StepSpace<T> space, bool mayContinue)
    {
        (this.space, this.mayContinue, scheme) = (space, mayContinue, space.Kernel.Scheme);
        (Rejections, result, force) = (new(scheme, T.Count), new(scheme.Shape.Dimension, T.Count), new(scheme.Shape.Dimension, T.Count));
        guard = new(space.Kernel, space.Workspace, space.Stages, Rejections);
    }

    public Rejections Rejections { get; }

    /// <summary>The end of the last step, on the lanes that did not fail.</summary>
    public Span<T> Result => result.As<T>();

    /// <summary>Returns the lanes that failed.</summary>
    [MethodImpl(Jit.Hot)]
    public int Take(double t, double h, ReadOnlySpan<T> x, ReadOnlySpan<T> dW, int lanes)
    {
        if (!Continues(Math.Abs(t - resultTime) <= SameTime * h ? resultTime : t, x))
        {
            guard.Reset();
            space.Workspace.Peaks.Clear();
            space.Workspace.Reach(x);
            guard.Restart(t, h, x, lanes, isRewind: false);
        }

        var step = new Stretch(0, 1, 1, t, t + h, h);
        int failed = guard.Prepare(step, x, lanes);
        for (int tries = 1; (lanes &= ~failed) != 0; tries++)
        {
            space.Stages.Follow(lanes);
            space.Kernel.Advance(space.Kernel.Plan, t, h, 1, x, dW, space.End, space.Kick, lanes);
            (int unstable, int thrown, int oscillating) = Judge(step, x, lanes);
            Keep(lanes & ~unstable);
            lanes = unstable;
            failed |= tries == MostTries || scheme.FixedStages is not null ? unstable : oscillating;
            if ((lanes & ~failed) != 0)
            {
                failed |= Escalate(step, x, lanes & ~failed, thrown);
            }
        }

        (isAtResult, resultTime) = (isAtResult && failed == 0, step.EndTime);
        return failed;
    }

    private bool Continues(double t, ReadOnlySpan<T> x)
    {
        bool isSameState = isAtResult && Same(x, Result);
        isAtResult = false;
        if (!isSameState)
        {
            return false;
        }

        guard.TotalForce().CopyTo(force.As<T>());
        return Same(guard.TotalForceAt(t, x, 1), force.As<T>());

        static bool Same(ReadOnlySpan<T> left, ReadOnlySpan<T> right) => MemoryMarshal.AsBytes(left).SequenceEqual(MemoryMarshal.AsBytes(right));
    }

    // Growth, and an oscillation that does not grow, are a matter of accuracy. That is for the caller to judge.
    [MethodImpl(Jit.Hot)]
    private (int Unstable, int Thrown, int Oscillating) Judge(in Stretch step, ReadOnlySpan<T> x, int lanes)
    {
        int doubted = space.Motion.Doubted(step.Time, step.StepSize, x, space.End, space.Kick, lanes), thrown = doubted & space.Motion.Thrown, uncovered = 0, oscillating = 0;
        Rejections.Blame<T>(thrown, Cause.Ruined, space.End);
        try
        {
            Weigh();
            foreach (int lane in LaneSet.Each(lanes == thrown ? 0 : guard.Judge(step, x, space.End, lanes & ~thrown, lanes & ~thrown)))
            {
                uncovered |= Rejections.CauseOf(lane) is Cause.Uncovered or Cause.Ruined ? 1 << lane : 0;
                oscillating |= Rejections.CauseOf(lane) is Cause.Oscillation ? doubted & (1 << lane) : 0;
            }

            isAtResult = mayContinue;
        }
        catch (Exception exception) when (scheme.Shape.MayThrow && exception is not OperationCanceledException)
        {
            // The caller may yet bring the state back into the drift's domain.
            isAtResult = false;
        }

        return (thrown | uncovered | oscillating, thrown, oscillating);
    }

    private void Weigh()
    {
        Span<T> weights = space.Workspace.Weights, peaks = space.Workspace.Peaks;
        peaks.CopyTo(weights);
        for (int i = 0; i < space.End.Length; i++)
        {
            weights[space.Workspace.GroupOf(i)] = T.MaxAbs(weights[space.Workspace.GroupOf(i)], space.End[i]);
        }

        foreach (ref T weight in weights)
        {
            weight = (T.Of(1) / weight) & (weight > T.Of(1 / double.MaxValue));
        }
    }

    private void Keep(int lanes)
    {
        Span<T> kept = result.As<T>(), end = space.End;
        for (int i = 0; i < kept.Length; i++)
        {
            kept[i] = T.Select(T.Mask(lanes), end[i], kept[i]);
        }

        if (mayContinue && lanes != 0)
        {
            space.Workspace.Reach(kept);
        }
    }

    // Returns the lanes that no allowed stages cover.
    private int Escalate(in Stretch step, ReadOnlySpan<T> x, int lanes, int thrown)
    {
        (T slow, T fast) = guard.Needed;
        (slow, fast) = (Raised(slow, space.Stages.OuterLimit, step.StepSize), Raised(fast, space.Stages.InnerLimit, step.StepSize));
        guard.Restart(step.Time, step.StepSize, x, lanes, isRewind: true);
        return guard.Choose(step.StepSize, slow, fast, lanes);

        T Raised(T needed, T limit, double h)
        {
            T covered = limit * T.Of(0.999 / h), most = covered * T.Of(Escalation);
            return T.Select(T.Mask(~thrown) & (needed < most), T.Max(needed, covered), most);
        }
    }
}
