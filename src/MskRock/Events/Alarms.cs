namespace MskRock.Events;

/// <summary>
/// The breakpoints that each path has for itself, such as the time of a dose that the last dose has set. Steps must land on them, or
/// <c>t == next</c> would never hold, and a short pulse would be stepped over. Each rings at its time, and again just after it.
/// </summary>
internal sealed class Alarms<T>(Run run)
    where T : unmanaged, ILanes<T>
{
    private readonly BreakpointList list = new(run.StartTime, run.Times[^1], Run.MostPeriodicBreakpoints);
    private readonly double[] own = new double[run.Shape.Dimension];
    private T times, seen;

    /// <summary>The lanes whose next alarm rings by this time.</summary>
    [MethodImpl(Jit.Inline)]
    public int Ringing(double t) => T.Where(seen <= T.Of(t));

    /// <summary>A lane's next breakpoint, and the time that the conditions are given there.</summary>
    public (double Time, double Seen) Next(int lane) => (LaneSet.At(ref times, lane), LaneSet.At(ref seen, lane));

    /// <summary>Finds a lane's first alarm after now.</summary>
    public void Set(int lane, double now, Span<T> x)
    {
        LaneSet.Gather(MemoryMarshal.Cast<T, double>(x), T.Count, lane, own);
        list.Times.Clear();
        list.Around = now;
        run.Shape.Alarms!(list, own);
        (double Time, double Seen) next = (double.PositiveInfinity, double.PositiveInfinity);
        foreach (double time in list.Times)
        {
            double ring = time > now ? time : time + (Landmark.Clearance * Math.Max(Math.Abs(time), run.Times[^1] - run.StartTime));
            next = ring > now && ring < next.Seen ? (time, ring) : next;
        }

        (LaneSet.At(ref times, lane), LaneSet.At(ref seen, lane)) = next;
    }
}
