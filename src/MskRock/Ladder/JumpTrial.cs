namespace MskRock.Ladder;

/// <summary>Settles whether rare species have spoilt an ensemble of the Langevin equation, by solving the same network with exact jumps.</summary>
internal static class JumpTrial
{
    // A figure is right if it is within what is allowed by the first number of the trial's standard errors, and wrong if beyond it by the second.
    private const double ToClear = 2, ToConvict = 4;

    // So many paths show what the trial costs. At the multiple of the run's paths, its own chance is small beside that of the run.
    private const int FewestPaths = 64, MostForAPath = 16;

    // It may take the work of the run. If that has a plan, it may take the work of so many of the plan's comparisons.
    private const double Comparisons = 4;

    /// <summary>Nothing if the result is right. The warning stands if it is wrong, and also if the trial cannot tell or costs too much.</summary>
    public static Warning[] Settle(Warning suspicion, Run run, EnsembleTotals result, CancellationToken cancellation)
    {
        // Means and spreads do not vouch for a whole law, nor a shard for the whole run.
        if (run.Options is not { Distributions: false, FirstPath: 0, WholeRun: null, PathsOfAllRanks: null, RandomStart: null }
            || result.State.Count < Rarity.FewestPaths || run.Shape.ExactJumps?.Invoke() is not var (jumps, kernel)
            || jumps.Components.Where((each, i) => each.Role == Role.Population && run.Start[i] < 0).Any())
        {
            return [suspicion];
        }

        // The trial must see any fate that the run could, unless that is too rare to move a mean of its own size by the tolerance.
        long needed = (long)Math.Min(result.State.Count, Math.Pow(run.Options.Tolerance, -2));
        double work = Math.Max(Work.Of(result.Tally, run.Scheme, withNoise: true), run.Rung is null ? 0 : Comparisons * new Budget(run).ForPairs);
        double affordable = work / Work.OfAnExactJump(jumps), ofAPath = LeastJumps(run, result, jumps, kernel);
        var kernels = new Kernels(run.Shape with { Jumps = jumps, Review = null }, () => kernel, null, null);
        var exact = new Run(kernels.Shape, run.Start, run.StartTime, run.Times[^1], run.Options.ForComparison() with { StepSize = 0, Grid = null });
        exact = JumpPlanner.Choose(kernels, exact, cancellation)!.Apply(exact) with { MostJumps = affordable / FewestPaths };
        var trial = EnsembleTotals.For(exact);
        for (long paths = FewestPaths; Math.Max(paths, needed) * ofAPath <= affordable && paths <= MostForAPath * result.State.Count; paths = Math.Max(2 * paths, needed))
        {
            Run more = exact with { Options = exact.Options with { FirstPath = trial.Attempted } };
            trial.Add(new EnsembleRunner(kernels, more, paths - trial.Attempted).Solve(cancellation));
            if (trial.FailedPaths > 0)
            {
                break;
            }

            Gap[] gaps = [.. Gaps(run, result, trial)];
            if (paths >= needed && gaps.All(gap => gap.Excess + (ToClear * gap.Error) <= 0))
            {
                return [];
            }

            // A few paths may miss a tail, and with it most of a spread.
            if (gaps.Where(gap => gap.Excess > ToConvict * gap.Error && (paths >= needed || !gap.IsSpread)).OrderBy(gap => gap.Error / gap.Excess).ToArray() is [var worst, ..])
            {
                return [new(suspicion.Code, suspicion.Text + Require.Text($" The {(worst.IsSpread ? "spread" : "mean")} of {worst.Name} at t = {worst.Time:G6} ")
                    + Require.Text($"is {worst.Value:G3}, and was {worst.Exact:G3} on {paths:N0} paths of exact jumps."))];
            }

            ofAPath = (double)trial.Tally.Steps / paths;
        }

        return [suspicion];
    }

    // The jumps of a path that stays at the calmest of the saved means. That rules out a hopeless trial at no cost.
    private static double LeastJumps(Run run, EnsembleTotals result, JumpShape jumps, IJumpKernel kernel) => run.Length * jumps.SystemSize * result.State.Means
        .Select(mean => mean.Select((amount, i) => jumps.Amount(i, jumps.Count(i, amount))).ToArray())
        .Zip(run.Times, (x, t) => jumps.Kinds.Select((_, j) => kernel.Rate(j, t, x)).Sum()).Min();

    // A figure may be off by the tolerance, and by the chance in the run's own paths.
    private static IEnumerable<Gap> Gaps(Run run, EnsembleTotals result, EnsembleTotals trial)
    {
        var quantities = Quantities.Of(run, maySample: false);
        Tolerances tolerances = Tolerances.Of(run, quantities, result.Highest);
        for (int q = 0; q < quantities.Count; q++)
        {
            (double Mean, double Spread)[] Saved(EnsembleTotals totals)
            {
                (RunningMoments moments, int i) = quantities.IsObservable(q) ? (totals.Observables, q - quantities.Components.Length) : (totals.State, quantities.Components[q]);
                return [.. moments.Means.Zip(moments.Squares, (means, squares) => (means[i], Math.Sqrt(squares[i] / (moments.Count - 1))))];
            }

            (var own, var exact, string name) = (Saved(result), Saved(trial), quantities.NameOf(q, run.Naming));
            double widest = exact.Max(each => each.Spread), scale = exact.Select(each => Math.Abs(each.Mean)).Append(widest).Append(Tolerances.ShareOfPeak * tolerances.Peaks[q]).Max();
            for (int time = 0; time < own.Length; time++)
            {
                Gap Of(bool isSpread, double value, double truth, double size, double ofASpread)
                {
                    double allowed = Math.Max(tolerances.Absolute, tolerances.Relative * size) + (Tolerances.Rounding * scale)
                        + (Rarity.Chance * ofASpread * exact[time].Spread / Math.Sqrt(result.State.Count));
                    double error = ofASpread * Math.Max(own[time].Spread, exact[time].Spread) / Math.Sqrt(trial.State.Count);

                    // If only a few paths have a molecule, each of those moves the spread by much.
                    double grain = isSpread && value > 0 && truth > 0 ? tolerances.Molecules.ElementAtOrDefault(q) / Math.Sqrt(4.0 * trial.State.Count) : 0;
                    return new(isSpread, name, run.Times[time], value, truth, Math.Abs(value - truth) - allowed, Math.Max(error, grain));
                }

                yield return Of(isSpread: false, own[time].Mean, exact[time].Mean, scale, 1);
                yield return Of(isSpread: true, own[time].Spread, exact[time].Spread, Tolerances.SpreadFactor * widest, Math.Sqrt(0.5));
            }
        }
    }

    // The excess is over what is allowed, and the error is the trial's standard error.
    private readonly record struct Gap(bool IsSpread, string Name, double Time, double Value, double Exact, double Excess, double Error);
}
