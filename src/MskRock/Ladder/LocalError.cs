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
    private readonly Depths.Trial trial, trialFromTheEnd;
    private (Stretch Pair, Landmark End) measured;
    private double latest;

    public LocalError(Run run, PathBatch<OneLane> path, Pass? before, TermScan scan)
    {
        (this.run, this.path, this.before, this.scan) = (run, path, before, scan);
        isVerified = run.Options.VerifiedComponents?.ToHashSet() is { } listed ? Array.ConvertAll(run.Scheme.All.Indices, listed.Contains) : null;
        (coarse, after, Depths) = (new double[run.Shape.Dimension], new double[run.Shape.Dimension], new(path, before, run.Shape.Dimension, run.Scheme.IsLarge));
        trial = (x, share) => Take(measured.Pair.Time, 1, 2 * share * measured.Pair.StepSize, x);
        trialFromTheEnd = (x, share) => Take(measured.Pair.EndTime, 1, 2 * share * measured.Pair.StepSize, x);
    }

    /// <summary>
    /// The error of the pair last measured in the components that it set in motion, which may be large however short it is.
    /// </summary>
    public double OfWaking { get; private set; }

    public Depths Depths { get; }

    /// <summary>The sum of what <see cref="Of"/> gave for all pairs that were taken.</summary>
    public double Sum { get; private set; }

    /// <summary>
    /// The largest error relative to a component's size, or infinity if the steps must be shorter whatever the tolerance.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public double Of(in Stretch pair, in Landmark end, double accuracy)
    {
        ReadOnlySpan<double> x = MemoryMarshal.Cast<OneLane, double>(path.Stepper.State), lowest = path.Lowest, highest = path.Highest;
        measured = (pair, end);
        ReadOnlySpan<double> once = trial(x, 1);
        once.CopyTo(coarse);
        ReadOnlySpan<double> fine = once.IsEmpty ? [] : Take(pair.Time, run.Scheme.Choice.ReachesItsEnd ? 2 : 3, pair.StepSize, x);
        (fine.IsEmpty ? x : fine.Slice(x.Length, x.Length)).CopyTo(after);
        (OfWaking, latest) = (0, 0);
        if (fine.IsEmpty || scan.MissesNoise(pair, end, x, after))
        {
            return double.PositiveInfinity;
        }

        // The rough pass knows no peaks yet, and verifies nothing. It takes a mesh for one field.
        foreach (double value in before is null && Tolerances.HasFields(run) ? x : [])
        {
            Depths.Faint = double.MaxNative(Depths.Faint, Tolerances.ShareOfAField * Math.Abs(value));
        }

        ReadOnlySpan<double> missed = scan.MissedDrift(pair, end, x, after), aliased = scan.AliasedDrift(pair, end, x), third = fine[(2 * x.Length)..];
        (double floor, double largest, double leastThatErrs) =
            ((run.Options.AbsoluteTolerance / run.Options.Tolerance) + (before?.Spread ?? 0), 0, double.PositiveInfinity);
        for (int i = 0; i < x.Length; i++)
        {
            // No explicit stage looks at the last part of a step, so a jump there would escape the step and its halves alike. A third half shows it.
            double gap = Math.Abs(after[i] - coarse[i]), jump = third.IsEmpty ? 0 : Math.Abs(third[i] - (3 * (after[i] - fine[i])) - x[i]) / 2;
            gap = Math.Max(double.IsFinite(jump) ? Math.Max(gap, jump) : gap, missed.IsEmpty ? 0 : missed[i]);
            gap = Math.Max(gap, aliased.IsEmpty ? 0 : aliased[i] * accuracy / (Planner.AcceptedGap * run.Options.Tolerance));
            if (!double.IsFinite(gap))
            {
                return double.PositiveInfinity;
            }

            // The pass before may have run away. Its peak would then let this one err as far, and so on from pass to pass.
            double own = double.MaxNative(-lowest[i], highest[i]), believed = run.Start[i] == 0 ? double.MaxValue : own / Tolerances.ShareOfPeak;
            double peak = double.MaxNative(double.MinNative(before?.Peaks[i] ?? 0, believed), own), reach = Math.Abs(after[i]);
            double depth = Depths.Found[i], size = double.MinNative(Math.Abs(x[i]), reach) + (((Tolerances.ShareOfPeak * peak) + floor) / depth);

            // A component that is followed down must not step over what lies near zero.
            gap = depth > 1 && x[i] < 0 != after[i] < 0 ? Math.Max(gap, reach) : gap;

            // Long steps may damp an oscillation that they do not resolve, even one that should grow from a tiny start. So that is its size.
            double range = highest[i] - lowest[i], whole = before?.Ranges[i] ?? 0, rounding = Tolerances.Rounding * peak / accuracy;
            if (range + (Tolerances.ShareOfPeak * whole) + rounding + floor is var moved && moved < size)
            {
                (size, peak, reach) = (moved, double.MaxNative(range, whole) + rounding, Math.Abs(after[i] - run.Start[i]));
            }

            double error = gap / (size + Depths.FloorOf(i, own) + Tolerances.Underflow) * (isVerified?[i] == false ? accuracy / Sane : 1);
            (largest, leastThatErrs) = (double.MaxNative(largest, size), error > accuracy ? double.MinNative(leastThatErrs, size) : leastThatErrs);
            bool wakes = double.MaxNative(reach, gap) > Surge * peak;
            (latest, OfWaking) = wakes ? (latest, double.MaxNative(OfWaking, error)) : (double.MaxNative(latest, error), OfWaking);
        }

        if (leastThatErrs < Tolerances.Rounding * Tolerances.ShareOfPeak * largest)
        {
            Depths.MeasureBlur(x, coarse, trial);
        }

        return latest <= accuracy && Depths.FindsASlip(after, accuracy, trialFromTheEnd) ? double.PositiveInfinity : latest;
    }

    /// <summary>Notes that the path is about to take the pair last measured.</summary>
    public void Accept()
    {
        ReadOnlySpan<double> x = MemoryMarshal.Cast<OneLane, double>(path.Stepper.State);
        Sum += latest;
        Depths.FollowRebounds(x, coarse, trial);
        path.Stepper.Policy.AdoptTrial();
    }

    // A trial that reaches past the end of the run would give the terms times that no path does.
    private ReadOnlySpan<double> Take(double t, int steps, double h, ReadOnlySpan<double> x)
    {
        Landmark end = measured.End;
        path.Stepper.Approach(run.Scheme.IsMultirate ? end : end with { Latest = Math.Min(end.Latest, run.Times[^1]) });
        try
        {
            return MemoryMarshal.Cast<OneLane, double>(path.Stepper.Policy.Try(t, h, steps, MemoryMarshal.Cast<double, OneLane>(x)));
        }
        catch (Exception exception) when (run.Shape.MayThrow && exception is not OperationCanceledException)
        {
            // No path need reach that state. If one does, however short its steps, the exception comes from the path itself.
            return [];
        }
        finally
        {
            path.Stepper.Approach(end);
        }
    }
}
