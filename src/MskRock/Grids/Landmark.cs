namespace MskRock.Grids;

/// <summary>A time that steps must land on, and the times that the terms may be given on the way to it.</summary>
/// <param name="Time">When.</param>
/// <param name="Save">Its index among the saved times, or −1.</param>
/// <param name="IsBreakpoint">Whether a term jumps there.</param>
/// <param name="Earliest">Just after the last breakpoint before it.</param>
/// <param name="Latest">Just before the first breakpoint at or after it.</param>
internal readonly record struct Landmark(double Time, int Save, bool IsBreakpoint, double Earliest, double Latest)
{
    // A few hundred roundings, so that a comparison with a computed time falls on the intended side.
    public const double Clearance = 1.0 / (1L << 44);

    /// <summary>
    /// Merges the saved times, of which the last is the end, with the breakpoints. Those outside the run only bound the times.
    /// </summary>
    public static Landmark[] Of(double start, double[] saved, ReadOnlySpan<double> breakpoints)
    {
        double[] jumps = [double.NegativeInfinity, .. breakpoints, double.PositiveInfinity];
        Array.Sort(jumps);
        List<Landmark> landmarks = [];
        for (int save = 0, next = 1; save < saved.Length;)
        {
            Landmark landmark = After(landmarks.Count == 0 ? start : landmarks[^1].Time, saved[save], (start, saved[^1]), jumps, ref next);
            landmarks.Add(landmark with { Save = landmark.Time == saved[save] ? save++ : -1 });
        }

        return [.. landmarks];
    }

    /// <summary>The first breakpoint after a time, or else the goal. The sorted jumps begin and end with an infinity.</summary>
    public static Landmark After(double now, double goal, (double Start, double End) run, ReadOnlySpan<double> jumps, ref int next)
    {
        while (jumps[next] <= now)
        {
            next++;
        }

        (double before, double after) = (jumps[next - 1], jumps[next]);
        double time = Math.Min(goal, after), length = Math.Min(after, run.End) - Math.Max(before, run.Start);
        double earliest = double.IsFinite(before) ? before + (Clearance * Math.Max(Math.Abs(before), length)) : before;
        double latest = double.IsFinite(after) ? after - (Clearance * Math.Max(Math.Abs(after), length)) : after;
        return new(time, -1, time == after, Math.Min(earliest, latest), latest);
    }
}
