namespace MskRock;

/// <summary>Puts verdicts into words.</summary>
internal sealed class Reports(Judgement judgement, Naming names)
{
    private const int MostLines = 4;
    private readonly Quantities quantities = judgement.Pairs.Quantities;

    private string Tolerance => Percent(judgement.Tolerances.Relative);

    /// <summary>The report of a run to a tolerance.</summary>
    public static AccuracyReport Of(Assessment assessment, Rung rung, Naming names, int dimension)
    {
        var words = new Reports(assessment.Judgement, names);
        bool passed = assessment is { Verdict: not Verdict.NotMet, Reason: not Reason.Undefined, Evidence.Doubt: Doubt.None or Doubt.OldPass };
        return new(assessment.Verdict, passed, assessment.Judgement, dimension, () =>
            rung.IsExact && assessment.Verdict == Verdict.Verified
                ? ["Verified: the jumps are exact, so there is no error but that of sampling."]
                : [words.Headline(assessment), .. rung.IsExact ? [] : words.Details(assessment, rung, dimension)]);
    }

    /// <summary>The report of CheckAccuracy.</summary>
    public static AccuracyReport OfACheck(Run run, Judgement judgement, long paths)
    {
        Verdict verdict = judgement.Pairs.Lost > 0 ? Verdict.NotMet : judgement.VerdictFor(paths);
        return new(verdict, verdict != Verdict.NotMet, judgement, run.Shape.Dimension, () => new Reports(judgement, run.Naming).Check(run, verdict, paths));
    }

    /// <summary>The verdict and, unless it is Verified, what to change.</summary>
    public string Headline(Assessment assessment)
    {
        string spreads = Percent(Tolerances.SpreadFactor * judgement.Tolerances.Relative);
        string floor = judgement.Tolerances.Absolute is > 0 and double absolute ? Require.Text($" Errors under {absolute:G2} count as none.") : "";
        return assessment.Verdict != Verdict.Verified ? Shortfall(assessment.Verdict, judgement.Tolerances.Relative, Cause(assessment))
            : assessment.Evidence.IsNoisy ? $"Verified: the steps keep means within {Tolerance} and spreads within {spreads}, apart from sampling error.{floor}"
            : $"Verified: the steps keep every value within {Tolerance}.{floor}";
    }

    public static string Shortfall(Verdict verdict, double tolerance, string cause) => verdict == Verdict.NotMet
        ? $"Not met: the tolerance of {Percent(tolerance)} was not met. {cause}"
        : $"Undecided: the tolerance of {Percent(tolerance)} is not verified. {cause}";

    /// <summary>Whoever reads a stored result may not know that its promise was limited.</summary>
    public static string? Coverage(Quantities covered, Naming names, int dimension)
    {
        string[] all = covered.Stride > 1 || covered.Components.Length == dimension ? []
            : [.. Enumerable.Range(0, covered.FirstTimeOf(0)).Select(quantity => covered.NameOf(quantity, names)), .. names.Events];
        return all is [] ? null
            : $"The verdict covers only {string.Join(", ", all.Take(MostLines))}{(all.Length > MostLines ? Require.Text($" and {all.Length - MostLines:N0} more") : "")}. "
                + "Other components may be far off.";
    }

    public static string Percent(double share) => (100 * share) switch
    {
        > 1000 => "1,000 % or more",
        >= 10 and double percent => Require.Text($"{percent:N0} %"),
        double percent => Require.Text($"{percent:G2} %"),
    };

    private static string Percent(double error, in Figure of) => Percent(Figure.Ratio(error, of.Scale));

    private string Name(in Figure figure) => figure.NameIn(quantities, names);

