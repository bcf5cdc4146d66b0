namespace MskRock.Ladder;

/// <summary>
/// A short pulse or a narrow window in the state can lie between two steps, and a periodic input can look the same at all of them, on
/// every rung. So terms that may have such features are also read at many points on the line between the ends of each pair of steps.
/// </summary>
internal sealed class TermScan
{
    /// <summary>The readings in a whole run.</summary>
    public const int MostReadings = 8192;

    // Dear terms get as many as this work buys.
    private const double FewestReadings = 256, WorkOfAllReadings = 2e7;

    // A term that uses the time is read until steps are this share of the readings' spacing. Those resolve any period that it has shown.
    private const double FinestInTime = 1.0 / 8;

    // A smooth drift leaves the range of its values at the steps by less than this share of that range. Steps hold the diffusion
    // still, so within a pair it may change by only this share of the most that it ever is.
    private const double Leeway = 0.25;
    private readonly IKernel code;
    private readonly ProblemShape shape;
    private readonly double spacing, length;
    private readonly bool driftMoves, driftUsesTime;
    private readonly double[] point, reading, fast, lowest, highest, missed, aliased, loudest, increments;

    public TermScan(IKernel code, Run run)
    {
        (this.code, shape, IsNoisy) = (code, run.Shape, run.Options.RandomStart is not null);
        (length, driftUsesTime) = (run.Length, run.Scheme.DriftUsesTime);
        spacing = run.Length / Math.Clamp(WorkOfAllReadings / Work.OfSlow(run.Scheme), FewestReadings, MostReadings);
        driftMoves = shape.Slow is { MayHaveNarrowFeatures: true } || shape.Fast is { MayHaveNarrowFeatures: true };
        int size = IsRead(shape.Slow) || IsRead(shape.Fast) || shape.HasNoise ? shape.Dimension : 0;
        (point, reading, fast, lowest) = (new double[size], new double[size], new double[size], new double[size]);
        (highest, missed, aliased, loudest) = (new double[size], new double[size], new double[driftUsesTime ? size : 0], new double[size]);
        increments = [.. Enumerable.Range(0, shape.NoiseDimension).Select(i => (double)Workspace<OneLane>.Irregular(i))];
    }

    /// <summary>Whether paths are known to differ: by their start, or since the diffusion was anything but zero at some point.</summary>
    public bool IsNoisy { get; private set; }

    /// <summary>Reads the diffusion at a state on the way to a landmark.</summary>
    public void Listen(double t, in Landmark end, ReadOnlySpan<double> x)
    {
        if (shape.HasNoise && !IsNoisy)
        {
            x.CopyTo(point);
            Array.Clear(reading);
            ReadNoise(Math.Clamp(t, end.Earliest, end.Latest));
        }
    }

    /// <summary>How far the drift that the steps pass over on their way would move each component; empty if there can be none.</summary>
    public ReadOnlySpan<double> MissedDrift(in Stretch pair, in Landmark end, ReadOnlySpan<double> from, ReadOnlySpan<double> to) =>
        Unseen(pair, end, from, to, driftMoves ? ReadingsIn(pair, spacing) : 0, 2 * pair.StepSize, missed);

    /// <summary>
    /// The same for the drift's change with the time alone. Every pair of every rung may miss that alike, and no comparison would tell.
    /// So it counts as if it went on for the whole run.
    /// </summary>
    public ReadOnlySpan<double> AliasedDrift(in Stretch pair, in Landmark end, ReadOnlySpan<double> x)
    {
        double[] moves = Unseen(pair, end, x, x, driftUsesTime ? ReadingsIn(pair, FinestInTime * spacing) : 0, length, aliased);
        for (int i = 0; i < moves.Length; i++)
        {
            // A stiff rate magnifies the rounding of an input.
            moves[i] = moves[i] > MotionGauge<OneLane>.Unnoticeable * Math.Abs(x[i]) ? moves[i] : 0;
        }

        return moves;
    }

