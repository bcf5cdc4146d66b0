namespace MskRock.Ladder;

/// <summary>Climbs one scheme's ladder from a noise-free pass, until a pilot of noisy pairs finds a rung close to the one below.</summary>
internal sealed class NoisySearch(Planner planner, Pass pass, SchemeChoice scheme)
{
    // Halving the steps leaves more than this share of a gap only if something else causes it.
    private const double Stubborn = 0.8;
    private readonly Run run = planner.Run;
    private readonly Budget budget = planner.Comparison.Budget;
    private readonly Tolerances tolerances = Tolerances.Of(planner.Run, planner.Quantities, pass);

    // For each figure, the gap that it is likely to have on the rung that is tried next. Order 1 halves it from rung to rung.
    private readonly Dictionary<(int, int, bool), double> expected = [];

    /// <inheritdoc cref="QuietSearch.Moves"/>
    public IEnumerable<Move> Moves()
    {
        (Rung rung, Attempt? best, Judgement? below, Attempt? close) = (Lowest(), null, null, null);

        // Without its ramp, a rung and its twin would both lose the spread of fast modes.
        bool lacksItsRamp = rung.Count > run.Options.MaxSteps;
        rung = lacksItsRamp ? rung with { Ramp = RampFor(2, -1) } : rung;
        double work = Math.Max(pass.Work * StagesOf(rung) / StagesOf(new(pass.Steps, scheme)), rung.Count * Work.OfAMildStep(run.With(scheme).Scheme));
        (int failures, int tightenings, bool isWary) = (0, 0, false);
        budget.Allow(2 * Comparison.FewestFor(run) * pass.Work);
        while (failures < Planner.MostFailedRungs && rung.Count <= run.Options.MaxSteps)
        {
            yield return new(close is not null ? 0 : work, best);
            if (2 * Comparison.FewestFor(run) * work > budget.Left)
            {
                break;
            }

            // A bound within the tolerance will do for any number of paths. To halve it would take four times the pairs.
            Judgement pilot = Pilot(rung, rung.Up(-1), tolerances, isWary ? 1 : Comparison.ShareToAgree, 1 / Judgement.FirstOrder);
            (PairedSums pairs, Tally own) = (pilot.Pairs, pilot.Pairs.Work.Own);
            (failures, work) = (pairs.Lost > 0 ? failures + 1 : 0, WorkOfAPath(rung, pairs));
            (double gap, double left) = Update(pilot, below);
            best = new(rung, pass, pilot, failures > 0 ? Doubt.FailingPaths : Doubt.Unsettled)
            {
                ErrorPerGap = Math.Clamp(Math.Min(left, Stubborn) / (1 - Math.Min(left, Stubborn)), Judgement.FirstOrder, Judgement.HalfOrder),
            };
            (int levels, below) = (1, null);
            if (failures > 0 || pilot.HasRunaway || pairs.Count < Comparison.FewestFor(run) || pairs.IsMasked)
            {
                // These gaps say nothing of the next rung's. There the same fault is rarer, and takes more pairs to find.
                isWary = true;
                expected.Clear();
            }
            else if (own.MeanRadius > 4 * Math.Max(pass.Tally.MeanRadius, rung.Ramp!.Radii.Max()))
            {
                // Noise has carried the paths to far stiffer states than the ramp reaches.
                (rung, levels) = (rung with { Ramp = RampFor(rung.Ramp.Density, own.MeanRadius) }, 0);
            }
            else if (gap <= Planner.AcceptedGap && AgreesByAccident(rung, pairs))
            {
                expected.Clear();
            }
            else if (gap <= Planner.AcceptedGap)
            {
                // The rung will do, but one whose pairs stay closer together may be cheaper to verify.
                close = close is null || StepsOfARun(best) < StepsOfARun(close) ? best : close;
                if (close != best || pilot.PairsToVerify(Comparison.OrdinaryPaths) <= Comparison.OrdinaryPaths)
                {
                    break;
                }
            }
            else if (left > Stubborn && own.MeanRadius * run.Length > rung.Steps.Count && tightenings++ < Planner.MostFailedRungs)
            {
                (rung, levels) = (rung.Tightened(1), 0);
                expected.Clear();
            }
            else
            {
                // A pilot that could not tell here could tell even less on the rungs between this and the one that should do.
                levels = pilot.LeastGap > Planner.AcceptedGap ? 1 : (int)Math.Ceiling(Math.Log2(gap / Planner.AcceptedGap));
                levels = Math.Max(1, Math.Min(levels, Math.ILogB((double)run.Options.MaxSteps / rung.Count)));
                below = levels == 1 ? pilot : null;
            }

            (rung, work) = (rung with { Steps = rung.Steps.Halved(levels) }, work * Math.Pow(Planner.WorkOfAHalving, Math.Max(1, levels)));
            expected.Keys.ToList().ForEach(key => expected[key] = Math.ScaleB(expected[key], -levels));
        }

        if (close is { } chosen)
        {
            // A rival goes on only if it could be a whole rung cheaper.
            yield return new(WorkOfAPath(chosen.Rung, chosen.Judgement.Pairs) / Planner.WorkOfAHalving, chosen);
            best = lacksItsRamp ? chosen : (isWary ? chosen : WithoutNeedlessRamp(chosen)) with { Doubt = Doubt.None };
        }

        yield return new(work, best);
    }