    private string Cause(Assessment assessment)
    {
        Evidence evidence = assessment.Evidence;
        string limit = RunArguments.Limit(evidence.MaxSteps);
        return (assessment.Reason, evidence.Doubt) switch
        {
            (Reason.LostPaths, _) => Require.Text($"{assessment.FailedPaths:N0} paths failed, so the statistics are not those of all paths."),
            (_, Doubt.Sliding) => Sliding.Advice(names.OfComponent(evidence.Culprit)),
            (Reason.ClearError, Doubt.Unsettled or Doubt.Unshaped) => $"{Moved(evidence.IsNoisy)} A finer grid {limit}",
            (Reason.ClearError, _) => $"{Moved(evidence.IsNoisy)} Reduce Tolerance{(evidence.Doubt == Doubt.OtherRun ? ", or leave Grid out" : "")}.",
            (_, Doubt.Unsettled) => $"The plan could not finish its comparisons: to go on {limit}",
            (_, Doubt.FastNoise) => $"Long steps lose an effect that the noise of fast components has on {quantities.NameOf(evidence.Culprit, names)}. "
                + $"To resolve it {limit} Or replace those components by their average effect.",
            (_, Doubt.BeyondReach) => "The fastest change is over 1e13 times shorter than the run, so no steps can give it its noise, "
                + "and spreads may be far too small. End earlier, or lower the fastest rates.",
            (_, Doubt.NoPilot) => "The steps were checked only without noise, since a check with it would cost many times this run. "
                + $"For a verdict, solve at least {Comparison.FewestLargePairs} paths, and leave Grid out.",
            (_, Doubt.FailingPaths) => $"The plan lost paths on ever finer grids. {evidence.Quote}",
            (_, Doubt.Unshaped) => $"The steps are unchecked, and the result may be far off. To follow the solution {limit}",
            (_, Doubt.OtherRun) => "Grid was chosen for another problem, start, saved times, observables or tolerance. "
                + "Leave Grid out to have one chosen, or run CheckAccuracy.",
            (_, Doubt.OldPass or Doubt.OldShortfall) => "An earlier release chose the steps of some paths, and its check cannot verify them. "
                + $"For a verdict, solve those paths again. {evidence.Quote}".TrimEnd(),
            (Reason.LostTwins, _) => "Some paths failed on the steps that they were compared with. Reduce Tolerance.",
            (Reason.Undefined, _) => "An observable is not a number on some paths, or on the steps that they were compared with. Define it for every state.",
            (Reason.UnpairedOutliers, _) => $"A few paths that were not compared dominate the {Name(assessment.Outlier!.Value)}. Reduce Tolerance.",
            _ when assessment.IsOfAMerge => Merged(judgement.Vaguest(assessment.Paths), assessment.Paths),
            _ => Drifted(judgement.Vaguest(assessment.Paths)),
        };
    }

    private string Merged(in Figure vaguest, long paths) =>
        $"The steps could add {Percent(judgement.Bound(vaguest.Rungs), vaguest)} to the error of the {Name(vaguest)}. "
        + Require.Text($"The {paths:N0} merged paths allow only {Percent(vaguest.Allowance(paths), vaguest)}, and a merge cannot add pairs. ")
        + $"Solve the shards again with a smaller Tolerance, {Remedies(vaguest)}";

    private string Drifted(in Figure vaguest) => "Paths differ so much from their twins on other steps that the "
        + $"{Name(vaguest)} could be off by {Percent(judgement.Bound(vaguest.Rungs), vaguest)}. "
        + $"Reduce Tolerance, {Remedies(vaguest)}";

    private string Remedies(in Figure vaguest) => "which shortens the steps, or end earlier."
        + (vaguest.Quantity < judgement.Pairs.Quantities.Components.Length ? " Or verify less, with VerifiedComponents." : "");

    private string Moved(bool isNoisy)
    {
        Figure worst = judgement.Figures.MaxBy(each => each.Gap(-judgement.Chance));
        return $"The {(isNoisy ? Name(worst) : "value" + Name(worst)["mean".Length..])} moves by {Percent(worst.Rungs.Gap(), worst)} when the steps are doubled."
            + (worst.Scale < Tolerances.Rounding * judgement.Figures.Max(each => each.Scale)
                ? Require.Text($" Its size is only {worst.Scale:G2}: if that is as good as zero, set AbsoluteTolerance above it.")
                : isNoisy || worst.Rungs.Gap() < AccuracyCheck.Gross * worst.Scale ? "" : " The path may be chaotic, and then no grid settles it.");
    }

