using MskRock.CompilerServices;
using MskRock.Runs;
using MskRock.Simd;

namespace MskRock.Stiffness;

/// <summary>The drifts that decide a scheme's stages.</summary>
/// <param name="Outer">What the outer stages must cover: Slow, or in a single-rate scheme the whole drift.</param>
/// <param name="Inner">What the inner stages must cover: Fast.</param>
/// <param name="Averaged">Makes the averaged force, which is seldom needed.</param>
internal sealed record DriftSet(Drift Outer, Drift? Inner, Func<AveragedDrift>? Averaged)
{
    public static DriftSet Of<TKernel, T>(TKernel kernel, Scheme scheme, StepPlan plan)
        where TKernel : struct, IKernel
        where T : unmanaged, ILanes<T>
    {
        Drift? fast = scheme.Shape.Fast is null ? null : new FastDrift<TKernel, T>(kernel, scheme);
        Drift? slow = scheme.Shape.Slow is null ? null : new SlowDrift<TKernel>(kernel, scheme);
        return (fast, slow) switch
        {
            (not null, not null) when scheme.IsMultirate => new(slow, fast, () => new AveragedDrift<TKernel, T>(kernel, scheme, plan, T.Count)),
            (not null, not null) => new(new TotalDrift<T>(slow, fast), null, null),
            _ => new(fast ?? slow ?? new NoDrift(scheme), null, null),
        };
    }

    private sealed class NoDrift(Scheme scheme) : Drift(scheme.All, new DriftShape { HasConstantJacobian = true })
    {
        public override void Evaluate(double t, ReadOnlySpan<double> x, Span<double> force) => force.Clear();
    }
}