    /// <summary>Whether the diffusion changes too much within a pair.</summary>
    public bool MissesNoise(in Stretch pair, in Landmark end, ReadOnlySpan<double> from, ReadOnlySpan<double> to)
    {
        int count = shape.NoiseUsesTime ? ReadingsIn(pair, FinestInTime * spacing) : shape.NoiseMayHaveNarrowFeatures ? ReadingsIn(pair, spacing) : 0;
        for (int k = 0; k <= count && count > 0; k++)
        {
            ReadNoise(Place(pair, end, k == 0 ? 0 : ShareOf(k - 1, count), from, shape.NoiseMayHaveNarrowFeatures ? to : from));
            Widen(isFirst: k == 0);
        }

        return count > 0 && Enumerable.Range(0, from.Length).Any(i => highest[i] - lowest[i] > Leeway * loudest[i]);
    }

    private static bool IsRead(DriftShape? term) => term is { UsesTime: true } or { MayHaveNarrowFeatures: true };

    // Multiples of the golden ratio fall evenly within their intervals, and in step with no period.
    private static double ShareOf(int reading, int count) =>
        (reading + 1) * 0.6180339887498949 is var turns ? (reading + (turns - Math.Floor(turns))) / count : 0;

    private int ReadingsIn(in Stretch pair, double finest) => pair.StepSize <= finest ? 0 : Math.Max(2, (int)Math.Ceiling(2 * pair.StepSize / spacing));

    // The drift's mean excess over the range of its values at the steps, times a duration.
    private double[] Unseen(in Stretch pair, in Landmark end, ReadOnlySpan<double> from, ReadOnlySpan<double> to, int count, double duration, double[] moves)
    {
        if (count == 0)
        {
            return [];
        }

        for (int k = 0; k <= 2; k++)
        {
            ReadDrift(Place(pair, end, k / 2.0, from, to));
            Widen(isFirst: k == 0);
        }

        for (int i = 0; i < from.Length; i++)
        {
            double leeway = Leeway * (highest[i] - lowest[i]);
            (lowest[i], highest[i], moves[i]) = (lowest[i] - leeway, highest[i] + leeway, 0);
        }

        for (int k = 0; k < count; k++)
        {
            ReadDrift(Place(pair, end, ShareOf(k, count), from, to));
            AddExcess(duration / count, moves);
        }

        return moves;
    }

    // Sets the point to read at, and returns its time.
    private double Place(in Stretch pair, in Landmark end, double share, ReadOnlySpan<double> from, ReadOnlySpan<double> to)
    {
        for (int i = 0; i < point.Length; i++)
        {
            point[i] = from[i] + (share * (to[i] - from[i]));
        }

        Array.Clear(reading);
        return Math.Clamp(Math.Min(pair.Time + (share * 2 * pair.StepSize), pair.EndTime), end.Earliest, end.Latest);
    }

    [MethodImpl(Jit.Hot)]
    private void AddExcess(double duration, double[] moves)
    {
        (double[] values, double[] low, double[] high) = (reading, lowest, highest);
        for (int i = 0; i < values.Length; i++)
        {
            if (values[i] > high[i] || values[i] < low[i])
            {
                moves[i] += Math.Max(values[i] - high[i], low[i] - values[i]) * duration;
            }
        }
    }

    private void Widen(bool isFirst)
    {
        for (int i = 0; i < reading.Length; i++)
        {
            lowest[i] = isFirst ? reading[i] : Math.Min(lowest[i], reading[i]);
            highest[i] = isFirst ? reading[i] : Math.Max(highest[i], reading[i]);
        }
    }

    private void ReadNoise(double t)
    {
        code.EvaluateDiffusion(t, point, increments, reading);
        for (int i = 0; i < reading.Length; i++)
        {
            (loudest[i], IsNoisy) = (double.MaxNumber(loudest[i], Math.Abs(reading[i])), IsNoisy || Math.Abs(reading[i]) > 0);
        }
    }

    private void ReadDrift(double t)
    {
        if (IsRead(shape.Slow))
        {
            code.EvaluateSlow(t, point, reading);
        }

        if (IsRead(shape.Fast))
        {
            Array.Clear(fast);
            code.EvaluateFast(t, point, fast);
            for (int i = 0; i < fast.Length; i++)
            {
                reading[i] += fast[i];
            }
        }
    }
}
