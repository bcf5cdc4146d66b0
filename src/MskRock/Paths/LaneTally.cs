using System.Runtime.CompilerServices;
using MskRock.Guards;
using MskRock.Runs;
using MskRock.Simd;

namespace MskRock.Paths;

/// <summary>Counts the work on each lane of a batch.</summary>
internal struct LaneTally<T>
    where T : unmanaged, ILanes<T>
{
    private T steps, retries, outerStages, innerStages, dampingStages;
    private LaneSeries s, m, slowRadius, fastRadius;

    [MethodImpl(Jit.Hot)]
    public void Count(long count, int attempted, int accepted, StageSelector<T> stages, RadiusGuard<T> radii)
    {
        T tried = T.Of(count) & T.Mask(attempted), kept = T.Mask(accepted), taken = T.Of(count) & kept;
        outerStages += stages.Outer * tried;
        innerStages += stages.Outer * stages.Inner * tried;
        dampingStages += stages.Inner * tried;
        steps += taken;
        s.Add(stages.Outer & kept, taken);
        m.Add(stages.Inner & kept, taken);
        slowRadius.Add(radii.OuterRadius & kept, taken);
        fastRadius.Add(radii.InnerRadius & kept, taken);
    }

    public void CountRetry(int lanes) => retries += T.Of(1) & T.Mask(lanes);

    [MethodImpl(Jit.Hot)]
    public Tally Of(int lane, Scheme scheme, RadiusGuard<T> radii)
    {
        T outer = outerStages + radii.OuterEvaluations;
        T inStages = scheme.TakesInnerStages ? innerStages + (dampingStages * T.Of(scheme.DampingCalls)) : outerStages;
        T inner = scheme.IsMultirate ? inStages + radii.InnerEvaluations : outer;
        return new Tally(
            (long)LaneSet.At(ref steps, lane),
            (long)LaneSet.At(ref retries, lane),
            scheme.Shape.Fast is null ? 0 : (long)LaneSet.At(ref inner, lane),
            scheme.Shape.Slow is null ? 0 : (long)LaneSet.At(ref outer, lane),
            (radii.Disproved >> lane) & 1,
            s.Of(lane),
            m.Of(lane),
            slowRadius.Of(lane),
            fastRadius.Of(lane));
    }

    private struct LaneSeries
    {
        private T sum, largest;

        [MethodImpl(Jit.Inline)]
        public void Add(T value, T times) => (sum, largest) = (sum + (value * times), T.Max(largest, value));

        public Series Of(int lane) => new(LaneSet.At(ref sum, lane), LaneSet.At(ref largest, lane));
    }
}
