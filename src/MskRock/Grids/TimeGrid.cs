namespace MskRock.Grids;

/// <summary>The times t0 + k·τ. A position counts steps from t0, so that no error builds up along the way.</summary>
internal readonly record struct TimeGrid(double Start, double StepSize)
{
    public const double MostSteps = 1L << 50;

    /// <summary>Between two times lie the rest of a step, whole steps, and the start of one.</summary>
    public const int MostStretches = 3;

    public double TimeOf(double position) => Start + (position * StepSize);

    /// <summary>The steps from one time to another, in a part of <paramref name="room"/>.</summary>
    public Span<Stretch> Between(double time, double endTime, Span<Stretch> room)
    {
        (double position, double target, int count) = (PositionOf(time), PositionOf(endTime), 0);
        foreach (double stop in (ReadOnlySpan<double>)[Math.Min(Math.Ceiling(position), target), Math.Floor(target), target])
        {
            if (stop > position)
            {
                double end = stop == target ? endTime : TimeOf(stop);
                room[count++] = new(position, stop, (long)Math.Ceiling(stop - position), time, end, StepSize);
                (position, time) = (stop, end);
            }
        }

        return room[..count];
    }

    /// <summary>
    /// A time that misses a grid point only by rounding is on it: three steps of 0.1 end at 0.3, with no sliver. The same
    /// goes for the points of finer grids, so that halving the step does not move a time on the Brownian path.
    /// </summary>
    public double PositionOf(double t)
    {
        double position = (t - Start) / StepSize, magnitude = Math.Max(Math.Abs(t), Math.Abs(Start));
        if (!double.IsNormal(position))
        {
            return position;
        }

        double slack = Math.Min(0.01, (1e-11 * position) + (4 * (Math.BitIncrement(magnitude) - magnitude) / StepSize));
        int exponent = Math.ILogB(position) - 20;
        double onAFinerGrid = Math.ScaleB(Math.Round(Math.ScaleB(position, -exponent)), exponent);
        foreach (double nearest in (ReadOnlySpan<double>)[Math.Round(position), onAFinerGrid])
        {
            if (nearest > 0 && Math.Abs(position - nearest) <= slack)
            {
                return nearest;
            }
        }

        return position;
    }
}
