namespace MskRock;

/// <summary>What a user should know before trusting a result.</summary>
internal static class ResultWarnings
{
    // Retries beyond those of one rough patch show stages that are often unstable, once they pass this share of the steps.
    private const double RetriesOfARoughPatch = 10, SuspectShare = 1.0 / 250;

    // A step that is redone because of its own noise biases the result. At this share of the steps, the bias is about a percent.
    private const double BiasingShare = 1.0 / 50;

    /// <summary>What the work on some paths shows. On a chosen grid, the effect of retries has been measured.</summary>
    public static IEnumerable<Warning> Of(Tally tally, long paths, Assessment? assessment, Naming names)
    {
        if (assessment is { Verdict: not Verdict.Verified, Reason: not Reason.LostPaths })
        {
            yield return new(WarningCode.NotVerified, new Reports(assessment.Judgement, names).Headline(assessment));
        }

        if (assessment is null && Retries(tally, paths) is { } retries)
        {
            yield return new(WarningCode.StepTooLong, retries
                + " The result may be wrong. Leave StepSize out to have the steps chosen. Or reduce it or change which terms are fast, and run CheckAccuracy.");
        }

        if (tally.PathsWithLowBound > 0)
        {
            yield return new(
                WarningCode.LowBound,
                "FastSpectralRadius or SlowSpectralRadius returned less than the true radius, so an estimate was used. Raise the bound, or remove it.");
        }
    }

    public static IEnumerable<Warning> Of(EnsembleData data, Assessment? assessment)
    {
        EnsembleTotals totals = data.Totals;
        if (totals.FailedPaths > 0)
        {
            yield return new(WarningCode.LostPaths, Require.Text($"{totals.FailedPaths:N0} of {totals.Attempted:N0} paths failed and are left out. ")
                + $"The lost paths may bias the statistics. {totals.Failures.FirstOrDefault()?.Message}");
        }

        string[] undefined = [.. Enumerable.Range(0, totals.Observables.Means[0].Length)
            .Select(k => (Name: data.Naming.OfObservable(k), Time: Array.FindIndex(totals.Observables.Means, row => !double.IsFinite(row[k]))))
            .Where(each => each.Time >= 0).Select(each => Require.Text($"{each.Name} at t = {data.Times[each.Time]:G6}"))];
        if (undefined.Length > 0)
        {
            yield return new(WarningCode.Undefined, $"{string.Join(", ", undefined)} is undefined: it is NaN or infinite on at least one path. "
                + "Check it for 0/0, or for the root or logarithm of a negative number.");
        }

        // A shard that knows of the others leaves an open verdict to the merge.
        bool leavesVerdict = assessment?.Verdict == Verdict.Undecided && data.WholeRun is not null && data.MissingPaths().Length > 0;
        bool isExplained = assessment?.Reason == Reason.Undefined && undefined.Length > 0;
        foreach (Warning warning in Of(totals.Tally, totals.Attempted, assessment, data.Naming).Concat(data.Remarks).Concat(data.Omissions()))
        {
            if (!(leavesVerdict || isExplained) || warning.Code != WarningCode.NotVerified)
            {
                yield return warning;
            }
        }
    }

    /// <summary>Warnings that need the problem itself, and so are stored with the result.</summary>
    public static IEnumerable<Warning> Remarks(Run run, Func<RunSummary?> summarize) =>
    [
        .. run.Shape.Review is { } review && summarize() is { } summary
            ? review(summary with
            {
                Start = run.Start,
                Tolerance = run.Options.Tolerance,
                ToleranceOfSpreads = Tolerances.SpreadFactor * run.Options.Tolerance,
                Reported = run.Options.Observables is { Count: > 0 } ? null : run.Options.VerifiedComponents,
            })
            : [],
        .. !double.IsFinite(run.SkippedPeriod) ? [] : (Warning[])[new(
            WarningCode.DenseJumps,
            Require.Text($"A term jumps every {run.SkippedPeriod:G3} units of time, too often for steps to land on. ")
                + "The result may miss those jumps: replace the term by its average, or end earlier.")],
    ];

    /// <summary>A sentence on the retries, if there are too many.</summary>
    public static string? Retries(Tally tally, long paths) =>
        (tally.RetriedSteps > tally.Steps * SuspectShare && tally.RetriedSteps > RetriesOfARoughPatch * paths)
        || tally.RetriedSteps - ((double)tally.FewestRetries * paths) > Math.Max(RetriesOfARoughPatch, tally.Steps * BiasingShare)
            ? Require.Text($"{tally.RetriedSteps:N0} steps were redone, against {tally.Steps:N0} accepted.")
            : null;

    public static string Append(string summary, IReadOnlyList<string> warnings) =>
        string.Join(Environment.NewLine, [summary, .. warnings.Select(warning => "Warning: " + warning)]);
}
