namespace MskRock.Events;

/// <summary>
/// Follows each event's level along the paths, and has steps shortened wherever one could reach zero. That is judged from the past alone:
/// a step whose length depends on its own noise would bias the path. A level is rough if noise enters it directly, and else smooth.
/// </summary>
internal sealed class Conditions<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>A smooth level's crossing is located to a billionth of a step.</summary>
    public const int SmoothHalvings = 30;

    // Each halving near a rough level costs about ten steps. After this many, under 1 % is left of the bias from unseen crossings.
    private const int RoughHalvings = 14;

    // A step's variance stays below the squared level over this: 3.7 standard deviations, and 2.6 in the grid that checks it.
    private const double Caution = 14;

    // The weight of the latest step in a level's running rate.
    private const double Attention = 0.25;
    private readonly LaneKernel<T> kernel;
    private readonly EventShape[] events;
    private readonly Roughness<T>? roughness;
    private readonly double caution;

    // A rate is a squared change in a unit of time: as seen along the path, or as the undamped noise would make it.
    private readonly T[] levels, seenRates, noiseRates, nextLevels, nextRates, fresh;
    private readonly int[] armed, rough;

    public Conditions(LaneKernel<T> kernel, Run run)
    {
        (this.kernel, events, caution) = (kernel, run.Shape.Events, Math.ScaleB(Caution, run.Care));
        roughness = run.Shape.NoiseDimension == 0 || run.IsNoiseless ? null : new(kernel, run.Shape);
        int count = events.Length;
        (levels, seenRates, noiseRates) = (new T[count], new T[count], new T[count]);
        (nextLevels, nextRates, fresh, armed, rough) = (new T[count], new T[count], new T[count], new int[count], new int[count]);
    }

    /// <summary>The lanes in which some condition has begun or ceased to hold.</summary>
    public int Changed
    {
        [MethodImpl(Jit.Hot)]
        get
        {
            int changed = 0;
            for (int e = 0; e < events.Length; e++)
            {
                changed |= ~(Holding(e) ^ armed[e]);
            }

            return changed;
        }
    }

    /// <summary>The lanes in which an event is triggered as soon as its condition holds.</summary>
    public ref int Armed(int index) => ref armed[index];

    public int Rough(int index) => rough[index];

    public double Level(int index, int lane) => LaneSet.At(ref levels[index], lane);

    public int Holding(int index) => T.Where(levels[index] >= default(T));

    public void Reset(double t, ReadOnlySpan<T> x, int lanes)
    {
        Look(t, x, lanes);
        for (int e = 0; e < events.Length; e++)
        {
            (seenRates[e], noiseRates[e], rough[e], armed[e]) = (default, default, 0, events[e].FiresAtStart ? -1 : ~Holding(e));
        }
    }

    /// <summary>Takes the levels after a jump in the state or a breakpoint, which says nothing of their rates.</summary>
    public void Look(double t, ReadOnlySpan<T> x, int lanes)
    {
        kernel.Conditions(t, x, fresh, lanes);
        Copy(fresh, levels, lanes);
    }

    [MethodImpl(Jit.Hot)]
    public void MeasureNoise(in Stretch next, ReadOnlySpan<T> x, int lanes)
    {
        if (roughness is null || lanes == 0)
        {
            return;
        }

        kernel.Conditions(kernel.Clamped(next.Time), x, fresh, lanes);
        roughness.Measure(next.Time, next.StepSize, x, fresh, noiseRates, lanes);
        for (int e = 0; e < events.Length; e++)
        {
            rough[e] = T.Where(noiseRates[e] > default(T));
            seenRates[e] = T.Select(T.Mask(lanes) & (seenRates[e] <= default(T)), noiseRates[e], seenRates[e]);
        }
    }

    /// <summary>The lanes in which a level could reach zero within this time.</summary>
    public int Near(double duration, int halvings) => Near(levels, seenRates, duration, halvings);

    /// <summary>Goes through steps that the guards have accepted. Returns the lanes that must take them again, shorter.</summary>
    [MethodImpl(Jit.Hot)]
    public int Follow(in Trail<T> trail, int lanes)
    {
        (Stretch steps, int size, int again) = (trail.Steps, trail.Start.Length, 0);
        levels.CopyTo(nextLevels.AsSpan());
        seenRates.CopyTo(nextRates.AsSpan());
        for (int k = 0; k < steps.Steps && (lanes & ~again) != 0; k++)
        {
            kernel.Conditions(kernel.Clamped(steps.Part(k, 1).EndTime), trail.States.Slice(k * size, size), fresh, lanes & ~again);
            for (int e = 0; e < events.Length; e++)
            {
                T move = fresh[e] - nextLevels[e], rate = move * move / T.Of(steps.StepSize);
                nextRates[e] = (nextRates[e] + (T.Of(Attention) * (rate - nextRates[e]))) & (rate > default(T)) & (rate <= T.Of(double.MaxValue));
                nextLevels[e] = fresh[e];
                int holding = T.Where(fresh[e] >= default(T));
                again |= steps.Steps > 1 ? ~(holding ^ armed[e]) : holding & armed[e] & Unresolved(e, trail.Halvings);
            }

            again |= k + 1 < steps.Steps ? Near(nextLevels, nextRates, steps.StepSize, 0) : 0;
        }

        again &= (again & lanes) != 0 && steps.Steps == 1 && steps.Halves() is null ? 0 : lanes;
        Copy(nextLevels, levels, lanes & ~again);
        Copy(nextRates, seenRates, lanes & ~again);
        return again;
    }

    [MethodImpl(Jit.Inline)]
    private static void Copy(T[] from, T[] to, int lanes)
    {
        for (int e = 0; e < to.Length; e++)
        {
            to[e] = T.Select(T.Mask(lanes), from[e], to[e]);
        }
    }

    private int Unresolved(int index, int halvings) => halvings < RoughHalvings ? -1 : halvings < SmoothHalvings ? ~rough[index] : 0;

    // A smooth level is also followed on its way out, or a short excursion, such as a ball's last bounces, would pass unseen.
    [MethodImpl(Jit.Hot)]
    private int Near(T[] at, T[] rates, double duration, int halvings)
    {
        int near = 0;
        for (int e = 0; e < events.Length; e++)
        {
            // Long steps hide a fast component's jitter, and its undamped noise overstates it. Their geometric mean covers it.
            T rate = T.Max(rates[e], T.Sqrt(rates[e]) * T.Sqrt(noiseRates[e]));
            int watched = events[e].IsOnTimeAlone ? 0 : (armed[e] | ~rough[e]) & Unresolved(e, halvings);
            near |= watched & T.Where(at[e] * at[e] < T.Of(caution * duration) * rate);
        }

        return near;
    }
}
