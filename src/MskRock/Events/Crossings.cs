namespace MskRock.Events;

/// <summary>
/// Decides whether noise took a level to zero inside a step, and keeps each lane's first such crossing with its state on the threshold.
/// So no step need be short to see one. The draws depend only on the seed, the path, the event and where the step starts.
/// </summary>
internal sealed class Crossings<T>(LaneKernel<T> kernel, Run run)
    where T : unmanaged, ILanes<T>
{
    // A level is looked at closely if this many times its estimated variance could have taken it to zero, with luck of at most so much.
    private const double Margin = 4, MostLuck = 20;

    // A change of more standard deviations is the drift's, and is located by halving the step.
    private const double MostByNoise = 4;

    // A state on a threshold is beyond it by this share of the crossing's width. So many corrections may take it there.
    private const double Clearance = 1e-4;
    private const int MostCorrections = 8;
    private const ulong Spacing = 0xD1342543DE82EF95;
    private readonly PathRandom random = new(PathRandom.Purpose.Ties);
    private readonly (int Event, double Time, Crossing Crossing)[] first = new (int, double, Crossing)[T.Count];
    private readonly T[] levels = new T[run.Shape.Events.Length], relaxations = new T[run.Shape.Events.Length];
    private readonly T[] trial = new T[run.Shape.Dimension], directions = new T[run.Shape.Dimension];
    private readonly int[] measuredLanes = new int[run.Shape.Events.Length];
    private (ulong Seed, long FirstPath) paths;

    public Roughness<T> Roughness { get; } = new(kernel, run.Shape);

    /// <summary>The lanes that have a crossing.</summary>
    public int Found { get; set; }

    /// <summary>Their states on the threshold.</summary>
    public T[] Landing { get; } = new T[run.Shape.Dimension];

    public (int Event, double Time, Crossing Crossing) this[int lane] => first[lane];

    public void Reset(ulong seed, long firstPath) => (paths, Found) = ((seed, firstPath), 0);

    /// <summary>Forgets how fast the levels relax, which may have changed.</summary>
    public void Forget(int lanes)
    {
        for (int e = 0; e < relaxations.Length; e++)
        {
            (relaxations[e], measuredLanes[e]) = (relaxations[e] & T.Mask(~lanes), measuredLanes[e] & ~lanes);
        }
    }

    /// <summary>Those of some lanes in which a level that is below zero at both ends of a step may have reached it in between.</summary>
    [MethodImpl(Jit.Inline)]
    public int Suspects(int e, in Stretch step, T start, T end, T rate, int lanes)
    {
        T variance = T.Of(0.5 * Margin * step.StepSize) * rate, stiffness = T.Of(step.StepSize) * relaxations[e];
        lanes &= run.IsNoiseless ? 0 : T.Where(start * end * T.Max(T.Of(1), stiffness) < T.Of(MostLuck) * variance);
        return lanes == 0 ? 0 : Lucky(e, step, start * end / variance, lanes, T.Where(stiffness > T.Of(1)) | ~measuredLanes[e]);
    }

    /// <summary>Returns those of some lanes in which noise took a level to zero, and measures its variance in a unit of time on all of them.</summary>
    [MethodImpl(Jit.Hot)]
    public int Find(int e, in Trail<T> trail, int k, (T Start, T End, T SeenRate) level, ref T variance, int lanes, int atThreshold)
    {
        (Stretch step, int size, int found) = (trail.Steps.Part(k, 1), trail.Start.Length, 0);
        ReadOnlySpan<T> from = k == 0 ? trail.Start : trail.States.Slice((k - 1) * size, size), to = trail.States.Slice(k * size, size);
        (T measured, T drift, T relaxation) = Roughness.Measure(e, step.Time, step.StepSize, from, lanes);
        (variance, relaxations[e]) = (T.Select(T.Mask(lanes), measured, variance), T.Select(T.Mask(lanes), relaxation, relaxations[e]));
        measuredLanes[e] |= lanes;
        foreach (int lane in LaneSet.Each(run.IsNoiseless ? 0 : lanes & T.Where(measured > default(T))))
        {
            (double start, double end, double rate, double pull) = (At(level.Start, lane), At(level.End, lane), At(measured, lane), At(relaxation, lane));

            // Beneath its jitter, a level wanders only as far as the steps show.
            double h = step.StepSize, wander = pull * h > 1 ? Math.Min(At(level.SeenRate, lane) * h, (end - start) * (end - start)) : rate * h;
            Crossing? crossing = Crossing.OfBridge(start, end, wander, Draws(e, step, lane))
                ?? (pull * h > 1 ? Crossing.OfJitter(start + (At(drift, lane) / pull), end, Math.Sqrt(0.5 * rate / pull), pull * h, random) : null);
            bool isByDrift = end >= 0 && end - start > MostByNoise * crossing?.Width && !LaneSet.Has(atThreshold, lane);
            found |= crossing is { } some && !isByDrift && Keep(e, lane, step, some, from, to) ? 1 << lane : 0;
        }

        return found;
    }

    /// <summary>Moves a lane's state along the noise of its crossing, until that level is just above a value or else just below.</summary>
    public bool Place(int lane, double t, Span<T> x, double level, bool isAbove) =>
        Place(first[lane].Event, lane, t, x, directions, level, (isAbove ? Clearance : -Clearance) * first[lane].Crossing.Width);

    private static double At(T value, int lane) => LaneSet.At(ref value, lane);

    // The lanes whose luck is over a number, and those that jitter or may.
    [MethodImpl(Jit.Hot)]
    private int Lucky(int e, in Stretch step, T least, int lanes, int stiff)
    {
        foreach (int lane in LaneSet.Each(lanes & ~stiff))
        {
            // An exponential draw is −ln(1 − u), which is never over u / (1 − u). That mostly saves the logarithm.
            (double uniform, double needed) = (Draws(e, step, lane).NextDouble(), At(least, lane));
            lanes &= ~(uniform > needed * (1 - uniform) && -LaneMath.Log(1 - uniform) > needed ? 0 : 1 << lane);
        }

        return lanes;
    }

    // An odd factor keeps the seeds of all steps and events apart from that of the lots.
    private PathRandom Draws(int e, in Stretch step, int lane) => random.Reset(
        paths.Seed + ((BitConverter.DoubleToUInt64Bits(step.From) + (((ulong)e + 1) * Spacing)) * Spacing), paths.FirstPath + lane);

    // A path that stops does so inside the step. One that goes on keeps what the rest of the step did to its other components.
    private bool Keep(int e, int lane, in Stretch step, Crossing crossing, ReadOnlySpan<T> from, ReadOnlySpan<T> to)
    {
        double time = Math.Min(step.Time + (crossing.Share * step.StepSize), step.EndTime);
        for (int i = 0; i < trial.Length; i++)
        {
            trial[i] = run.Shape.Events[e].Stops ? from[i] + (T.Of(crossing.Share) * (to[i] - from[i])) : to[i];
        }

        if (!Place(e, lane, kernel.Clamped(time), trial, Roughness.Direction, 0, Clearance * crossing.Width))
        {
            return false;
        }

        if (!LaneSet.Has(Found, lane) || time < first[lane].Time)
        {
            (first[lane], Found, T mask) = ((e, time, crossing), Found | (1 << lane), T.Mask(1 << lane));
            for (int i = 0; i < trial.Length; i++)
            {
                (Landing[i], directions[i]) = (T.Select(mask, trial[i], Landing[i]), T.Select(mask, Roughness.Direction[i], directions[i]));
            }
        }

        return true;
    }

    // The secant method. Its first move is tiny, since a level such as |x| − 1 may slope the other way than where it was measured.
    private bool Place(int e, int lane, double t, Span<T> x, T[] direction, double level, double clearance)
    {
        (double move, double lastGap) = (clearance, 0);
        for (int correction = 0; correction < MostCorrections && double.IsFinite(move); correction++)
        {
            kernel.Conditions(t, x, levels, 1 << lane);
            double gap = level + clearance - At(levels[e], lane);
            if (Math.Abs(gap) <= 0.5 * Math.Abs(clearance))
            {
                return true;
            }

            (move, lastGap) = (correction == 0 ? move : move * gap / (lastGap - gap), gap);
            for (int i = 0; i < x.Length && double.IsFinite(move); i++)
            {
                LaneSet.At(ref x[i], lane) += move * At(direction[i], lane);
            }
        }

        return false;
    }
}
