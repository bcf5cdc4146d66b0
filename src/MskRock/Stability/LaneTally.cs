namespace MskRock.Stability;

/// <summary>Counts the work on each lane of a batch.</summary>
internal struct LaneTally<T>
    where T : unmanaged, ILanes<T>
{
    private T steps, retries, outerStages, innerStages, dampingStages;
    private LaneSeries s, m, slowRadius, fastRadius;

    [MethodImpl(Jit.Hot)]
    public void Count(long count, int attempted, int accepted, (T Outer, T Inner) stages, (T Outer, T Inner) radii)
    {
        T tried = T.Of(count) & T.Mask(attempted), kept = T.Mask(accepted), taken = T.Of(count) & kept;
        outerStages += stages.Outer * tried;
        innerStages += stages.Outer * stages.Inner * tried;
        dampingStages += stages.Inner * tried;
        steps += taken;
        s.Add(stages.Outer & kept, taken);
        m.Add(stages.Inner & kept, taken);
        slowRadius.Add(radii.Outer & kept, taken);
        fastRadius.Add(radii.Inner & kept, taken);
    }

    public void CountRetry(int lanes) => retries += T.Of(1) & T.Mask(lanes);

    /// <summary>Adds one lane after another, so that sums do not depend on the width.</summary>
    [MethodImpl(Jit.Hot)]
    public Tally AddTo(Tally total, int lanes, Scheme scheme, (T Outer, T Inner) forRadii, int disproved, T stepsNearEvents)
    {
        T outer = outerStages + forRadii.Outer;
        T inStages = scheme.TakesInnerStages ? innerStages + (dampingStages * T.Of(scheme.DampingCalls)) : outerStages;
        T inner = scheme.IsMultirate ? inStages + forRadii.Inner : outer;
        (inner, outer) = (scheme.Shape.Fast is null ? default : inner, scheme.Shape.Slow is null ? default : outer);
        foreach (int lane in LaneSet.Each(lanes))
        {
            total += new Tally(
                CountOf(ref steps, lane),
                CountOf(ref retries, lane),
                CountOf(ref inner, lane),
                CountOf(ref outer, lane),
                (disproved >> lane) & 1,
                s.Of(lane),
                m.Of(lane),
                slowRadius.Of(lane),
                fastRadius.Of(lane))
            {
                StepsNearEvents = CountOf(ref stepsNearEvents, lane),
            };
        }

        return total;
    }

    [MethodImpl(Jit.Inline)]
    private static long CountOf(ref T counts, int lane) => double.ConvertToIntegerNative<long>(LaneSet.At(ref counts, lane));

    private struct LaneSeries
    {
        private T sum, largest;

        [MethodImpl(Jit.Inline)]
        public void Add(T value, T times) => (sum, largest) = (sum + (value * times), T.Max(largest, value));

        [MethodImpl(Jit.Inline)]
        public Series Of(int lane) => new(LaneSet.At(ref sum, lane), LaneSet.At(ref largest, lane));
    }
}
