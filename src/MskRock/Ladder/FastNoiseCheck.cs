namespace MskRock.Ladder;

/// <summary>
/// Long steps smooth the fluctuations of fast modes away. Where those act through a nonlinear term, as u does in v′ = u² − v, their effect
/// is lost on a rung and on its twin alike. So the two are one more pair here: a window of four long steps, and the same window in steps
/// 32 times shorter. Both then take the same steps, in which the fast modes forget the window and only its lasting effect remains.
/// The short steps are the long ones of the next window, until they resolve every mode. So the cost hardly grows with the stiffness.
/// </summary>
internal sealed class FastNoiseCheck(Planner planner, Attempt attempt)
{
    // A window has 2^2 long steps or 2^7 short ones, and is first looked at after so many times its length.
    private const int LongLevel = 2, ShortLevel = 7, Aftermath = 4;

    // The share of a comparison's budget for one window.
    private const double ShareOfBudget = 0.1;
    private readonly Run run = planner.Run;
    private readonly Quantities quantities = planner.Quantities with { Events = 0 };
    private readonly Dictionary<(int Quantity, bool IsSpread), Figure> limits =
        attempt.Judgement.Figures.DistinctBy(each => (each.Quantity, each.IsSpread)).ToDictionary(each => (each.Quantity, each.IsSpread));

    /// <summary>A quantity that the lost fluctuations put out of its tolerance, and a step that sees them; null if there is none.</summary>
    public (int Quantity, double TrustedStep)? Find()
    {
        (int Quantity, double TrustedStep)? found = null;
        foreach (Snapshot from in run.Shape.HasNoise && run.Scheme.FixedStages is null && quantities.Count > 0 ? attempt.Pass.Snapshots : [])
        {
            double radius = Math.Max(from.Radius, attempt.Judgement.Pairs.Work.Own.MeanRadius), step = attempt.Rung.Steps.StepAt(from.Time);
            double longer = Math.Min(step / 2, Math.ScaleB((run.Times[^1] - from.Time) / Aftermath, -LongLevel));
            for (double shorter; longer * radius >= 1; longer = shorter)
            {
                shorter = Math.ScaleB(longer, LongLevel - ShortLevel);
                var window = new Window(from, Math.ScaleB(longer, LongLevel), radius, step);

                // An effect may reach what is verified only later, by way of a component that is not.
                if (!(shorter >= found?.TrustedStep) && (run.Options.VerifiedComponents is not null || Look(window, followsUp: false) is not null)
                    && Look(window, followsUp: true) is int quantity)
                {
                    found = (quantity, Math.Max(shorter, 1 / radius));
                }
            }
        }

        return found;
    }

    // A first look takes whatever the window did to last for ever. If that would matter, other paths follow it to the end of the run.
    private int? Look(Window window, bool followsUp)
    {
        (Run resolved, Run smoothed) = (RunOf(window, ShortLevel, followsUp), RunOf(window, LongLevel, followsUp));
        var pairing = new Pairing(smoothed, quantities with { Times = resolved.Times });
        var comparison = new Comparison(planner.Kernels, planner.Comparison.Budget, planner.Cancellation) { Seed = followsUp ? 1UL : 2 };
        PairedSums quiet = comparison.WithoutNoise(resolved, smoothed, pairing.Quantities).Pairs!;
        (int Quantity, double Gap) Worst(Judgement judgement, double errors) => judgement.Figures
            .GroupBy(each => (each.Quantity, each.IsSpread))
            .Select(series => (series.Key.Quantity, Gap: limits.TryGetValue(series.Key, out Figure limit) ? Effect([.. series], quiet, limit, window, errors) : 0))
            .DefaultIfEmpty().MaxBy(each => each.Gap);
        Judgement judgement = comparison.Until(
            resolved, pairing, attempt.Judgement.Tolerances, ShareOfBudget * comparison.Budget.ForPairs * (followsUp ? Aftermath : 1),
            (soFar, _) => Worst(soFar, -soFar.Chance).Gap > 1 || Worst(soFar, Judgement.LeastChance).Gap <= 1);
        return quiet.Count > 0 && judgement.Pairs.Count > 1 && Worst(judgement, -judgement.Chance) is { Gap: > 1 } worst ? worst.Quantity : null;
    }

    // What short steps throughout would do to a figure, in units of its tolerance: the sum of the effects of all windows before it.
    private double Effect(Figure[] series, PairedSums quiet, Figure limit, Window window, double errors)
    {
        // A network is held to its chemistry, whose noise is linear in the rates. What short steps add to it comes from clipping them.
        if (limit.IsSpread && run.Shape.Molecules is not null && !attempt.Rung.Scheme.IsRough)
        {
            return 0;
        }

        (double[] times, double sum) = (quiet.Quantities.Times, 0);
        PairedFigure first = series[0].Rungs;
        foreach (Figure each in series)
        {
            // The steps' error without noise is the ladder's business.
            (PairedFigure rungs, PairedFigure still) = (each.Rungs, quiet.Of(each.Time, each.Quantity).Mean);
            double change = each.IsSpread ? rungs.Gap(errors) * (rungs.Value + rungs.Twin)
                : (rungs with { Twin = rungs.Twin + (still.Value - still.Twin) }).Gap(errors);
            double lasts = times.Length == 1 ? run.Length : times[each.Time] - (each.Time == 0 ? window.From.Time : times[each.Time - 1]);
            sum += change * lasts / window.Length;
        }

        if (!limit.IsSpread)
        {
            return Figure.Ratio(sum, limit.Tolerance);
        }

        // However long its memory, a variance changes by no larger a share than what goes into it.
        double share = Figure.Ratio(Aftermath * first.Gap(errors) * (first.Value + first.Twin), first.Twin * first.Twin);
        double variance = times.Length == 1 ? Math.Min(sum, share * limit.Scale * limit.Scale) : sum;
        return Figure.Ratio(double.Hypot(limit.Scale, Math.Sqrt(variance)) - limit.Scale, limit.Tolerance);
    }

    private Run RunOf(Window window, int level, bool followsUp)
    {
        // After the window, steps double from a fraction of 1/ρ, four of each length.
        double start = window.From.Time, elapsed = Aftermath * window.Length;
        int finest = Math.Clamp(Math.ILogB(elapsed * window.Radius) + 3, 3, GradedSteps.FinestLevel(1));
        List<double> knots = [start + window.Length, start + elapsed];
        List<StepRun[]> runs = [[new(level, 1L << level)], [.. Enumerable.Range(0, finest - 2).Select(k => new StepRun(finest - k, k == 0 ? 8 : 4))]];
        for (; followsUp && start + (2 * elapsed) <= run.Times[^1]; elapsed *= 2)
        {
            knots.Add(start + (2 * elapsed));
            runs.Add(GradedSteps.Even(0, [elapsed], Math.Min(elapsed / 4, window.PlannedStep)).Runs[0]);
        }

        SolverOptions options = run.Options with { SaveAt = knots[1..], Breakpoints = [], RandomStart = null };
        ProblemShape bare = run.Shape with { Events = [], Alarms = null, Breakpoints = null };
        return new Run(bare, window.From.State, start, knots[^1], options).On(new(new(start, [.. knots], [.. runs]), attempt.Rung.Scheme));
    }

    private sealed record Window(Snapshot From, double Length, double Radius, double PlannedStep);
}
