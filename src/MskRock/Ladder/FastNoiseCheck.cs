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

    // The share of a comparison's budget for a look, unless it is to confirm another.
    private const double ShareOfBudget = 0.1;
    private readonly Run run = planner.Run;
    private readonly Quantities quantities = planner.Quantities with { Events = 0 };
    private readonly Figure[] limits = [.. attempt.Judgement.Figures
        .Where(each => each.Quantity < planner.Quantities.FirstTimeOf(0)).DistinctBy(each => (each.Quantity, each.IsSpread))];

    /// <summary>Why the search is not complete: the budget ran out while a hint was being followed, or a mode is too fast to look at.</summary>
    public Doubt Doubt { get; private set; }

    /// <summary>A quantity that the lost fluctuations put out of its tolerance, and a step that sees them; null if there is none.</summary>
    public (int Quantity, double TrustedStep)? Find()
    {
        (int Quantity, double TrustedStep)? found = null;
        foreach (Snapshot from in run.Shape.HasNoise && limits.Length > 0 ? attempt.Pass.Snapshots : [])
        {
            double radius = Math.Max(from.Radius, attempt.Judgement.Pairs.Work.Own.MeanRadius), step = attempt.Rung.Steps.StepAt(from.Time);
            double longer = Math.Min(step / 2, Math.ScaleB((run.Times[^1] - from.Time) / Aftermath, -LongLevel));
            for (double shorter; longer * radius >= 1; longer = shorter)
            {
                shorter = Math.ScaleB(longer, LongLevel - ShortLevel);
                var window = new Window(from, Math.ScaleB(longer, LongLevel), radius, step);
                if (2 * window.Length < Landmark.Clearance * Math.Abs(from.Time))
                {
                    // Times cannot tell its steps apart, and no ramp reaches such modes either.
                    Doubt = Doubt.BeyondReach;
                    break;
                }

                if (!(shorter >= found?.TrustedStep) && Examine(window) is int quantity)
                {
                    // The rung below must resolve the mode too, or the two could lose much the same share of its effect.
                    found = (quantity, Math.Max(shorter, 0.5 / radius));
                }
            }
        }

        return found;
    }

    // A first look takes whatever the window did to last for ever. If that would matter, other paths must show it again, and then
    // yet others follow it to the end of the run. It may reach what is verified only then, by way of a component that is not.
    private int? Examine(Window window)
    {
        bool isPartial = run.Options.VerifiedComponents is not null;
        (Judgement near, Figure[] suspects) = Look(window, 1, limits, null);
        if (suspects.Length > 0)
        {
            (near, suspects) = Look(window, 2, suspects, null);
            Doubt = Doubt == Doubt.None && suspects is [] && planner.Comparison.Budget.Left < 0 ? Doubt.Unsettled : Doubt;
        }

        if (suspects is [] && !isPartial)
        {
            return null;
        }

        // Paths that fail or run away cannot show that an effect fades.
        (Judgement far, Figure[] lasting) = Look(window, 3, limits, near);
        return (lasting is [] && (far.Pairs.Lost > 0 || far.HasRunaway) ? suspects : lasting) is [var culprit, ..] ? culprit.Quantity : null;
    }

    // Returns the figures that are off, the worst first.
    private (Judgement Pairs, Figure[] Off) Look(Window window, ulong look, Figure[] figures, Judgement? near)
    {
        (Run resolved, Run smoothed) = (RunOf(window, ShortLevel, near is not null), RunOf(window, LongLevel, near is not null));
        var pairing = new Pairing(smoothed, quantities with { Times = resolved.Times });
        var comparison = new Comparison(planner.Kernels, planner.Comparison.Budget, planner.Cancellation) { Seed = look };
        PairedSums quiet = comparison.WithoutNoise(resolved, smoothed, pairing.Quantities).Pair;

        // A spread's error is known well enough that a hint is worth the second look, whose finding the third takes over.
        double Gap(Figure limit, PairedSums pairs, double errors) => quiet.Count == 0 || pairs.Count < 2 ? 0
            : limit.IsSpread ? OnASpread(limit, near?.Pairs ?? pairs, pairs, window, -near?.Chance ?? (look == 1 ? Math.Max(-1, errors) : errors))
            : OnAMean(limit, quiet, pairs, window, errors);
        Judgement judgement = comparison.Until(
            resolved, pairing, attempt.Judgement.Tolerances, (look == 2 ? 1 : ShareOfBudget) * comparison.Budget.ForPairs, (soFar, _) =>
                figures.Any(each => Gap(each, soFar.Pairs, -soFar.Chance) > (look == 1 ? Aftermath : 1))
                || figures.All(each => Gap(each, soFar.Pairs, look == 1 ? Judgement.LeastChance : 1) <= Planner.AcceptedGap));
        double Least(Figure each) => Gap(each, judgement.Pairs, -judgement.Chance);
        return (judgement, [.. figures.Where(each => Least(each) > Planner.AcceptedGap).OrderByDescending(Least)]);
    }

    // What short steps throughout would change is the sum of the effects of all earlier windows. One that was not followed lasts for ever.
    private double Summed(PairedSums pairs, Window window, Func<int, double> effectAt) => pairs.Quantities.Times.Select((time, k) =>
        effectAt(k) * (pairs.Quantities.Times is [_] ? run.Length : time - (k == 0 ? window.From.Time : pairs.Quantities.Times[k - 1]))).Sum() / window.Length;

    // The steps' error without noise is the ladder's business. The result is in units of the tolerance.
    private double OnAMean(Figure limit, PairedSums quiet, PairedSums pairs, Window window, double errors) => Figure.Ratio(Summed(pairs, window, time =>
    {
        (PairedFigure noisy, PairedFigure still) = (pairs.Of(time, limit.Quantity).Mean, quiet.Of(time, limit.Quantity).Mean);
        return double.IsNaN(noisy.Value + still.Value) ? 0 : (noisy with { Twin = noisy.Twin + (still.Value - still.Twin) }).Gap(errors);
    }), limit.Tolerance);

    // A change in a variance is soon lost among later noise. But it lasts as long as the difference between the paths of a pair does.
    private double OnASpread(Figure limit, PairedSums near, PairedSums pairs, Window window, double errors)
    {
        // A network is held to its chemistry, whose noise is linear in the rates. What short steps add to it comes from clipping them.
        PairedFigure first = near.Of(0, limit.Quantity).Spread;
        if ((run.Shape.Molecules is not null && !attempt.Rung.Scheme.IsRough) || double.IsNaN(first.Value + first.Twin))
        {
            return 0;
        }

        double change = first.Gap(errors) * (first.Value + first.Twin), scatter = pairs.Of(0, limit.Quantity).Mean.Error;
        double sum = Summed(pairs, window, time => change * Math.Min(1, Math.Pow(Figure.Ratio(pairs.Of(time, limit.Quantity).Mean.Error, scatter), 2)));

        // However long its memory, a variance changes by no larger a share than what goes into it.
        double most = Figure.Ratio(Aftermath * change, first.Twin * first.Twin) * limit.Scale * limit.Scale;
        return Figure.Ratio(double.Hypot(limit.Scale, Math.Sqrt(double.MinNumber(sum, most))) - limit.Scale, limit.Tolerance);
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

        // As at the end of a real run, a ramp gives the fast modes their spread. Otherwise that would differ with the stages.
        ClosingRamp? ramp = followsUp ? null : new(2, [0, window.Radius]);
        return new Run(bare, window.From.State, start, knots[^1], options).On(new(new(start, [.. knots], [.. runs]), attempt.Rung.Scheme, ramp));
    }

    private sealed record Window(Snapshot From, double Length, double Radius, double PlannedStep);
}
