using MskRock.CompilerServices;
using MskRock.Runs;
using MskRock.Simd;

namespace MskRock.Stiffness;

/// <summary>
/// The averaged force f_η, which is what the outer stages really integrate. Where the two terms do not commute it can be
/// stiffer than Slow, or oscillate when neither term does.
/// </summary>
internal abstract class AveragedDrift(Scheme scheme) : Drift(scheme.All, new DriftShape())
{
    /// <summary>Multiples of m that one evaluation calls Fast: the step damps its zero noise too.</summary>
    public int FastCallsPerStage { get; } = 1 + scheme.DampingCalls;

    public double StepSize { get; set; }

    public abstract void SetStages(int lane, int s, int m);
}

/// <summary>Gets f_η from a step with one outer stage and no noise.</summary>
internal sealed class AveragedDrift<TKernel, T>(TKernel kernel, Scheme scheme, StepPlan stepPlan, int width) : AveragedDrift(scheme)
    where TKernel : struct, IKernel
    where T : unmanaged, ILanes<T>
{
    private readonly StepPlan plan = scheme.CreatePlan(width, 2, sharing: stepPlan);
    private readonly LaneBuffer kicks = new(scheme.Shape.Dimension, width);
    private readonly LaneBuffer noNoise = new(scheme.Shape.NoiseDimension, width);

    public override void SetStages(int lane, int s, int m) => plan.SetStages<T>(1 << lane, s, m, eulerOutside: true);

    public override void Evaluate(double t, ReadOnlySpan<double> x, Span<double> force)
    {
        kernel.Advance(plan, t, StepSize, 1, x, noNoise.Flat, force, kicks.Flat);
        for (int i = 0; i < force.Length; i++)
        {
            force[i] = (force[i] - x[i]) / StepSize;
        }
    }
}
