namespace MskRock.Ladder;

/// <summary>
/// Measures the error of a pair of noise-free steps, by trials beside the path. Each component is weighed by its own size,
/// so this needs nothing from the scheme, and no units matter.
/// </summary>
internal sealed class StepError
{
    // A component that outgrows its peak by this factor in one pair has no size yet to measure its error by.
    private const double Surge = 1.5;
    private readonly Run run;
    private readonly PathBatch<OneLane> path;
    private readonly Shaped? before;
    private readonly TimeScan scan;
    private readonly TrialStep whole, halves;
    private readonly double[] coarse, after;

    public StepError(IKernel code, Run run, PathBatch<OneLane> path, Shaped? before, TimeScan scan, bool[] barred)
    {
        (this.run, this.path, this.before, this.scan) = (run, path, before, scan);
        (whole, halves) = (new(code, run.Scheme, 1, path.Stepper.Plan), new(code, run.Scheme, 3, path.Stepper.Plan));
        (coarse, after, Rebound) = (new double[run.Shape.Dimension], new double[run.Shape.Dimension], new(run.Shape.Dimension));
        Crossings = new(path, barred, (double t, double h, ReadOnlySpan<double> x, in Landmark end) => Take(whole, t, h, x, end));
    }

    /// <summary>
    /// The error of the pair last measured in the components that it set in motion, which may be large however short it is.
    /// </summary>
    public double OfWaking { get; private set; }

    public Rebound Rebound { get; }

    public ZeroCrossings Crossings { get; }

    public double PeakSoFar(int component) => Math.Max(-path.Lowest[component], path.Highest[component]);

    /// <summary>
    /// The largest error relative to a component's size, or infinity if the steps must be shorter whatever the tolerance.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public double Of(in Stretch pair, in Landmark end)
    {
        ReadOnlySpan<double> x = MemoryMarshal.Cast<OneLane, double>(path.Stepper.State);
        ReadOnlySpan<double> once = scan.MissesNoise(pair, end, x) ? [] : Take(whole, pair.Time, 2 * pair.StepSize, x, end);
        ReadOnlySpan<double> fine = once.IsEmpty ? [] : Take(halves, pair.Time, pair.StepSize, x, end);
        ReadOnlySpan<double> missed = fine.IsEmpty ? [] : scan.MissedDrift(pair, end, x);
        once.CopyTo(coarse);
        (fine.IsEmpty ? x : fine.Slice(x.Length, x.Length)).CopyTo(after);
        double worst = fine.IsEmpty ? double.PositiveInfinity : 0, floor = run.Options.AbsoluteTolerance / run.Options.Tolerance;
        OfWaking = 0;
        for (int i = 0; i < fine.Length / 3; i++)
        {
            // No stage looks at the last part of a step, so a jump there would escape the step and its halves alike. A third half shows it.
            (double first, double second, double third) = (fine[i], fine[x.Length + i], fine[(2 * x.Length) + i]);
            double gap = Math.Abs(second - coarse[i]), jump = Math.Abs(third - (3 * (second - first)) - x[i]) / 2;
            gap = Math.Max(double.IsFinite(jump) ? Math.Max(gap, jump) : gap, missed.IsEmpty ? 0 : missed[i]);

            double peak = Math.Max(before?.Peaks[i] ?? 0, PeakSoFar(i));
            double low = ((Discrepancy.ShareOfPeak * peak) + floor) / (before?.Depths[i] ?? 1);
            double error = gap / (Math.Min(Math.Abs(x[i]), Math.Abs(second)) + low + Tolerances.Underflow);
            bool wakes = Math.Max(Math.Abs(second), gap) > Surge * peak;
            worst = !double.IsFinite(gap) ? double.PositiveInfinity : wakes ? worst : Math.Max(worst, error);
            OfWaking = wakes ? Math.Max(OfWaking, error) : OfWaking;
        }

        return double.IsFinite(worst) && !Crossings.Allow(pair, end, x, fine) ? double.PositiveInfinity : worst;
    }

    /// <summary>Notes that the path is about to take the pair last measured.</summary>
    public void Accept(in Stretch pair, in Landmark end)
    {
        ReadOnlySpan<double> x = MemoryMarshal.Cast<OneLane, double>(path.Stepper.State);
        Crossings.Accept(pair, end, x, after);
        if (Rebound.Nudged(x, path.Lowest, path.Highest) is { IsEmpty: false } nudged)
        {
            Rebound.Carry(coarse, Take(whole, pair.Time, 2 * pair.StepSize, nudged, end));
        }
    }

    // Only the multirate scheme gives a term times past the end of the run.
    private ReadOnlySpan<double> Take(TrialStep trial, double t, double h, ReadOnlySpan<double> x, in Landmark end) => trial.Take(
        t, h, x, path.Stepper.Radii.Needed, (end.Earliest, run.Scheme.IsMultirate ? end.Latest : Math.Min(end.Latest, run.Times[^1])));
}
