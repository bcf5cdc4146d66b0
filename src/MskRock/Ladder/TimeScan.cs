namespace MskRock.Ladder;

/// <summary>
/// A short pulse can lie between two steps, and a periodic input can look the same at all of them, on every grid that is compared.
/// So terms that use the time are also read at many times within each pair of steps, with the state held still.
/// </summary>
internal sealed class TimeScan
{
    // The readings in a whole run. Dear terms get as many as this work buys.
    private const double FewestReadings = 256, MostReadings = 8192, WorkOfAllReadings = 2e7;

    // A smooth drift leaves the range of its values at the steps by less than this share of that range.
    private const double Overshoot = 0.25;

    // Steps hold the diffusion still, so within a pair it may change by only this share of the most that it ever is.
    private const double NoiseChange = 0.25;

    // Multiples of this fall evenly within their intervals, and in step with no period.
    private const double GoldenRatio = 0.6180339887498949;
    private readonly IKernel code;
    private readonly ProblemShape shape;
    private readonly double spacing;
    private readonly double[] reading, fast, lowest, highest, missed, loudest, increments;

    public TimeScan(IKernel code, Run run)
    {
        (this.code, shape) = (code, run.Shape);
        spacing = (run.Times[^1] - run.StartTime) / Math.Clamp(WorkOfAllReadings / Work.OfSlow(run.Scheme), FewestReadings, MostReadings);
        int size = DriftUsesTime || shape.NoiseUsesTime ? shape.Dimension : 0;
        (reading, fast, lowest, highest) = (new double[size], new double[size], new double[size], new double[size]);
        (missed, loudest) = (new double[size], new double[size]);
        increments = [.. Enumerable.Range(0, size == 0 ? 0 : shape.NoiseDimension).Select(i => (double)Workspace<OneLane>.Irregular(i))];
    }

    private bool DriftUsesTime => shape.Slow is { UsesTime: true } || shape.Fast is { UsesTime: true };

    /// <summary>How far the drift that the steps do not see would move each component; empty if there can be none.</summary>
    public ReadOnlySpan<double> MissedDrift(in Stretch pair, in Landmark end, ReadOnlySpan<double> x)
    {
        int count = ReadingsIn(pair);
        if (!DriftUsesTime || count == 0)
        {
            return [];
        }

        for (int k = 0; k <= 2; k++)
        {
            ReadDrift(TimeAt(pair, end, k / 2.0), x);
            Widen(isFirst: k == 0);
        }

        Array.Clear(missed);
        for (int k = 0; k < count; k++)
        {
            ReadDrift(TimeAt(pair, end, ShareOf(k, count)), x);
            for (int i = 0; i < x.Length; i++)
            {
                double beyond = Math.Max(reading[i] - highest[i], lowest[i] - reading[i]) - (Overshoot * (highest[i] - lowest[i]));
                missed[i] += beyond > 0 ? beyond * 2 * pair.StepSize / count : 0;
            }
        }

        return missed;
    }

    /// <summary>Whether the diffusion changes too much with time alone.</summary>
    public bool MissesNoise(in Stretch pair, in Landmark end, ReadOnlySpan<double> x)
    {
        int count = shape.NoiseUsesTime ? ReadingsIn(pair) : 0;
        for (int k = 0; k <= count && count > 0; k++)
        {
            Array.Clear(reading);
            code.EvaluateDiffusion(TimeAt(pair, end, k == 0 ? 0 : ShareOf(k - 1, count)), x, increments, reading);
            Widen(isFirst: k == 0);
            for (int i = 0; i < x.Length; i++)
            {
                loudest[i] = Math.Abs(reading[i]) > loudest[i] ? Math.Abs(reading[i]) : loudest[i];
            }
        }

        return count > 0 && Enumerable.Range(0, x.Length).Any(i => highest[i] - lowest[i] > NoiseChange * loudest[i]);
    }

    private static double ShareOf(int reading, int count) => (reading + ((reading + 1) * GoldenRatio % 1)) / count;

    private static double TimeAt(in Stretch pair, in Landmark end, double share) =>
        Math.Clamp(Math.Min(pair.Time + (share * 2 * pair.StepSize), pair.EndTime), end.Earliest, end.Latest);

    private int ReadingsIn(in Stretch pair) => pair.StepSize <= spacing ? 0 : (int)Math.Ceiling(2 * pair.StepSize / spacing);

    private void Widen(bool isFirst)
    {
        for (int i = 0; i < reading.Length; i++)
        {
            lowest[i] = isFirst ? reading[i] : Math.Min(lowest[i], reading[i]);
            highest[i] = isFirst ? reading[i] : Math.Max(highest[i], reading[i]);
        }
    }

    private void ReadDrift(double t, ReadOnlySpan<double> x)
    {
        Array.Clear(reading);
        if (shape.Slow is { UsesTime: true })
        {
            code.EvaluateSlow(t, x, reading);
        }

        if (shape.Fast is { UsesTime: true })
        {
            Array.Clear(fast);
            code.EvaluateFast(t, x, fast);
            for (int i = 0; i < x.Length; i++)
            {
                reading[i] += fast[i];
            }
        }
    }
}