    private IEnumerable<string?> Details(Assessment assessment, Rung rung, int dimension) => judgement.Figures.Length == 0 ? [] :
    [
        Require.Text($"{rung.Count:N0} steps{(assessment.Judgement.Pairs.Work.Own is { Steps: > 0, Stages.Largest: 0 } ? "" : $" of {rung.Scheme.Method}")} were compared with {rung.Up(-1).Count:N0}")
            + (!assessment.Evidence.IsNoisy ? ". There is no noise"
                : Require.Text($", on {judgement.Pairs.Count:N0} pairs of paths{(assessment.UsesPilot ? " from the plan" : "")}"))
            + (quantities.Stride == 1 ? "." : Require.Text($"; one component in {quantities.Stride:N0} was compared.")),
        Coverage(quantities, names, dimension),
        Closest(isSpread: false, assessment),
        assessment.Evidence.IsNoisy ? Closest(isSpread: true, assessment) : null,
        assessment.Evidence.IsNoisy ? BelowAMolecule() : null,
    ];

    private string? BelowAMolecule()
    {
        string[] rare = [.. judgement.Figures
            .Where(each => each is { IsSpread: true, Rungs.Value: > 0 } or { IsSpread: false, Rungs.Value: < 0 }
                && each.Tolerance == judgement.Tolerances.Molecules.ElementAtOrDefault(each.Quantity))
            .Select(each => quantities.NameOf(each.Quantity, names)).Distinct()];
        return rare.Length == 0 ? null
            : $"Where {string.Join(", ", rare.Take(MostLines))}{(rare.Length > MostLines ? " or others" : "")} had a spread under one molecule or a mean below zero, that is held only to one molecule.";
    }

    private string Closest(bool isSpread, Assessment assessment)
    {
        Figure figure = judgement.Vaguest(assessment.Paths, isSpread);
        return $"Nearest its limit: the {Name(figure)}. The steps add at most {Percent(judgement.Bound(figure.Rungs), figure)} to its error, "
            + $"and may add {Percent(figure.Allowance(assessment.Paths), figure)}.";
    }

    private IEnumerable<string?> Check(Run run, Verdict verdict, long paths)
    {
        (PairedSums pairs, Figure[] off) = (judgement.Pairs, Array.FindAll(judgement.Figures, each => each.Gap(-judgement.Chance) > 1));
        yield return verdict switch
        {
            Verdict.Verified => $"Verified: the steps keep means and spreads within {Tolerance}, apart from sampling error.",
            Verdict.NotMet => Shortfall(verdict, judgement.Tolerances.Relative, Advice(run, off)),
            _ => $"Undecided: sampling error could hide more than {Tolerance} in the {Name(judgement.Vaguest(paths))}. Check more paths.",
        };
        yield return Require.Text($"{pairs.Count:N0} paths were solved again with steps {1 << AccuracyCheck.Levels} times shorter.");
        foreach (IGrouping<bool, Figure> kind in off.GroupBy(each => each.IsSpread).OrderBy(kind => kind.Key))
        {
            Figure[] worst = [.. kind.OrderByDescending(each => each.Gap(-judgement.Chance)).DistinctBy(each => each.Quantity)];
            foreach (Figure each in worst.Take(MostLines))
            {
                yield return Require.Text($"  {quantities.NameOf(each.Quantity, names)}: the {(kind.Key ? "spread" : "mean")} at t = {quantities.Times[each.Time]:G6} ")
                    + Require.Text($"is {each.Rungs.Twin:G5} but should be about {each.Rungs.Value:G5}.");
            }

            yield return worst.Length > MostLines ? Require.Text($"  {worst.Length - MostLines:N0} more {(kind.Key ? "spreads" : "means")} moved too.") : null;
        }

        yield return pairs.Lost == 0 ? null : Require.Text($"{pairs.Lost:N0} paths failed. {pairs.Failure!.Message}");
        yield return ResultWarnings.Retries(pairs.Work.Twin, paths);
    }

    private string Advice(Run run, Figure[] off)
    {
        (bool spreadsMoved, PairedSums pairs) = (Array.Exists(off, each => each.IsSpread), judgement.Pairs);
        bool isUnstable = pairs.Lost > 0 || pairs.Work.Twin.RetriedSteps > pairs.Count;
        return (run.Rung is null ? "Reduce StepSize, or leave it out to have the steps chosen." : "Reduce Tolerance.")
            + (run.Scheme.IsMultirate && spreadsMoved && run.Scheme.Choice.IsRough
                ? $" Set {run.Scheme.Choice.Smooth.Setting}: this damping inflates the spread of slow components that fast ones drive." : "")
            + (run.Scheme.IsMultirate && (isUnstable || Array.Exists(off, each => !each.IsSpread))
                ? " The split may be at fault: change which terms are fast, and keep tightly coupled ones together." : "");
    }
}
