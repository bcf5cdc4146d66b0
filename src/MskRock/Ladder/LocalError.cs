namespace MskRock.Ladder;

/// <summary>
/// Measures the error of a pair of noise-free steps, by trials beside the path. Each component is weighed by its own size,
/// so this needs nothing from the scheme, and no units matter.
/// </summary>
internal sealed class LocalError
{
    // A component that outgrows its peak by this factor in one pair has no size yet to measure its error by.
    private const double Surge = 1.5;

    // In a component that is not verified, a pair may err by this share on every pass.
    private const double Sane = 0.1;
    private readonly Run run;
    private readonly PathBatch<OneLane> path;
    private readonly Pass? before;
    private readonly TermScan scan;
    private readonly bool[]? isVerified;
    private readonly double[] coarse, after;

    public LocalError(Run run, PathBatch<OneLane> path, Pass? before, TermScan scan, bool[] barred)
    {
        (this.run, this.path, this.before, this.scan) = (run, path, before, scan);
        isVerified = run.Options.VerifiedComponents?.ToHashSet() is { } listed ? Array.ConvertAll(run.Scheme.All.Indices, listed.Contains) : null;
        (coarse, after, Rebound) = (new double[run.Shape.Dimension], new double[run.Shape.Dimension], new(run.Shape.Dimension));
        Crossings = new(path, barred, (double t, double h, ReadOnlySpan<double> x, in Landmark end) => Take(1, t, h, x, end));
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
    public double Of(in Stretch pair, in Landmark end, double accuracy)
    {
        ReadOnlySpan<double> x = MemoryMarshal.Cast<OneLane, double>(path.Stepper.State);
        ReadOnlySpan<double> once = Take(1, pair.Time, 2 * pair.StepSize, x, end);
        ReadOnlySpan<double> fine = once.IsEmpty ? [] : Take(3, pair.Time, pair.StepSize, x, end);
        once.CopyTo(coarse);
        (fine.IsEmpty ? x : fine.Slice(x.Length, x.Length)).CopyTo(after);
        fine = fine.IsEmpty || scan.MissesNoise(pair, end, x, after) ? [] : fine;
        ReadOnlySpan<double> missed = fine.IsEmpty ? [] : scan.MissedDrift(pair, end, x, after);
        double worst = fine.IsEmpty ? double.PositiveInfinity : 0, floor = run.Options.AbsoluteTolerance / run.Options.Tolerance;
        OfWaking = 0;
        for (int i = 0; i < fine.Length / 3; i++)
        {
            // No stage looks at the last part of a step, so a jump there would escape the step and its halves alike. A third half shows it.
            (double first, double second, double third) = (fine[i], fine[x.Length + i], fine[(2 * x.Length) + i]);
            double gap = Math.Abs(second - coarse[i]), jump = Math.Abs(third - (3 * (second - first)) - x[i]) / 2;
            gap = Math.Max(double.IsFinite(jump) ? Math.Max(gap, jump) : gap, missed.IsEmpty ? 0 : missed[i]);

            double peak = Math.Max(before?.Peaks[i] ?? 0, PeakSoFar(i));
            double low = ((Tolerances.ShareOfPeak * peak) + floor) / (before?.Depths[i] ?? 1);
            double error = gap / (Math.Min(Math.Abs(x[i]), Math.Abs(second)) + low + Tolerances.Underflow);
            error *= isVerified?[i] == false ? accuracy / Sane : 1;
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
            Rebound.Carry(coarse, Take(1, pair.Time, 2 * pair.StepSize, nudged, end));
        }
    }

    // A trial that reaches past the end of the run would give the terms times that no path does.
    private ReadOnlySpan<double> Take(int steps, double t, double h, ReadOnlySpan<double> x, in Landmark end)
    {
        path.Stepper.Approach(run.Scheme.IsMultirate ? end : end with { Latest = Math.Min(end.Latest, run.Times[^1]) });
        ReadOnlySpan<OneLane> states = path.Stepper.Policy.Try(t, h, steps, MemoryMarshal.Cast<double, OneLane>(x));
        path.Stepper.Approach(end);
        return MemoryMarshal.Cast<OneLane, double>(states);
    }
}
