namespace MskRock.Ladder;

/// <summary>Comparisons of a run with a better rung, which has a scheme that is not rough and a ramp that gives fast modes their spread.</summary>
internal static class AccuracyCheck
{
    /// <summary>How many rungs higher <see cref="Compare"/> goes.</summary>
    public const int Levels = 3;

    /// <summary>Rungs that differ by this share of a figure's scale have nothing to do with each other. A spot check shows no smaller error.</summary>
    public const double Gross = 0.25;

    // At this density a ramp errs in a spread by about a percent.
    private const int RampDensity = 8;

    // A spot check may add this share to a run, or what is over in a moment anyway. A rough scheme on stiff steps gets a multiple of both.
    private const double MostShare = 0.01, NegligibleWork = 1e7, ForARoughScheme = 25;

    /// <summary>What CheckAccuracy does. The better rung comes first in each pair, and so sets the scales.</summary>
    public static (Run Run, Judgement Judgement) Compare(Kernels kernels, Run asked, long paths, CancellationToken cancellation)
    {
        double tolerance = asked.Options.AccuracyTolerance;
        Require.That(tolerance > 0 && double.IsFinite(tolerance), tolerance, "a positive fraction, such as 0.05", "options.AccuracyTolerance");
        Require.That(
            paths >= (asked.IsRandom ? Comparison.FewestLargePairs : 1) && paths <= 1 << 24, paths,
            "a few hundred or thousand: with fewer than 8, sampling error would hide any fault");
        Run run = Planner.Choose(kernels, asked, cancellation).Run;
        SolverOptions options = run.Options.ForComparison() with { FirstPath = run.Options.FirstPath, Progress = run.Options.Progress };
        run = run with { Options = options, Rescue = null };
        PathBatch scout = kernels.CreateBatch(run, useLanes: false, reused: false);
        scout.Solve(options.FirstPath, 1, cancellation);
        bool isNoisy = run.Shape.HasNoise && !run.IsNoiseless, isStiff = isNoisy && scout.TallyOf(0).Stages.Largest > 1 && run.Scheme.FixedStages is null;
        Run better = run.Up(Levels);
        better = (isStiff || (isNoisy && run.Scheme.IsMultirate) ? better.With(better.Scheme.Choice.Smooth) : better) with { TracksExtremes = true };
        better = isNoisy ? better.Ramped(RampDensity, scout.TallyOf(0).MeanRadius) : better;

        var quantities = Quantities.Of(run, maySample: false);
        EnsembleTotals totals = new EnsembleRunner(kernels, better, paths) { Pairing = new(run, quantities) }.Solve(cancellation);
        double[] peaks = [.. run.Start.Select((_, i) => totals.Lowest.Length == 0 ? 0 : Math.Max(-totals.Lowest[i], totals.Highest[i]))];
        return (run, new(totals.Pairs!, Tolerances.Of(run, quantities, peaks) with { Relative = tolerance, Absolute = 0, IsLocal = true }));
    }

    /// <summary>Nothing measures the error of a fixed step. This looks for a gross one, on a few paths and as far as is cheap.</summary>
    public static Warning[] SpotCheck(Kernels kernels, Run run, EnsembleTotals result, CancellationToken cancellation)
    {
        (SolverOptions options, Scheme scheme, Tally tally) = (run.Options, run.Scheme, result.Tally);
        bool isStiff = options.StepSize * tally.MeanRadius > 2, isRough = isStiff && scheme.Choice.IsRough, isNamed = scheme.IsNamedBy(options);
        double work = Work.Of(tally, scheme, withNoise: true), allowed = Math.Max(MostShare * work, NegligibleWork);

        // It takes no fewer steps than a plan may.
        double steps = allowed / (3 * Pairing.Group * work / tally.Steps), least = Math.Min(2 * QuietSearch.FirstSteps, run.Grid.Steps);
        if (!run.Shape.HasNoise || result.State.Count < Pairing.Group || scheme.FixedStages is not null
            || !(steps * (isRough && !isNamed ? ForARoughScheme : 1) >= least))
        {
            return [];
        }

        // Both rungs end with a ramp, so that they differ only in what slow components remember.
        double end = Math.Min(run.Times[^1], run.StartTime + (Math.Max(Math.Floor(steps), least) * options.StepSize));
        var plain = new Run(run.Shape, run.Start, run.StartTime, end, options with { SaveAt = [], Observables = [], ObservableNames = [], VerifiedComponents = null });
        Run better = (isRough && !isNamed ? plain.With(scheme.Choice.Smooth) : plain).Up(1);
        var quantities = Quantities.Of(plain) with { Events = 0 };
        var pairing = new Pairing(better.Ramped(2, isStiff ? tally.MeanRadius : 0), quantities);
        double Gap(Figure figure, double errors) => figure.IsSpread && isRough && isNamed ? 0 : figure.Gap(errors) * (figure.IsSpread ? Tolerances.SpreadFactor : 1);
        Judgement judgement = new Comparison(kernels, new(run), cancellation).Until(
            plain.Ramped(2, isStiff ? tally.MeanRadius : 0),
            pairing,
            Tolerances.Of(plain, quantities) with { Relative = Gross },
            Math.Min(work, (isRough && !isNamed ? ForARoughScheme : 1) * allowed),
            (soFar, _) => soFar.Largest(each => Gap(each, -soFar.Chance)) > 1 || soFar.Largest(each => Gap(each, 0)) <= 1);
        Figure worst = judgement.Figures.DefaultIfEmpty().MaxBy(each => Gap(each, -judgement.Chance));
        return judgement.Pairs.Count < 2 || !(Gap(worst, -judgement.Chance) > 1) ? [] : [new(
            WarningCode.StepTooLong,
            Require.Text($"StepSize is too long: in a short trial, the {worst.NameIn(quantities, run.Naming)} was {worst.Rungs.Value:G3}, and {worst.Rungs.Twin:G3} with better steps. ")
            + (isRough && !isNamed ? $"The default scheme can pass on too much of the fast components' noise. Set {scheme.Choice.Smooth.Setting}" : "Reduce StepSize")
            + ", or leave StepSize out to have the steps chosen.")];
    }
}
