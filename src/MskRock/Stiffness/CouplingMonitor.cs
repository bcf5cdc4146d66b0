using System.Runtime.CompilerServices;
using MskRock.Runs;
using MskRock.Simd;

namespace MskRock.Stiffness;

/// <summary>
/// Watches the averaged force in the lanes where Slow's own eigenvalues may mislead. With x' = −λ(x − y) fast and y' = −k·x
/// slow, Slow has radius zero, yet the outer stages must cover k. An estimate costs outer stages, so it is made only on evidence.
/// </summary>
internal sealed class CouplingMonitor<T>(Func<AveragedDrift> createDrift, IterationScratch scratch, StageSelector<T> stages)
    where T : unmanaged, ILanes<T>
{
    private AveragedDrift? drift;
    private T audited, auditedStep, fastEvaluations;

    /// <summary>Null until there has been cause to look.</summary>
    public DriftMonitor<T>? Monitor { get; private set; }

    public int Watched { get; private set; }

    public T Radius => Monitor is null ? default : Monitor.Radius & T.Mask(Watched);

    public T SlowEvaluations => Monitor?.Evaluations ?? default;

    public T FastEvaluations => fastEvaluations;

    public void Reset()
    {
        (audited, auditedStep, fastEvaluations, Watched) = (default, default, default, 0);
        Monitor?.Restore();
    }

    /// <summary>Looks where Slow reacted to the last step far more than its radius explains, and in the <paramref name="doubtful"/> lanes.</summary>
    [MethodImpl(Jit.Hot)]
    public void Advance(double t, double h, ReadOnlySpan<T> x, DriftMonitor<T> slow, int lanes, int doubtful)
    {
        (T dfdf, T dxdx) = (slow.Secant.Force, slow.Secant.State);
        T reaction = T.Of(h * h) * dfdf, explained = T.Max(T.Of(0.1), T.Of(2 * h) * slow.Radius);
        T threatening = reaction > stages.OuterLimit * stages.OuterLimit * dxdx;

        // An all-clear holds until the reaction or the step has grown, and fades while the stages look too few.
        audited = T.Select(threatening & T.Mask(lanes), audited * T.Of(0.9), audited);
        T news = (dfdf > audited) | (T.Of(h) > auditedStep);
        int suspect = lanes & T.Where((threatening | (reaction > explained * explained * dxdx)) & news & (dxdx > default(T)));
        int examined = lanes & (suspect | doubtful | Watched);
        if (examined != 0)
        {
            audited = T.Select(T.Mask(suspect), dfdf * T.Of(16), audited);
            auditedStep = T.Select(T.Mask(suspect), T.Max(auditedStep, T.Of(1.5 * h)), auditedStep);
            Examine(t, h, x, slow, examined, cold: examined & ~Watched, doubtful);
        }
    }

    public void Rewind(double t, double h, ReadOnlySpan<T> x, DriftMonitor<T> slow, int lanes)
    {
        audited &= T.Mask(~lanes);
        if ((lanes & Watched) != 0)
        {
            Examine(t, h, x, slow, lanes & Watched, lanes & Watched, 0);
        }
    }

    private void Examine(double t, double h, ReadOnlySpan<T> x, DriftMonitor<T> slow, int lanes, int cold, int doubtful)
    {
        drift ??= createDrift();
        Monitor ??= new DriftMonitor<T>(drift, scratch);
        drift.StepSize = h;
        (T s, T m, T before) = (stages.Outer, stages.Inner, Monitor.Evaluations);
        for (int lane = 0; lane < T.Count; lane++)
        {
            drift.SetStages(lane, (int)LaneSet.At(ref s, lane), (int)LaneSet.At(ref m, lane));
        }

        if (cold != 0)
        {
            Monitor.Start(t, h, x, cold, mostIterations: 6);
        }

        if (cold != lanes)
        {
            Monitor.Estimate(t, h, x, lanes & ~cold, warm: true);
        }

        fastEvaluations += (Monitor.Evaluations - before) * m * T.Of(drift.FastCallsPerStage);

        // Fast alone gives the averaged force up to a third of what the outer stages cover. A watched lane has had stages
        // added for it, so it stays watched whatever they cover.
        T stiffness = T.Of(h) * Monitor.Radius;
        T stiffer = (Monitor.Radius > slow.Radius) & ((stiffness > stages.OuterLimit * T.Of(0.5)) | T.Mask(Watched));
        int notable = T.Where(stiffer | (T.Of(h) * Monitor.Spectrum.Real > T.Of(0.5))) | Monitor.Spectrum.Oscillating | doubtful;
        Watched = (Watched & ~lanes) | (lanes & notable);
    }
}
