namespace MskRock.Stepping;

/// <summary>
/// A step whose radii are estimated, and checked at its end as in a solve. Its increment cannot be split, so a step that its stages did
/// not cover is taken again with more. An estimate is carried over only from the step that led to this very state under this very drift.
/// </summary>
internal sealed class GuardedStep<T> : ICheckedStep<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>The radius at the end of a ruined step means nothing, so each try covers at most this much more. All of them make a million.</summary>
    public const double Escalation = 4;
    private const int MostTries = 11, Confirmations = 32;

    // A radius at this share of a limit asks for the same stages again, whatever the rounding.
    private const double JustWithin = 0.999;

    // A drift below this share of its radius is mild. An estimate may exceed an exact bound by this factor.
    private const double Mild = 1e-6, Rounding = 1.02;

    // Up to so many components, estimating afresh is cheap. That pays if a drift reads the time, since its rates may then jump.
    private const int FewComponents = 16;

    // The caller's clock may differ from the end of the last step by this share of a step, through rounding.
    private const double SameTime = 1e-6;
    private readonly StepSpace<T> space;
    private readonly Scheme scheme;
    private readonly RadiusGuard<T> guard;
    private readonly GrowthTrial<T> trial;
    private readonly LaneBuffer result, force;
    private readonly bool mayContinue;
    private bool isAtResult;
    private double resultTime;

    public GuardedStep(StepSpace<T> space, bool mayContinue)
    {
        (this.space, scheme) = (space, space.Kernel.Scheme);
        this.mayContinue = mayContinue && (scheme.Shape.Dimension > FewComponents || !scheme.DriftUsesTime);
        (Rejections, result, force) = (new(scheme, T.Count), new(scheme.Shape.Dimension, T.Count), new(scheme.Shape.Dimension, T.Count));
        (guard, trial) = (new(space.Kernel, space.Workspace, space.Stages, Rejections), new(space.Kernel, space.Workspace));
        if (GrowthTrial<T>.IsNeeded(scheme))
        {
            trial.MakeMemory();
        }
    }

    public Rejections Rejections { get; }

    public Span<T> Result => result.As<T>();

    [MethodImpl(Jit.Hot)]
    public int Take(double t, double h, ReadOnlySpan<T> x, ReadOnlySpan<T> dW, int lanes, bool keepsStages = false)
    {
        if (!Continues(Math.Abs(t - resultTime) <= SameTime * h ? resultTime : t, x))
        {
            Survey(t, h, x, lanes);
        }

        var step = new Stretch(0, 1, 1, t, t + h, h);
        (int failed, int lastChance) = (keepsStages ? 0 : guard.Prepare(step, x, lanes), 0);
        T stiffness = T.Of(h) * guard.TotalRadius;
        foreach (int lane in LaneSet.Each(failed == 0 ? 0 : failed & T.Where(LaneSet.Largest(guard.TotalForce()) < guard.TotalRadius * T.Of(Mild))))
        {
            // An estimate on a jump of a mild drift has no limit. The fewest stages will do there, if the step's end is off it.
            lastChance |= Rejections.CauseOf(lane) == Cause.TooManyStages ? 1 << lane : 0;
        }

        failed = (failed & ~lastChance) | (lastChance == 0 ? 0 : guard.Choose(h, default, default, lastChance));
        for (int tries = 1; (lanes &= ~failed) != 0; tries++)
        {
            space.Stages.Follow(lanes);
            space.Kernel.Advance(space.Kernel.Plan, t, h, 1, x, dW, space.End, space.Kick, lanes);
            (int unstable, int thrown, int oscillating) = Judge(step, x, lanes, isBounded: keepsStages && tries == 1);
            Keep(lanes & ~unstable);
            lanes = unstable;
            failed |= tries == MostTries || scheme.FixedStages is not null ? unstable : oscillating | (unstable & lastChance);
            Rejections.Record(unstable & lastChance, Cause.TooManyStages, stiffness);
            if ((lanes & ~failed) != 0)
            {
                failed |= Escalate(step, x, lanes & ~failed, thrown);
            }
        }

        (isAtResult, resultTime) = (isAtResult && failed == 0, step.EndTime);
        return failed;
    }

    /// <summary>Has the next steps examined if a declared bound is too low. Its mode may grow a thousandfold in each, from rounding.</summary>
    public void TestBounds(double t, double h, ReadOnlySpan<T> x)
    {
        try
        {
            Survey(t, h, x, 1);
            if (guard.Underrated != 0)
            {
                space.Motion.Audit.Alert();
            }
        }
        catch (Exception exception) when (scheme.Shape.MayThrow && exception is not OperationCanceledException)
        {
            // The estimate left the drift's domain, which no step need do.
        }
    }

    private void Survey(double t, double h, ReadOnlySpan<T> x, int lanes)
    {
        guard.Reset();
        space.Workspace.Peaks.Clear();
        space.Workspace.Reach(x);
        guard.Restart(t, h, x, lanes, isRewind: false);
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
    private (int Unstable, int Thrown, int Oscillating) Judge(in Stretch step, ReadOnlySpan<T> x, int lanes, bool isBounded)
    {
        var taken = new TakenStep<T>(step.Time, step.StepSize, x, space.End, space.Kick);
        int grown = lanes & space.Motion.Grown(taken);
        int doubted = grown == 0 ? 0 : space.Motion.Examine(taken, space.Stages.OuterLimit, space.Stages.InnerLimit, grown, grown);
        int thrown = doubted & space.Motion.Thrown, uncovered = 0, oscillating = 0;
        Rejections.Blame<T>(thrown, Cause.Ruined, space.End);
        try
        {
            space.Workspace.Weigh(space.End);
            int finite = lanes & ~(thrown & space.Motion.Ruined);
            foreach (int lane in LaneSet.Each(finite == 0 ? 0 : guard.Judge(step, x, space.End, finite, finite)))
            {
                uncovered |= Rejections.CauseOf(lane) is Cause.Uncovered or Cause.Ruined ? 1 << lane : 0;
                oscillating |= Rejections.CauseOf(lane) is Cause.Oscillation ? doubted & (1 << lane) : 0;
            }

            // Before it has converged, an estimate may take close real eigenvalues for a pair.
            for (int k = 0; k < Confirmations && oscillating != 0; k++)
            {
                oscillating &= guard.Judge(step, x, space.End, oscillating, oscillating);
            }

            (T slow, T fast) = guard.Needed;
            T share = T.Of(step.StepSize / DriftMonitor<T>.Safety) / T.Select(T.Mask(guard.Underrated), T.Of(1), T.Of(Rounding));
            uncovered &= isBounded ? grown | ~T.Where((slow * share <= space.Stages.OuterLimit) & (fast * share <= space.Stages.InnerLimit)) : lanes;
            if (isBounded && (uncovered & guard.Underrated) != 0)
            {
                space.Motion.Audit.Alert();
            }

            int amplified = space.Sizes.Amplified(trial, step, x, lanes & ~(thrown | uncovered | oscillating), lanes);
            Rejections.Record(amplified, Cause.Amplified, default(T));
            (oscillating, isAtResult) = (oscillating | amplified, mayContinue);
        }
        catch (Exception exception) when (scheme.Shape.MayThrow && exception is not OperationCanceledException)
        {
            // The caller may yet bring the state back into the drift's domain.
            isAtResult = false;
        }

        return (thrown | uncovered | oscillating, thrown, oscillating);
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
            T covered = limit * T.Of(JustWithin / h), most = covered * T.Of(Escalation);
            return T.Select(T.Mask(~thrown) & (needed < most), T.Max(needed, covered), most);
        }
    }
}
