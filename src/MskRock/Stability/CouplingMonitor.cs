namespace MskRock.Stability;

/// <summary>
/// Watches the averaged force in the lanes where Slow's own eigenvalues may mislead. With x' = −λ(x − y) fast and y' = −k·x
/// slow, Slow has radius zero, yet the outer stages must cover k. An estimate costs outer stages, so it is made only on evidence.
/// </summary>
internal sealed class CouplingMonitor<T>(LaneKernel<T> kernel, Workspace<T> workspace, StageSelector<T> stages)
    where T : unmanaged, ILanes<T>
{
    // Slow's secant is evidence if it is steeper than this multiple of Slow's radius, and than a slope that any step can take.
    private const double Explained = 2, HarmlessSlope = 0.1;

    // Fast alone gives the averaged force up to a third of what the outer stages cover. More than this share is the coupling's.
    private const double NotableShare = 0.5;

    // Growth is watched from half the rate at which it would be cause to redo a step.
    private const double NotableGrowth = 0.5;
    private AveragedDrift<T>? drift;
    private T fastEvaluations;
    private int started;

    /// <summary>Null until there has been cause to look.</summary>
    public DriftMonitor<T>? Monitor { get; private set; }

    public int Watched { get; private set; }

    public T Radius
    {
        [MethodImpl(Jit.Inline)]
        get => Monitor is null ? default : Monitor.Radius & T.Mask(Watched);
    }

    public T SlowEvaluations => Monitor?.Evaluations ?? default;

    public T FastEvaluations => fastEvaluations;

    public void Reset()
    {
        (fastEvaluations, Watched, started) = (default, 0, 0);
        Monitor?.Restore();
    }

    /// <summary>Looks where Slow reacted to the last steps far more than its radius explains, and in the <paramref name="doubtful"/> lanes.</summary>
    [MethodImpl(Jit.Hot)]
    public void Advance(double t, double h, ReadOnlySpan<T> x, DriftMonitor<T> slow, int lanes, int doubtful)
    {
        T explained = T.Min(stages.OuterLimit, T.Max(T.Of(HarmlessSlope), T.Of(Explained * h) * slow.Radius));
        int suspect = T.Where((T.Of(h * h) * slow.Secant.Force > explained * explained * slow.Secant.State) & (slow.Secant.State > default(T)));
        if ((lanes & (suspect | doubtful | Watched)) is not 0 and int examined)
        {
            Examine(t, h, x, slow, examined, doubtful);
        }
    }

    /// <summary>Forgets the estimate at a state that the lanes have left.</summary>
    public void Restart(double t, double h, ReadOnlySpan<T> x, DriftMonitor<T> slow, int lanes)
    {
        started &= ~lanes;
        if ((lanes & Watched) != 0)
        {
            Examine(t, h, x, slow, lanes & Watched, 0);
        }
    }

    private void Examine(double t, double h, ReadOnlySpan<T> x, DriftMonitor<T> slow, int lanes, int doubtful)
    {
        drift ??= new AveragedDrift<T>(kernel, stages);
        Monitor ??= new DriftMonitor<T>(drift, kernel, workspace);
        drift.StepSize = h;
        T before = Monitor.Evaluations;
        if ((lanes & started) != 0)
        {
            Monitor.Estimate(t, h, x, lanes & started);
        }

        if ((lanes & ~started) != 0)
        {
            Monitor.Start(t, h, x, lanes & ~started, DriftMonitor<T>.FewIterations);
        }

        // An evaluation damps its zero noise too.
        T calls = kernel.Scheme.TakesInnerStages ? stages.Inner * T.Of(1 + kernel.Scheme.DampingCalls) : T.Of(1);
        fastEvaluations += (Monitor.Evaluations - before) * calls;

        // A watched lane has had stages added for it, so it stays watched whatever they cover.
        T stiffer = (Monitor.Radius > slow.Radius) & ((T.Of(h) * Monitor.Radius > stages.OuterLimit * T.Of(NotableShare)) | T.Mask(Watched));
        int notable = T.Where(stiffer | (T.Of(h) * Monitor.Spectrum.Real > T.Of(NotableGrowth))) | Monitor.Spectrum.Oscillating | doubtful;
        (Watched, started) = ((Watched & ~lanes) | (lanes & notable), started | lanes);
    }
}
