namespace MskRock.Stability;

/// <summary>Judges dominant modes that grow or oscillate. More stages do not help with those; only shorter steps can.</summary>
internal sealed class ModeJudge<T>(Scheme scheme, StageSelector<T> stages, Rejections rejections)
    where T : unmanaged, ILanes<T>
{
    // Logarithms of the error in an oscillation that one step, and a whole path, may make.
    private const double StepExcess = 0.1, PathExcess = 0.25;

    // The rate at which that error is forgotten in steps that do not oscillate: only a lasting oscillation is cause to give up.
    private const double Fading = 0.1;
    private T excess;
    private int oscillated;

    /// <summary>The lanes whose last steps were too long for a mode, but stable. Their estimates are as sound as after a step that stands.</summary>
    public int TooLong { get; private set; }

    /// <summary>The lanes with an oscillation, or with growth by more than e in a step.</summary>
    [MethodImpl(Jit.Inline)]
    public static int Notable(DriftMonitor<T> monitor, double h, int lanes) =>
        lanes & (monitor.Spectrum.Oscillating | T.Where(T.Of(h) * monitor.Spectrum.Real > T.Of(1)));

    public void Reset() => (excess, oscillated, TooLong) = (default, 0, 0);

    [MethodImpl(Jit.Inline)]
    public void Age(int lanes, long steps)
    {
        excess = T.Select(T.Mask(lanes & ~oscillated), excess * T.Of(Math.Max(0, 1 - (Fading * steps))), excess);
        (oscillated, TooLong) = (oscillated & ~lanes, TooLong & ~lanes);
    }

    /// <summary>Returns the lanes whose steps must be redone.</summary>
    [MethodImpl(Jit.Hot)]
    public int Judge(DriftMonitor<T> monitor, in Stretch steps, int lanes, bool isInner)
    {
        oscillated |= lanes;
        int rejected = 0;
        foreach (int lane in LaneSet.Each(lanes))
        {
            var eigenvalue = new Complex(LaneSet.At(ref monitor.Spectrum.Real, lane), LaneSet.At(ref monitor.Spectrum.Imaginary, lane));
            (int s, int m) = stages.Of(lane);
            bool grows = steps.StepSize * eigenvalue.Real > 1;
            double error = grows ? double.PositiveInfinity : Amplification.Excess(steps.StepSize * eigenvalue, s, isInner ? m : 0, scheme);

            // On a chosen grid, the error of the whole path has been measured.
            ref double total = ref LaneSet.At(ref excess, lane);
            double sum = scheme.HasChosenGrid ? 0 : Math.Max(0, total + (error * steps.Steps));
            if (error > StepExcess || sum > PathExcess)
            {
                rejected |= 1 << lane;
                TooLong |= error > StepExcess ? 1 << lane : 0;
                rejections.Record(1 << lane, grows ? Cause.Growth : Cause.Oscillation, T.Of(eigenvalue.Imaginary));
                rejections.Hopeless |= error <= StepExcess && steps.Steps == 1 ? 1 << lane : 0;
            }
            else
            {
                total = sum;
            }
        }

        return rejected;
    }
}
