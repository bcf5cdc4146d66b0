namespace MskRock.Ladder;

/// <summary>
/// Reruns paths on the same Brownian motions with τ and η both divided by eight, in a scheme that passes the noise of fast components
/// on as it should, and with a closing ramp that gives those their true spread.
/// </summary>
internal static class AccuracyCheck
{
    private const int Halvings = 3, Refinement = 1 << Halvings, FewestPaths = 8;

    // At this density a ramp errs in a spread by about a percent.
    private const int RampDensity = 8;

    // A spread below this share of the least scale of its mean is rounding.
    private const double Rounding = 1e-6;

    public static AccuracyReport Run(Kernels kernels, Run asked, long paths, CancellationToken cancellation)
    {
        double tolerance = asked.Options.AccuracyTolerance;
        if (!(tolerance > 0 && double.IsFinite(tolerance)))
        {
            throw Require.OutOfRange("options.AccuracyTolerance", tolerance, "a positive fraction, such as 0.05");
        }

        if (paths < (asked.IsRandom ? FewestPaths : 1) || paths > 1 << 24)
        {
            throw Require.OutOfRange(
                nameof(paths), paths, "a few hundred or thousand: with fewer than 8, sampling error would hide any fault");
        }

        Run run = Planner.Plan(kernels, asked, cancellation);
        SolverOptions options = run.Options;
        run = run with { Options = options.ForComparison() with { FirstPath = options.FirstPath, Progress = options.Progress } };
        Quantities quantities = Planner.QuantitiesOf(run, stride: 1);
        Run paired = Finer(kernels, run, cancellation) with { TracksExtremes = true, Halvings = Halvings, Pairing = new(run, quantities) };
        EnsembleTotals totals = new EnsembleRunner(kernels, paired, paths).Solve(cancellation);
        bool isUnstable = totals.PairedTally.RetriedSteps > paths;
        List<Discrepancy> all = [.. Discrepancies(run, totals, isUnstable)];
        List<Discrepancy> failing = all.FindAll(each => each.Relative(-Discrepancy.Chance) > tolerance);
        (long lost, Tally work) = (paths - totals.Pairs!.Count, totals.PairedTally);
        string?[] lines =
        [
            .. AccuracyReport.Describe(quantities, failing, "but should be about"),
            lost == 0 ? null : Require.Text($"{lost:N0} paths failed. {(totals.PairedFailure ?? totals.Failures[0]).Message}"),
            !ResultWarnings.ManyRetries(work, paths) ? null
                : Require.Text($"{work.RetriedSteps:N0} steps were redone, against {work.Steps:N0} accepted."),
            .. failing.Count == 0 ? [] : Advice(run, lost > 0 || isUnstable, failing),
        ];
        string heading =
            Require.Text($"{totals.Pairs.Count:N0} paths rerun with steps {Refinement} times smaller, tolerance {100 * tolerance:G3} %.");
        return new(failing.Count == 0 && lost == 0, heading, quantities, all, lines.OfType<string>());
    }

    /// <summary>Adds a ramp before each saved time, for the radii that one path meets.</summary>
    public static Run Ramped(Run run, Tally path, int density) => run with
    {
        Grid = new ClosingRamp(density, [.. run.Grid.Legs.Select(leg => leg.End.Save < 0 ? 0 : path.MeanRadius)]).Apply(run.Grid),
    };

    private static Run Finer(Kernels kernels, Run run, CancellationToken cancellation)
    {
        PathBatch scout = kernels.CreateBatch(run, useLanes: false, reused: false);
        scout.Solve(run.Options.FirstPath, 1, cancellation);
        Tally path = scout.TallyOf(0);
        bool isNoisy = run.Shape.HasNoise && !run.IsNoiseless;
        SchemeChoice scheme = run.Scheme.Choice;
        scheme = scheme.Reference(isNoisy && path.Stages.Largest > 1 && run.Scheme.FixedStages is null, Refinement) ?? scheme;
        if (run.Choice is { } chosen)
        {
            Run halved = run.On(new StepGrid(chosen.Shape.Halved(Halvings), scheme));
            return isNoisy ? Ramped(halved, path, Math.Max(RampDensity, 2 * (chosen.Ramp?.Density ?? 0))) : halved;
        }

        // A step longer than the interval would be cut to the same length in both runs.
        double stepSize = run.Options.StepSize / Refinement;
        while (stepSize * Refinement > 2 * (run.Times[^1] - run.StartTime))
        {
            stepSize /= 2;
        }

        Run finer = run.With(scheme) with { Grid = Grid.Uniform(new TimeGrid(run.StartTime, stepSize), run.Landmarks) };
        return isNoisy ? Ramped(finer, path, RampDensity) : finer;
    }

    // Each figure is measured against its own size at its own time, or against a share of the most that the quantity ever was.
    private static IEnumerable<Discrepancy> Discrepancies(Run run, EnsembleTotals totals, bool isUnstable)
    {
        PairedSums pairs = totals.Pairs!;
        for (int k = 0; k < pairs.Quantities && pairs.Count > 0; k++)
        {
            (PairedFigure Mean, PairedFigure Spread)[] figures = [.. Enumerable.Range(0, pairs.Times).Select(time => pairs.Of(time, k))];
            double peak = k < run.Shape.Dimension ? Math.Max(-totals.Lowest[k], totals.Highest[k])
                : figures.Max(each => Math.Abs(each.Mean.Value));
            double floor = Discrepancy.ShareOfPeak * peak;
            foreach ((int time, (PairedFigure mean, PairedFigure spread)) in figures.Index())
            {
                // Rare bursts of an instability inflate their own standard error. So it is held to that of two unrelated, sound ensembles.
                double mostError = isUnstable ? spread.Value * Math.Sqrt(2.0 / pairs.Count) : double.PositiveInfinity;
                PairedFigure Held(PairedFigure figure) => figure with { Error = Math.Min(figure.Error, mostError) };
                yield return new(k, time, false, Held(mean), Math.Max(Math.Max(Math.Abs(mean.Value), spread.Value), floor));
                yield return new(k, time, true, Held(spread), Math.Max(spread.Value, Rounding * floor));
            }
        }
    }

    private static IEnumerable<string> Advice(Run run, bool unstable, List<Discrepancy> failing)
    {
        bool spreadsMoved = failing.Exists(each => each.IsSpread);
        if (run.Scheme.IsMultirate && (unstable || failing.Exists(each => !each.IsSpread)))
        {
            yield return "The split may be at fault: change which terms are fast, keeping tightly coupled ones together, or compare with "
                + "Method.SkRock.";
        }

        if (run.Scheme.IsMultirate && spreadsMoved && !run.Scheme.AveragesNoise)
        {
            yield return "Set NoiseDamping = NoiseDamping.Averaged: the Chebyshev damping inflates the spread of slow components that fast "
                + "ones drive.";
        }

        yield return run.Choice is not null ? "Reduce Tolerance."
            : spreadsMoved
                ? "Reduce StepSize, or leave it out to have the steps chosen: a long step does not resolve a fast component's spread."
            : "Reduce StepSize, or leave it out to have the steps chosen.";
    }
}
