namespace MskRock.Stability;

/// <summary>
/// Decides for each lane whether steps stand. All get the cheap test, and have their radii renewed by age. Suspect lanes fail a block
/// outright. In a single step they get the full guards: fresh radii, and the tests for a bounce and a shock.
/// </summary>
internal sealed class StepJudge<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>A drift that would carry the state this many times its peak in a step is beyond any stages, and its slope may overflow unseen.</summary>
    public const double Ruinous = 1e15;

    // A bounce and a shock can both come from a true discontinuity, which no step resolves. So their tests give way at some depth.
    private const int MostBounceHalvings = 20, MostShockHalvings = 44;

    // Up to this τ·ρ, a step resolves the transient that follows a shock.
    private const double ResolvesShock = 2;
    private readonly LaneKernel<T> kernel;
    private readonly Workspace<T> workspace;
    private readonly Rejections rejections;
    private readonly MotionGauge<T> gauge;
    private readonly BounceJudge<T> bounces;
    private readonly GrowthWatch<T>? growth;
    private Ramp<T> ramp;
    private T[] savedPeaks = [];
    private int moved;

    public StepJudge(LaneKernel<T> kernel, StageSelector<T> stages, Rejections rejections, double longestStep)
    {
        (this.kernel, this.rejections, workspace) = (kernel, rejections, new(kernel.Scheme, kernel.Plan));
        Radii = new(kernel, workspace, stages, rejections);
        (gauge, bounces) = (new(workspace, longestStep), new(Radii, workspace));
        growth = GrowthTrial<T>.IsNeeded(kernel.Scheme) && !kernel.Scheme.HasChosenGrid ? new(kernel, workspace) : null;
    }

    public RadiusGuard<T> Radii { get; }

    /// <summary>The lanes that are not yet ready for a step this long.</summary>
    public int TooLong(double h) => ramp.TooLong(h);

    /// <summary>Remembers the estimates at a start that all paths share, for <see cref="Reset"/> to return to.</summary>
    public void Save()
    {
        Radii.Save();
        savedPeaks = workspace.Peaks.ToArray();
    }

    /// <inheritdoc cref="StepPolicy{T}.Reset"/>
    [MethodImpl(Jit.Hot)]
    public void Reset(ReadOnlySpan<T> x, bool isWholePath)
    {
        Radii.Reset();
        workspace.Peaks.Clear();
        savedPeaks.CopyTo(workspace.Peaks);
        workspace.Reach(x);
        growth?.Reset(isWholePath);
    }

    /// <summary>Treats the state, at which the radii have been estimated, as a cold start.</summary>
    [MethodImpl(Jit.Hot)]
    public void Open(double h, int lanes)
    {
        ramp.Open(Radii.TotalRadius, lanes);
        gauge.Restart(Radii.TotalForce(), h, lanes);
    }

    /// <summary>Returns the lanes to redo. The <paramref name="wary"/> ones get the full guards whatever the cheap test says.</summary>
    [MethodImpl(Jit.Hot)]
    public int Judge(in Trail<T> trail, int lanes, int wary, bool radiiAreDue)
    {
        Stretch steps = trail.Steps;
        int suspect = lanes & gauge.Measure(trail, T.Of(steps.StepSize) * Radii.TotalRadius), rejected = lanes & gauge.Ruined;
        if (rejected != 0)
        {
            rejections.Blame(rejected, Cause.NotFinite, trail.End);
        }

        rejected |= steps.Steps > 1 ? suspect : 0;
        moved = lanes & ~rejected;
        if (moved == 0)
        {
            return rejected;
        }

        int due = radiiAreDue ? moved : moved & (suspect | wary);
        rejected |= Radii.Judge(steps, trail.Start, trail.End, moved, due);
        rejected |= rejected == lanes ? 0 : Undefined(trail, lanes & ~rejected);
        int stalled = (due & ~rejected) == 0 ? 0 : due & ~rejected & bounces.Stalled(trail);
        suspect |= (due & ~rejected & ~suspect & ~wary & gauge.Growing) is not 0 and int grown ? bounces.RanAway(trail, grown) : 0;
        if (steps.Steps > 1)
        {
            rejected |= stalled | suspect;
        }
        else if ((lanes & (suspect | wary | stalled) & ~rejected) is not 0 and int doubted)
        {
            rejected |= JudgeMotion(trail, doubted, stalled, wary);
        }

        gauge.Accept(trail, lanes & ~rejected);
        ramp.Grow(steps.Steps * steps.StepSize, gauge.Building, lanes & ~rejected);
        if (growth is not null && trail.EndsAGridStep && growth.Judge(trail, gauge.UsualKinks, lanes & ~rejected) is not 0 and int amplified)
        {
            rejections.Record(amplified, Cause.Amplified, default(T));
            rejected |= amplified;
        }

        return rejected;
    }

    /// <summary>Returns the lanes that were just rejected to the start of their steps.</summary>
    public void Rewind(double t, double h, ReadOnlySpan<T> x, int lanes)
    {
        if ((lanes & moved) != 0)
        {
            Radii.Restart(t, h, x, lanes & moved, isRewind: true);
        }
    }

    // A run closes in on a shock, and ramps up from there as it did at the start.
    private int JudgeMotion(in Trail<T> trail, int lanes, int stalled, int wary)
    {
        T h = T.Of(trail.Steps.StepSize), radius = Radii.TotalRadius;
        int shocked = lanes & gauge.Shocked;
        int sudden = trail.Halvings < MostShockHalvings ? shocked & T.Where(h * radius > T.Of(ResolvesShock)) : 0;
        int bounced = trail.Halvings < MostBounceHalvings && sudden != lanes ? bounces.Bounced(trail, lanes & ~sudden, stalled) : 0;

        // The wall is still there for the next step, so stay short until the state has settled against it.
        ramp.Shorten(h * T.Of(0.5), bounced);
        ramp.Shorten(T.Max(h, T.Of(1) / radius), trail.Halvings > 0 ? shocked & wary & ~sudden & ~bounced : 0);
        rejections.Record(sudden | bounced, Cause.Sudden, h);
        return sudden | bounced;
    }

    // The lanes whose steps end where a term is ruinous, or NaN, as a bare √x is below zero.
    [MethodImpl(Jit.Hot)]
    private int Undefined(in Trail<T> trail, int lanes)
    {
        double most = trail.Halvings < MostBounceHalvings ? Ruinous / trail.Steps.StepSize : double.PositiveInfinity;
        int undefined = lanes & ~T.Where(T.Sqrt(Radii.DriftChange) < T.Of(most));
        if (undefined != 0)
        {
            rejections.Blame(undefined, Cause.Undefined, Radii.TotalForce());
            rejections.Record(undefined & T.Where(Radii.DriftChange > default(T)), Cause.Ruined, Radii.DriftChange);
        }

        ReadOnlySpan<T> dW = trail.Increments[^kernel.Scheme.Shape.NoiseDimension..];
        return undefined | rejections.BlameNoise(kernel, trail.Steps.EndTime, trail.End, dW, workspace.Response, lanes & ~undefined);
    }
}
