namespace MskRock.Events;

/// <summary>
/// Follows each event's level along the paths. A level is rough if noise enters it directly, and else smooth. Steps are shortened where a
/// smooth one could reach zero. That is judged from the past alone: a step whose length depends on its own noise would bias the path.
/// </summary>
internal sealed class Conditions<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>A smooth level's crossing is located to a billionth of a step.</summary>
    public const int SmoothHalvings = 30;

    // A handler acts at the end of the step in which a rough level crossed. So many halvings make that a thirtieth of a step late.
    private const int RoughHalvings = 4;

    // A step's variance stays below the squared level over this: 3.7 standard deviations, and 2 for a rough level, which is never missed.
    private const double Caution = 14, RoughCaution = 4;

    // A rough level that a firing leaves at its threshold crosses it again and again. For so many steps, none is shortened for that.
    private const double StepsAtAThreshold = 4;

    // The weight of the latest step in a level's running rate.
    private const double Attention = 0.25;
    private readonly LaneKernel<T> kernel;
    private readonly EventShape[] events;
    private readonly double caution;

    // A rate is a squared change in a unit of time: as seen along the path, or as the undamped noise would make it.
    private readonly T[] levels, seenRates, noiseRates, nextLevels, nextRates, fresh, atThresholdUntil;

    // A wall is an event whose last firing moved its level.
    private readonly int[] armed, walls, startsAtThreshold;

    public Conditions(LaneKernel<T> kernel, Run run)
    {
        (this.kernel, events, caution) = (kernel, run.Shape.Events, Math.ScaleB(1, run.Care));
        Crossings = run.Shape.NoiseDimension == 0 || events.All(each => each.IsOnTimeAlone) ? null : new(kernel, run);
        int count = events.Length;
        (levels, seenRates, noiseRates, atThresholdUntil) = (new T[count], new T[count], new T[count], new T[count]);
        (nextLevels, nextRates, fresh) = (new T[count], new T[count], new T[count]);
        (armed, walls, startsAtThreshold) = (new int[count], new int[count], new int[count]);
    }

    /// <summary>Null if no level can be rough.</summary>
    public Crossings<T>? Crossings { get; }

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

    [MethodImpl(Jit.Inline)]
    public int Rough(int index) => T.Where(noiseRates[index] > default(T));

    /// <summary>A rough level that starts on its threshold crosses it at once, whenever the steps first see that.</summary>
    public bool CrossesAtOnce(int index, int lane) => LaneSet.Has(startsAtThreshold[index], lane) && !events[index].HasDelay;

    public double Level(int index, int lane) => LaneSet.At(ref levels[index], lane);

    public int Holding(int index) => T.Where(levels[index] >= default(T));

    public void Reset(double t, ReadOnlySpan<T> x, int lanes)
    {
        Look(t, x, lanes);
        for (int e = 0; e < events.Length; e++)
        {
            (seenRates[e], noiseRates[e], armed[e]) = (default, default, events[e].FiresAtStart ? -1 : ~Holding(e));
            (atThresholdUntil[e], startsAtThreshold[e]) = (T.Of(double.NegativeInfinity), 0);
        }
    }

    /// <summary>Takes the levels after a jump in the state or a breakpoint, which says nothing of their rates.</summary>
    public void Look(double t, ReadOnlySpan<T> x, int lanes)
    {
        kernel.Conditions(t, x, fresh, lanes);
        Copy(fresh, levels, lanes);
    }

    /// <summary>Whether a handler that found a level at <paramref name="before"/> has put it back to within a width of its threshold, as a wall does.</summary>
    public bool IsReflected(int index, int lane, double before, double width) =>
        Level(index, lane) is var after && after < before && after > -width - (2 * before);

    /// <summary>Notes a firing, and says whether the number of such firings has a limit as the steps shrink.</summary>
    public bool Departs(int index, int lane, double before, double t, double gridStep)
    {
        double width = Math.Sqrt(LaneSet.At(ref noiseRates[index], lane) * gridStep);
        bool stays = LaneSet.Has(Rough(index), lane) && (Level(index, lane) == before || IsReflected(index, lane, before, width));
        LaneSet.At(ref atThresholdUntil[index], lane) = stays ? t + (StepsAtAThreshold * gridStep) : double.NegativeInfinity;
        walls[index] = Level(index, lane) == before ? walls[index] & ~(1 << lane) : walls[index] | (1 << lane);
        return !stays;
    }

    [MethodImpl(Jit.Hot)]
    public void MeasureNoise(in Stretch next, ReadOnlySpan<T> x, int lanes)
    {
        if (Crossings is null || lanes == 0)
        {
            return;
        }

        Crossings.Roughness.Survey(next.Time, next.StepSize, x, noiseRates, lanes);
        Crossings.Forget(lanes);
        for (int e = 0; e < events.Length; e++)
        {
            seenRates[e] = T.Select(T.Mask(lanes) & (seenRates[e] <= default(T)), noiseRates[e], seenRates[e]);
            startsAtThreshold[e] |= next.From == 0 ? lanes & Rough(e) & T.Where(levels[e] * levels[e] <= default(T)) : 0;
        }
    }

    /// <summary>The lanes in which a level could reach zero in the time that these steps take.</summary>
    public int Near(double t, double duration, int halvings) => Near(levels, seenRates, t, duration, halvings);

    /// <summary>Goes through steps that the guards have accepted. Returns the lanes that must take them again, shorter.</summary>
    /// <param name="trail">The steps.</param>
    /// <param name="lanes">The lanes that took them.</param>
    /// <param name="areAllSound">Whether the conditions may read the other lanes too, which saves a copy of each state.</param>
    [MethodImpl(Jit.Hot)]
    public int Follow(in Trail<T> trail, int lanes, bool areAllSound)
    {
        (Stretch steps, int size, int again, int going) = (trail.Steps, trail.Start.Length, 0, lanes);
        for (int e = 0; e < events.Length; e++)
        {
            // Noise takes a level that is exactly zero below that at once.
            (nextLevels[e], nextRates[e]) = (levels[e], seenRates[e]);
            armed[e] |= lanes & Rough(e) & T.Where(T.Abs(levels[e]) <= default(T));
        }

        for (int k = 0; k < steps.Steps && going != 0; k++)
        {
            Stretch step = steps.Part(k, 1);
            kernel.Conditions(kernel.Clamped(step.EndTime), trail.States.Slice(k * size, size), fresh, areAllSound ? LaneSet.First(T.Count) : going);
            for (int e = 0; e < events.Length; e++)
            {
                // Inside a block, only a path that stops can heed a crossing.
                int holding = T.Where(fresh[e] >= default(T)), crossed = Crossings is null ? 0 : Cross(e, trail, k, step, going & armed[e], holding);
                again |= going & (steps.Steps > 1 ? (events[e].Stops ? ~(holding ^ armed[e]) & ~crossed : ~(holding ^ armed[e]) | crossed)
                    : trail.Halvings < SmoothHalvings ? holding & armed[e] & ~crossed & ~AtThreshold(e, step.Time) : 0);
                T move = fresh[e] - nextLevels[e], rate = move * move * T.Of(1 / steps.StepSize);
                nextRates[e] = (nextRates[e] + (T.Of(Attention) * (rate - nextRates[e]))) & (rate > default(T)) & (rate <= T.Of(double.MaxValue));
                nextLevels[e] = fresh[e];
            }

            going &= ~again & ~(Crossings?.Found ?? 0);
            again |= k + 1 < steps.Steps ? going & Near(nextLevels, nextRates, step.EndTime, steps.StepSize, 0) : 0;
            going &= ~again;
        }

        again = again != 0 && steps.Steps == 1 && steps.Halves() is null ? 0 : again;
        Crossings?.Found &= ~again;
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

    [MethodImpl(Jit.Inline)]
    private int AtThreshold(int e, double t) => Rough(e) & T.Where(T.Of(t) < atThresholdUntil[e]);

    // The armed lanes in which noise took a level to zero in step k. Mere recrossings count only at the steps' ends.
    [MethodImpl(Jit.Inline)]
    private int Cross(int e, in Trail<T> trail, int k, in Stretch step, int lanes, int holding)
    {
        int atThreshold = AtThreshold(e, step.Time);
        lanes &= ~atThreshold | walls[e];
        lanes = (events[e].IsOnTimeAlone || (trail.Steps.Steps > 1 && !events[e].Stops) ? 0 : lanes & holding)
            | Crossings!.Suspects(e, step, nextLevels[e], fresh[e], T.Max(nextRates[e], noiseRates[e]), lanes & ~holding & Rough(e));
        return lanes == 0 ? 0 : Crossings.Find(e, trail, k, (nextLevels[e], fresh[e], nextRates[e]), ref noiseRates[e], lanes, atThreshold);
    }

    // A smooth level is also followed on its way out, or a short excursion, such as a ball's last bounces, would pass unseen.
    [MethodImpl(Jit.Hot)]
    private int Near(T[] at, T[] rates, double t, double duration, int halvings)
    {
        int near = 0;
        for (int e = 0; e < events.Length; e++)
        {
            int rough = Rough(e), smooth = events[e].IsOnTimeAlone || halvings >= SmoothHalvings ? 0 : LaneSet.First(T.Count) & ~rough;
            rough &= events[e] is { HasHandler: true, Stops: false } && halvings < RoughHalvings ? armed[e] & ~AtThreshold(e, t) : 0;
            if ((smooth | rough) != 0)
            {
                T square = at[e] * at[e], variance = T.Of(caution * duration) * rates[e];
                near |= (smooth & T.Where(square < T.Of(Caution) * variance)) | (rough & T.Where(square < T.Of(RoughCaution) * variance));
            }
        }

        return near;
    }
}
