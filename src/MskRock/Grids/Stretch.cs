namespace MskRock.Grids;

/// <summary>
/// Consecutive steps of one length. Positions say where they lie on the Brownian path; unless there is only one step, they are
/// whole multiples of a power of two, the <see cref="Stride"/>.
/// </summary>
/// <param name="From">The position at the start.</param>
/// <param name="To">The position at the end.</param>
/// <param name="Steps">How many steps.</param>
/// <param name="Time">The time at the start.</param>
/// <param name="EndTime">The time at the end.</param>
/// <param name="Pace">The time from one whole position to the next.</param>
internal readonly record struct Stretch(double From, double To, long Steps, double Time, double EndTime, double Pace)
{
    public double Stride { get; } = (To - From) / Steps;

    public double StepSize => Stride * Pace;

    /// <summary>Some of the steps.</summary>
    [MethodImpl(Jit.Inline)]
    public Stretch Part(long first, long count)
    {
        (double from, double time, long end) = (From + (first * Stride), Time + (first * StepSize), first + count);
        return end == Steps
            ? new(from, To, count, time, EndTime, Pace)
            : new(from, From + (end * Stride), count, time, Time + (end * StepSize), Pace);
    }

    /// <summary>
    /// Splits a single step at the position with the fewest binary digits, where the Brownian path is cheapest. That is the middle,
    /// unless the step was cut short to land on a time. Returns null if no position lies between its ends.
    /// </summary>
    public (Stretch First, Stretch Second)? Halves()
    {
        for (double spacing = Math.ScaleB(2, Math.ILogB(To - From)); From + spacing > From; spacing /= 2)
        {
            double middle = (Math.Floor(From / spacing) + 1) * spacing, time = Time + ((middle - From) * Pace);
            if (middle > From && middle < To)
            {
                return (new(From, middle, 1, Time, time, Pace), new(middle, To, 1, time, EndTime, Pace));
            }
        }

        return null;
    }
}
