using System.Runtime.CompilerServices;
using MskRock.Runs;
using MskRock.Simd;
using MskRock.Stiffness;

namespace MskRock.Paths;

/// <summary>The work done on some paths. <see cref="Statistics"/> is its public face.</summary>
internal readonly record struct Tally(
    long Steps,
    long RetriedSteps,
    long FastEvaluations,
    long SlowEvaluations,
    long PathsWithLowBound,
    Series Stages,
    Series InnerStages,
    Series SlowRadius,
    Series FastRadius)
{
    public static Tally operator +(in Tally left, in Tally right) => new(
        left.Steps + right.Steps,
        left.RetriedSteps + right.RetriedSteps,
        left.FastEvaluations + right.FastEvaluations,
        left.SlowEvaluations + right.SlowEvaluations,
        left.PathsWithLowBound + right.PathsWithLowBound,
        left.Stages + right.Stages,
        left.InnerStages + right.InnerStages,
        left.SlowRadius + right.SlowRadius,
        left.FastRadius + right.FastRadius);
}

/// <summary>A quantity over the accepted steps.</summary>
internal readonly record struct Series(double Sum, double Largest)
{
    public static Series operator +(Series left, Series right) => new(left.Sum + right.Sum, Math.Max(left.Largest, right.Largest));
}

/// <summary>Counts the work on each lane of a batch.</summary>
internal struct LaneTally<T>
    where T : unmanaged, ILanes<T>
{
    private T steps, retries, outerStages, innerStages, dampingStages;
    private LaneSeries s, m, slowRadius, fastRadius;

    [MethodImpl(Jit.Hot)]
    public void Count(T attempted, T accepted, StageSelector<T> stages, StiffnessGuard<T> guard)
    {
        outerStages += stages.Outer & attempted;
        innerStages += (stages.Outer * stages.Inner) & attempted;
        dampingStages += stages.Inner & attempted;
        steps += T.Of(1) & accepted;
        s.Add(stages.Outer & accepted);
        m.Add(stages.Inner & accepted);
        slowRadius.Add(guard.OuterRadius & accepted);
        fastRadius.Add(guard.InnerRadius & accepted);
    }

    public void CountRetry(T lanes) => retries += T.Of(1) & lanes;

    [MethodImpl(Jit.Hot)]
    public Tally Of(int lane, Scheme scheme, StiffnessGuard<T> guard)
    {
        T outer = outerStages + guard.OuterEvaluations;
        T inner = scheme.IsMultirate ? innerStages + (dampingStages * T.Of(scheme.DampingCalls)) + guard.InnerEvaluations : outer;
        return new Tally(
            (long)LaneSet.At(ref steps, lane),
            (long)LaneSet.At(ref retries, lane),
            scheme.Shape.Fast is null ? 0 : (long)LaneSet.At(ref inner, lane),
            scheme.Shape.Slow is null ? 0 : (long)LaneSet.At(ref outer, lane),
            (guard.Disproved >> lane) & 1,
            s.Of(lane),
            m.Of(lane),
            slowRadius.Of(lane),
            fastRadius.Of(lane));
    }

    private struct LaneSeries
    {
        private T sum, largest;

        [MethodImpl(Jit.Inline)]
        public void Add(T value) => (sum, largest) = (sum + value, T.Max(largest, value));

        public Series Of(int lane) => new(LaneSet.At(ref sum, lane), LaneSet.At(ref largest, lane));
    }
}
