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
    private readonly bool isImplicit;
    private double latest;

    public LocalError(Run run, PathBatch<OneLane> path, Pass? before, TermScan scan, bool[] barred)
    {
        (this.run, this.path, this.before, this.scan, isImplicit) = (run, path, before, scan, run.Scheme.Choice.IsImplicit);
        isVerified = run.Options.VerifiedComponents?.ToHashSet() is { } listed ? Array.ConvertAll(run.Scheme.All.Indices, listed.Contains) : null;
        (coarse, after, Rebound) = (new double[run.Shape.Dimension], new double[run.Shape.Dimension], new(run.Shape.Dimension));
        Crossings = new(path, before?.Peaks, barred, (double t, double h, ReadOnlySpan<double> x, in Landmark end) => Take(1, t, h, x, end));
    }

    /// <summary>
    /// The error of the pair last measured in the components that it set in motion, which may be large however short it is.
    /// </summary>
    public double OfWaking { get; private set; }

    public Rebound Rebound { get; }

    public ZeroCrossings Crossings { get; }

    /// <summary>The sum of what <see cref="Of"/> gave for all pairs that were taken.</summary>
    public double Sum { get; private set; }

    /// <summary>
    /// The largest error relative to a component's size, or infinity if the steps must be shorter whatever the tolerance.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public double Of(in Stretch pair, in Landmark end, double accuracy)
    {
        ReadOnlySpan<double> x = MemoryMarshal.Cast<OneLane, double>(path.Stepper.State), lowest = path.Lowest, highest = path.Highest;
        ReadOnlySpan<double> once = Take(1, pair.Time, 2 * pair.StepSize, x, end);
        once.CopyTo(coarse);
        ReadOnlySpan<double> fine = once.IsEmpty ? [] : Take(isImplicit ? 2 : 3, pair.Time, pair.StepSize, x, end);
        (fine.IsEmpty ? x : fine.Slice(x.Length, x.Length)).CopyTo(after);
        (OfWaking, latest) = (0, 0);
        if (fine.IsEmpty || scan.MissesNoise(pair, end, x, after))
        {
            return double.PositiveInfinity;
        }

        ReadOnlySpan<double> missed = scan.MissedDrift(pair, end, x, after), third = fine[(2 * x.Length)..];
        double floor = run.Options.AbsoluteTolerance / run.Options.Tolerance;
        for (int i = 0; i < x.Length; i++)
        {
            // No explicit stage looks at the last part of a step, so a jump there would escape the step and its halves alike. A third half shows it.
            double gap = Math.Abs(after[i] - coarse[i]), jump = third.IsEmpty ? 0 : Math.Abs(third[i] - (3 * (after[i] - fine[i])) - x[i]) / 2;
            gap = Math.Max(double.IsFinite(jump) ? Math.Max(gap, jump) : gap, missed.IsEmpty ? 0 : missed[i]);
            if (!double.IsFinite(gap))
            {
                return double.PositiveInfinity;
            }

            double peak = double.MaxNative(before?.Peaks[i] ?? 0, double.MaxNative(-lowest[i], highest[i])), reach = Math.Abs(after[i]);
            double size = double.MinNative(Math.Abs(x[i]), reach) + (((Tolerances.ShareOfPeak * peak) + floor) / (before?.Depths[i] ?? 1));

            // Implicit steps damp an oscillation that they do not resolve, even one that should grow from a tiny start. So that is its size.
            double range = highest[i] - lowest[i], whole = before?.Ranges[i] ?? 0, rounding = Tolerances.Rounding * peak / accuracy;
            if (isImplicit && range + (Tolerances.ShareOfPeak * whole) + rounding + floor is var moved && moved < size)
            {
                (size, peak, reach) = (moved, double.MaxNative(range, whole) + rounding, Math.Abs(after[i] - run.Start[i]));
            }

            double error = gap / (size + Tolerances.Underflow) * (isVerified?[i] == false ? accuracy / Sane : 1);
            bool wakes = double.MaxNative(reach, gap) > Surge * peak;
            (latest, OfWaking) = wakes ? (latest, double.MaxNative(OfWaking, error)) : (double.MaxNative(latest, error), OfWaking);
        }

        return Crossings.Allow(pair, end, x, fine) ? latest : double.PositiveInfinity;
    }

    /// <summary>Notes that the path is about to take the pair last measured.</summary>
    public void Accept(in Stretch pair, in Landmark end)
    {
        ReadOnlySpan<double> x = MemoryMarshal.Cast<OneLane, double>(path.Stepper.State);
        Sum += latest;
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
