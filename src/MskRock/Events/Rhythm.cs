namespace MskRock.Events;

/// <summary>
/// Keeps steps short beside the gap between an event's last two firings. Otherwise the energy that first-order steps add would keep a ball
/// bouncing for ever at the scale of a step, and hide that its bounces pile up.
/// </summary>
internal struct Rhythm<T>(Run run)
    where T : unmanaged, ILanes<T>
{
    // Euler's steps then add at most 6 % to the energy of a bounce. The limit lapses once two gaps have passed with no firing.
    private const double StepsInAGap = 64, GapsOfMemory = 2;
    private readonly double stepsInAGap = Math.ScaleB(StepsInAGap, run.Care);
    private T longest, until;

    public void Reset() => until = T.Of(double.NegativeInfinity);

    public void Beat(int lane, double t, double gap) =>
        (LaneSet.At(ref longest, lane), LaneSet.At(ref until, lane)) = (gap / stepsInAGap, t + (GapsOfMemory * gap));

    [MethodImpl(Jit.Inline)]
    public readonly int TooLong(in Stretch steps) => T.Where((T.Of(steps.StepSize) > longest) & (T.Of(steps.Time) < until));
}
