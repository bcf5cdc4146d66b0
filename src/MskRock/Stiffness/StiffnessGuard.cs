using System.Runtime.CompilerServices;
using MskRock.Paths;
using MskRock.Runs;
using MskRock.Simd;
using MskRock.Stages;

namespace MskRock.Stiffness;

/// <summary>Chooses each step's stages, and afterwards decides for each lane whether they were stable.</summary>
internal sealed class StiffnessGuard<T>
    where T : unmanaged, ILanes<T>
{
    private readonly Scheme scheme;
    private readonly StageSelector<T> stages;
    private readonly DriftMonitor<T> outer;
    private readonly DriftMonitor<T>? inner, ahead;
    private readonly CouplingMonitor<T>? coupling;
    private readonly ModeJudge<T> modes;
    private readonly MotionJudge<T> motion;
    private readonly Verdicts verdicts;
    private T outerMargin, innerMargin, outerHeld, innerHeld;

    public StiffnessGuard(Scheme scheme, DriftSet drifts, NoiseProbe<T>? noise, StageSelector<T> stages, Verdicts verdicts)
    {
        (this.scheme, this.stages, this.verdicts) = (scheme, stages, verdicts);
        var scratch = new IterationScratch(scheme.Shape.Dimension, T.Count);
        outer = new DriftMonitor<T>(drifts.Outer, scratch);
        modes = new ModeJudge<T>(scheme, stages, outer, verdicts);
        inner = drifts.Inner is null ? null : new DriftMonitor<T>(drifts.Inner, scratch);
        ahead = drifts.Inner?.Shape is { UsesTime: true, HasConstantJacobian: false } ? new DriftMonitor<T>(drifts.Inner, scratch) : null;
        motion = new MotionJudge<T>(scheme, outer, inner, noise, scratch, verdicts);
        coupling = drifts.Averaged is null ? null : new CouplingMonitor<T>(drifts.Averaged, scratch, stages);
    }

    public T OuterRadius => outer.Radius;

    public T InnerRadius => inner?.Radius ?? default;

    /// <summary>The lanes in which a user's bound was too low.</summary>
    public int Disproved => outer.Disproved | (inner?.Disproved ?? 0);

    public T OuterEvaluations => outer.Evaluations + (coupling?.SlowEvaluations ?? default);

    public T InnerEvaluations => (inner?.Evaluations ?? default) + (ahead?.Evaluations ?? default) + (coupling?.FastEvaluations ?? default);

    /// <summary>Estimates the radii at the start that all paths share. With <paramref name="reused"/>, <see cref="Reset"/> can return here.</summary>
    public void Start(double t, double h, ReadOnlySpan<T> x, bool reused)
    {
        foreach (DriftMonitor<T>? monitor in (ReadOnlySpan<DriftMonitor<T>?>)[outer, inner, ahead])
        {
            monitor?.Start(t, h, x, LaneSet.First(T.Count));
            if (reused)
            {
                monitor?.Save();
            }
        }

        outerMargin = innerMargin = T.Of(1);
    }

    public void Reset()
    {
        outer.Restore();
        inner?.Restore();
        ahead?.Restore();
        coupling?.Reset();
        (outerMargin, innerMargin, outerHeld, innerHeld) = (T.Of(1), T.Of(1), default, default);
        modes.Reset();
        motion.Reset();
    }

    /// <inheritdoc cref="MotionJudge{T}.TooLong"/>
    public int TooLong(double h, int lanes) => motion.TooLong(h, lanes);

    /// <summary>Sets the stages for a step, and returns the lanes that no allowed stages cover.</summary>
    [MethodImpl(Jit.Hot)]
    public int Prepare(double t, double h, ReadOnlySpan<T> x, int lanes)
    {
        T slow = Covered(outer) * T.Of(scheme.OuterSurplus), fast = inner is null ? default : Covered(inner);
        if (coupling is { Watched: not 0 })
        {
            slow = Larger(slow, coupling.Radius * T.Of(DriftMonitor<T>.Safety));
        }

        if (ahead is not null)
        {
            fast = Larger(fast, LookAhead(ahead, t, h, x, lanes));
        }

        return scheme.FixedStages is null
            ? Choose(h, Hold(ref outerHeld, slow * outerMargin, outer, lanes), Hold(ref innerHeld, fast * innerMargin, inner, lanes), lanes)
            : Choose(h, OuterRadius, InnerRadius, lanes);
    }

    /// <summary>Sets the stages for given radii, and returns the lanes that no allowed stages cover.</summary>
    [MethodImpl(Jit.Inline)]
    public int Choose(double h, T slow, T fast, int lanes)
    {
        T step = T.Of(h);
        int refused = stages.Choose(step * slow, step * fast, lanes);
        if (refused != 0)
        {
            verdicts.Record(refused, scheme.FixedStages is null ? Cause.TooManyStages : Cause.FixedStages, step * (slow + fast));
            verdicts.Record(refused & ~T.Where(slow + fast >= default(T)), Cause.BadBound, step);
        }

        return refused;
    }

    /// <summary>Returns the lanes whose step must be redone in halves. The size is that of a typical component.</summary>
    [MethodImpl(Jit.Inline)]
    public int Judge(in StepEnds<T> step, T size, int lanes)
    {
        int rejected = JudgeRadii(step.End, step.Length, step.From, step.To, lanes, step.IsRoutineTurn);
        return rejected == lanes ? rejected : rejected | motion.Judge(step, size, lanes & ~rejected);
    }

    [MethodImpl(Jit.Hot)]
    private int JudgeRadii(double t, double h, ReadOnlySpan<T> from, ReadOnlySpan<T> x, int lanes, bool routineTurn)
    {
        T step = T.Of(h);
        outer.Advance(t, h, from, x, stages.OuterLimit, lanes, routineTurn);
        int rejected = Uncovered(step * outer.Radius, stages.OuterLimit, ref outerMargin, lanes);
        int notable = ModeJudge<T>.Notable(outer, step, lanes);
        modes.Age(lanes);
        if (inner is not null)
        {
            inner.Advance(t, h, from, x, stages.InnerLimit, lanes, routineTurn);
            rejected |= Uncovered(step * inner.Radius, stages.InnerLimit, ref innerMargin, lanes);

            // Where Slow's mode lies on the fast components, Fast may well damp it.
            int doubtful = notable == 0 ? 0 : notable & T.Where(outer.WeightOn(scheme.FastSet.Indices) > T.Of(0.05));
            coupling!.Advance(t, h, x, outer, lanes & ~rejected, doubtful & ~rejected);
            notable &= ~doubtful;
            int watched = lanes & ~rejected & coupling.Watched;
            if (watched != 0)
            {
                rejected |= Uncovered(step * coupling.Radius, stages.OuterLimit, ref outerMargin, watched);
                rejected |= modes.Judge(coupling.Monitor!, h, ModeJudge<T>.Notable(coupling.Monitor!, step, watched & ~rejected), isInner: false);
            }

            int notableFast = ModeJudge<T>.Notable(inner, step, lanes & ~rejected);
            rejected |= notableFast == 0 ? 0 : modes.Judge(inner, h, notableFast, isInner: true);
        }

        return rejected | ((notable & ~rejected) == 0 ? 0 : modes.Judge(outer, h, notable & ~rejected, isInner: false));
    }

    /// <summary>Returns to the start of a rejected step.</summary>
    public void Rewind(double t, double h, ReadOnlySpan<T> x, int lanes)
    {
        outer.Rewind(t, h, x, lanes);
        inner?.Rewind(t, h, x, lanes);
        coupling?.Rewind(t, h, x, outer, lanes);
    }

    // Keeps a NaN on either side.
    [MethodImpl(Jit.Inline)]
    private static T Larger(T left, T right) => T.Select(left >= right, left, T.Select(left < right, right, left + right));

    [MethodImpl(Jit.Inline)]
    private static T Covered(DriftMonitor<T> monitor) =>
        monitor.Radius * T.Select(T.Mask(monitor.Exact), T.Of(1), T.Of(DriftMonitor<T>.Safety));

    // An estimate that dips and recovers should not rewrite the lane's coefficients each time, so it is let down slowly.
    [MethodImpl(Jit.Inline)]
    private static T Hold(ref T held, T radius, DriftMonitor<T>? monitor, int lanes)
    {
        T slack = T.Min(held * T.Of(0.995), radius * T.Of(1.3)) & T.Mask(~(monitor?.Exact ?? 0));
        radius = T.Select(slack > radius, slack, radius);
        held = T.Select(T.Mask(lanes) & (radius >= default(T)), radius, held);
        return radius;
    }

    // Fast is called past the end of the step, and may be stiffer by then. One time serves all lanes: the latest, 6τ/β at s = 1.
    private T LookAhead(DriftMonitor<T> monitor, double t, double h, ReadOnlySpan<T> x, int lanes)
    {
        monitor.Estimate(t + (6 * h / new StageRule(scheme.Shape.Damping).OuterLimit(1)), h, x, lanes, warm: true);
        return Covered(monitor);
    }

    [MethodImpl(Jit.Inline)]
    private int Uncovered(T stiffness, T limit, ref T margin, int lanes)
    {
        int uncovered = lanes & ~T.Where(stiffness <= limit);

        // A radius that fluctuates earns a wider margin, up to a point: beyond it, a bad split would hide its retries and stay wrong.
        margin = T.Select(T.Mask(lanes), T.Max(T.Of(1), margin * T.Of(0.9995)), margin);
        if (uncovered != 0)
        {
            margin = T.Select(T.Mask(uncovered), T.Min(T.Of(1.6), margin * T.Of(1.25)), margin);
            verdicts.Record(uncovered, Cause.Uncovered, stiffness);
            verdicts.Record(uncovered & T.Where(stiffness > limit * T.Of(1e6)), Cause.Ruined, stiffness);
            verdicts.Record(uncovered & ~T.Where(stiffness >= default(T)), Cause.BadBound, stiffness);
        }

        return uncovered;
    }
}
