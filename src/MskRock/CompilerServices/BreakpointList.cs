namespace MskRock.CompilerServices;

/// <summary>Collects the times in a run at which a term jumps or kinks. A value that is not finite names no time.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class BreakpointList
{
    private readonly long most;
    private double start, end;

    /// <summary>A series with more than <paramref name="most"/> times in the interval is left out, as too dense to land on.</summary>
    internal BreakpointList(double start, double end, long most) => (this.start, this.end, this.most) = (start, end, most);

    internal List<double> Times { get; } = [];

    /// <summary>If it is set, a series gives only its times on either side of this one.</summary>
    internal double? Around { get; set; }

    /// <summary>The shortest period that was left out, or infinity.</summary>
    internal double SkippedPeriod { get; private set; } = double.PositiveInfinity;

    /// <summary>Empties the list, for another interval.</summary>
    internal void Restart(double from, double to)
    {
        (start, end) = (from, to);
        Times.Clear();
    }

    /// <summary>Adds one time.</summary>
    public void At(double time)
    {
        if (double.IsFinite(time))
        {
            Times.Add(time);
        }
    }

    /// <summary>Adds <paramref name="time"/>, and all times that are a whole number of periods before or after it.</summary>
    public void Every(double period, double time)
    {
        period = Math.Abs(period);
        if (!double.IsNormal(period) || !double.IsFinite(time))
        {
            return;
        }

        (double first, double last) = (Math.Floor((start - time) / period), Math.Ceiling((end - time) / period));
        if (!(last - first <= most))
        {
            SkippedPeriod = Math.Min(SkippedPeriod, period);
            return;
        }

        if (Around is double now)
        {
            first = Math.Floor((now - time) / period);
            last = first + 2;
        }

        for (int k = 0; k <= last - first; k++)
        {
            At(time + ((first + k) * period));
        }
    }
}
