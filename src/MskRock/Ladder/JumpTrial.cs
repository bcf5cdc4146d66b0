namespace MskRock.Ladder;

/// <summary>Measures whether rare species have spoilt an ensemble of the Langevin equation, by solving the same network with exact jumps.</summary>
internal static class JumpTrial
{
    // A warning goes if every figure is right by so many of the trial's standard errors. The trial gives up if one is wrong by twice as many.
    private const double Margin = 2;

    // So many paths show what the trial costs. At the multiple of the run's paths, its own chance is small beside that of the run.
    private const int FewestPaths = 64, MostForAPath = 16;

    // It may take the work of the run, or of a comparison in doubt. Without a warning to settle, it gets this share of that.
    private const double ShareWithoutSigns = 1.0 / 8;

    /// <summary>The remarks on a run, with the warning of rare species added or taken away. They stay as they are if the trial cannot tell.</summary>
    public static IEnumerable<Warning> Settle(Warning[] remarks, Run run, PathRange range, EnsembleTotals result, CancellationToken cancellation)
    {
        Warning? signs = Array.Find(remarks, each => each.Code == WarningCode.RareSpecies);

        // One level of an estimate can confirm the signs, but cannot vouch for the others.
        Warning? doubted = run.KeepsOnlyMeans ? null : signs;

        // Nor does a shard vouch for the whole run, or means and spreads for a distribution. A gap on steps that nobody checked may be theirs.
        bool isWhole = range.First == 0 && !(run.Options.WholeRun?.End > range.End) && run.Options.PathsOfAllRanks is null;
        bool mayTell = isWhole && run.Options.RandomStart is null && result.State.Count >= Rarity.FewestPaths
            && (signs is null ? run.Rung is not null && result.Lowest.Any(amount => amount < 0) : !run.Options.Distributions);
        if (!mayTell || run.Shape.ExactJumps?.Invoke() is not var (jumps, kernel) || !double.IsFinite(jumps.SystemSize)
            || jumps.Components.Where((each, i) => each.Role == Role.Population && run.Start[i] < 0).Any())
        {
            return remarks;
        }

        // The trial must see any fate that the run could, unless that is too rare to move a mean of its own size by the tolerance.
        long needed = (long)Math.Min(result.State.Count, Math.Pow(run.Options.Tolerance, -2));
        double allowed = Math.Max(Work.Of(result.Tally, run.Scheme, withNoise: true), run.Rung is null ? 0 : Budget.InDoubt * new Budget(run).ForPairs);
        var figures = new JumpFigures(run, result);
        foreach (EnsembleTotals trial in doubted is null ? Rounds(ShareWithoutSigns * allowed, 0) : Rounds(allowed, needed))
        {
            // A few paths may miss a tail, and with it most of a spread.
            (Figure Figure, double Error)[] gaps = [.. figures.Against(trial).Where(gap => !gap.Figure.IsSpread || (trial.Attempted >= needed && !run.KeepsOnlyMeans))];
            Figure worst = gaps.Select(gap => gap.Figure).DefaultIfEmpty().MaxBy(Significance);
            if (Significance(worst) > Rarity.Chance)
            {
                string text = signs?.Text ?? $"{NetworkReview.PoorModel}, and {RanOut(run, result)} ran out on some paths. {NetworkReview.Remedy}";
                return remarks.Where(each => each != signs).Append(new(WarningCode.RareSpecies, Require.Text(
                    $"{text} The {worst.NameIn(figures.Quantities, run.Naming)} is {worst.Rungs.Value:G3}, and was {worst.Rungs.Twin:G3} on {trial.State.Count:N0} paths of exact jumps.")));
            }

            // Users expect the chance of a normal law in their result. The trial may have erred by so many of its standard errors.
            bool AreRight(double errors) => gaps.All(gap =>
                Excess(gap.Figure) + (errors * gap.Error) <= Rarity.Chance * gap.Figure.Deviation / Math.Sqrt(result.State.Count));
            if (trial.Attempted >= needed && AreRight(doubted is null ? 0 : Margin))
            {
                return remarks.Where(each => each != doubted);
            }

            if (doubted is not null && !AreRight(-2 * Margin))
            {
                break;
            }
        }

        return remarks;

        // The trial after ever more paths, while the work would pay for the next of those, and for the least that are of any use.
        IEnumerable<EnsembleTotals> Rounds(double work, long least)
        {
            var kernels = new Kernels(run.Shape with { Jumps = jumps, Review = null }, () => kernel, null, null);
            double ofAJump = Work.OfAnExactJump(jumps), ofAPath = ofAJump * LeastJumps(run, result, jumps, kernel);
            (Run? exact, EnsembleTotals? trial) = (null, null);
            for (long paths = FewestPaths; Math.Max(paths, least) * ofAPath <= work && paths <= MostForAPath * result.State.Count; paths = Math.Max(2 * paths, needed))
            {
                exact ??= JumpPlanner.Exact(kernels.Shape, run, figures.Observables) with { MostJumps = work / ofAJump / FewestPaths };
                trial ??= EnsembleTotals.For(exact);
                Run more = exact with { Options = exact.Options with { FirstPath = trial.Attempted } };
                trial.Add(new EnsembleRunner(kernels, more, paths - trial.Attempted).Solve(cancellation));
                if (trial.FailedPaths > 0)
                {
                    yield break;
                }

                yield return trial;
                ofAPath = (ofAJump * trial.Tally.Steps / paths) + Work.OfOverhead(exact, trial.Tally, paths);
            }
        }
    }

    private static double Excess(Figure figure) => Math.Abs(figure.Rungs.Value - figure.Rungs.Twin) - figure.Tolerance;

    private static double Significance(Figure figure) => Excess(figure) / figure.Rungs.Error;

    private static string RanOut(Run run, EnsembleTotals result) => run.Scheme.NameOf(Array.IndexOf(result.Lowest, result.Lowest.Min()));

    // The jumps of a path that stays at the calmest of the saved means. That rules out a hopeless trial at no cost.
    private static double LeastJumps(Run run, EnsembleTotals result, JumpShape jumps, IJumpKernel kernel) => run.Length * jumps.SystemSize * result.State.Means
        .Select(mean => mean.Select((amount, i) => jumps.Amount(i, jumps.Count(i, amount))).ToArray())
        .Zip(run.Times, (x, t) => jumps.Kinds.Select((_, j) => kernel.Rate(j, t, x)).Sum()).Min();
}