    /// <summary>The steps of the pass, with their ramps.</summary>
    public Rung Lowest()
    {
        // Unless the user asks for it, a rough scheme competes only on steps that resolve every mode.
        bool mustResolve = scheme.IsRough && !run.With(scheme).Scheme.IsNamedBy(run.Options) && run.Scheme.FixedStages is null;
        double density = scheme.RampDensity * Math.Pow(SolverOptions.Default.Tolerance / run.ToleranceOfSpreads, 1.0 / scheme.Order);
        return new(
            mustResolve ? pass.Steps.Shortened(1 / pass.Radii.Append(pass.Tally.MeanRadius).Max()) : pass.Steps,
            scheme,
            RampFor(2 * (int)Math.Clamp(Math.Round(density / 2), 1, 1 << 10), 0));
    }

    private static double StepsOfARun(Attempt attempt) =>
        attempt.Rung.Count * (Comparison.OrdinaryPaths + attempt.Judgement.PairsToVerify(Comparison.OrdinaryPaths));

    // Stiff steps need stages as the root of their length.
    private double StagesOf(Rung rung) => run.On(rung).Grid.Legs.SelectMany(leg => leg.Stretches).Sum(each => each.Steps * Math.Sqrt(each.StepSize));

    private double WorkOfAPath(Rung rung, PairedSums pairs) => Work.Of(pairs.Work.Own, run.With(rung.Scheme).Scheme, withNoise: true) / (pairs.Count + pairs.Lost);

    // Returns the largest gap to expect, and the share of its gap on the rung below that the worst figure has kept.
    private (double Gap, double Left) Update(Judgement pilot, Judgement? below)
    {
        static (int, int, bool) KeyOf(Figure figure) => (figure.Quantity, figure.Time, figure.IsSpread);

        // A figure that stands out among many was helped by chance, so its gap is less than it seems, and more than the least.
        double Likely(Figure figure) => figure.Gap(figure.Gap(-pilot.Chance) > Planner.AcceptedGap ? -pilot.Chance / 2 : -pilot.Chance);
        double gap = pilot.Largest(each => expected[KeyOf(each)] = Math.Min(Math.Max(expected.GetValueOrDefault(KeyOf(each)), Likely(each)), each.Gap(1)));
        Figure worst = pilot.Figures.DefaultIfEmpty().MaxBy(Likely);
        Figure? before = below?.Figures.Cast<Figure?>().FirstOrDefault(each => KeyOf(each!.Value) == KeyOf(worst));
        return (gap, before is { } figure && worst.Gap(-pilot.Chance) > 0 ? Math.Min(1, Figure.Ratio(worst.Gap(), figure.Gap())) : 0);
    }

    // A negative radius gives no ramp.
    private ClosingRamp RampFor(int density, double radius) =>
        new(density, [.. pass.Radii.Select((quiet, k) => run.Landmarks[k].Save < 0 || radius < 0 ? 0 : Math.Max(quiet, radius))]);

    private Judgement Pilot(Rung rung, Rung twin, Tolerances heldTo, double shareToAgree, double mostGap = Planner.AcceptedGap) =>
        planner.Comparison.Pilot(run.On(rung), new(run.On(twin), planner.Quantities), heldTo, shareToAgree, mostGap);

    // A twin that redoes steps takes shorter ones just where they matter, and so may err as little as the rung does. Ask the rung above.
    private bool AgreesByAccident(Rung rung, PairedSums pairs) => pairs.Work.Twin.RetriedSteps > Comparison.ShareToAgree * pairs.Count
        && Pilot(rung with { Steps = rung.Steps.Halved(1) }, rung, tolerances, 0) is { Pairs.Count: > 0, LeastGap: > Planner.AcceptedGap };

    // Where noise hardly reaches the fast modes, the steps do as well without their ramp.
    private Attempt WithoutNeedlessRamp(Attempt attempt)
    {
        Rung plain = attempt.Rung with { Ramp = null };
        bool Agrees(Judgement pilot) => pilot is { MostGap: <= Planner.AcceptedGap, Pairs.Lost: 0 };
        return plain.Count < Stubborn * attempt.Rung.Count && Agrees(Pilot(plain, attempt.Rung, tolerances with { HasLocatedEvents = false, Molecules = [] }, 0))
            && Pilot(plain, plain.Up(-1), tolerances, 0) is var pilot && Agrees(pilot)
            ? attempt with { Rung = plain, Judgement = pilot }
            : attempt;
    }
}
