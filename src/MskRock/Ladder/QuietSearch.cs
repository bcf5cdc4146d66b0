namespace MskRock.Ladder;

/// <summary>
/// Builds one scheme's lowest rung: it shapes ever finer steps along the noise-free path, until they agree with the rung below. If there
/// is noise, a <see cref="NoisySearch"/> goes on from there.
/// </summary>
internal sealed class QuietSearch(Planner planner, SchemeChoice scheme)
{
    /// <summary>The rough pass has at least this many steps. The next, which is the first that can settle, has twice as many.</summary>
    public const int FirstSteps = 16;

    // The rough pass lets a step err by this multiple of the tolerance. Each later one halves the steps.
    private const double FirstAccuracy = 8;

    // An implicit pair's gap is many times its error. That scheme is stable on any step, so its rough pass needs no trials,
    // unless a term may throw at the states that such a pass strays to.
    private const double ImplicitLeeway = 8;

    // Pair by pair, the guards and trials of explicit steps cost several times their stages.
    private const double ForGuards = 4.5;

    // Until its pass has taken more, a scheme's cost is judged by so many steps.
    private const double UsualSteps = 1000;

    // Noise wipes out a phase that the noise-free path is slow to get right. Past so many steps, the pairs start from a coarser pass.
    private const int MostStepsBeforeNoise = 1 << 14, StepsToStartFrom = 1 << 9;

    // Two rungs can agree by chance, so after large errors the pass before must be within this many tolerances as well.
    private const double NearEnough = 2;

    // A component that moves by less than this share of what it did on the pass before may have lost a growing oscillation.
    private const double ShareOfARange = 0.1;
    private readonly Run run = planner.Run;
    private readonly Budget budget = planner.Comparison.Budget;

    // The steps that a scheme needs grow as this does.
    private readonly double handicap = Math.Pow(planner.Run.Options.Tolerance, -1.0 / scheme.Order) * (scheme.IsImplicit ? 1 : ForGuards);
    private SchemeChoice choice = scheme;

    /// <summary>What ended the last noise-free path, if anything did.</summary>
    public SolverException? Failure { get; private set; }

    /// <summary>The time at which the last noise-free path had spent all its work, if it did.</summary>
    public double? Exhausted { get; private set; }

    /// <summary>Whether noise acted along that path, so that others may fare better.</summary>
    public bool MetNoise { get; private set; }

    /// <summary>Pauses before each dear move, so that cheaper schemes can go first.</summary>
    public IEnumerable<Move> Moves()
    {
        (Pass? last, Pass? coarse, Attempt? best, int failures) = (null, null, null, 0);
        (double accuracy, double longest) = (FirstAccuracy * run.Options.Tolerance, run.Length / Math.Min(FirstSteps, run.Options.MaxSteps / 2.0));
        (double least, double ofAStep) = (0, Work.OfAMildStep(run.With(choice).Scheme, withNoise: false));
        Move Pause(double work) => new(work, best) { Promise = handicap * Math.Max(UsualSteps * ofAStep, work) };
        yield return Pause(least);
        Shaper? shaper = planner.ShaperFor(choice, longest, null);
        (least, ofAStep) = (shaper.LeastWork(planner.Cancellation), shaper.WorkOfAStep(run.Length / handicap, planner.Cancellation));
        yield return Pause(least);
        for (; failures < Planner.MostFailedRungs && best is not { Doubt: Doubt.None }; accuracy /= 2 << choice.Order, longest /= 2, shaper = null)
        {
            shaper ??= planner.ShaperFor(choice, longest, last);
            long mostSteps = last is { IsNoisy: true } ? Math.Min(run.Options.MaxSteps, MostStepsBeforeNoise) : run.Options.MaxSteps;

            // The most promising scheme goes first. If it has spent its share and not reached the end, the others get less.
            double mostWork = budget.ForAPass * (last is null ? budget.Share / (budget.Share + budget.Spent) : 1);
            double? allowed = !choice.IsImplicit ? accuracy : last is null && failures == 0 && !run.Shape.MayThrow ? null : ImplicitLeeway * accuracy;
            foreach (double spent in shaper.Shape(allowed, mostSteps, mostWork, planner.Cancellation))
            {
                ofAStep = spent / shaper.Steps;
                yield return Pause(Math.Max(least, spent));
            }

            budget.Spend(shaper.Spent);
            (Pass? pass, Failure, MetNoise, Exhausted) = (shaper.Result, shaper.Failure, shaper.IsNoisy, shaper.Spent > mostWork ? shaper.Reached : null);
            failures = Failure is null ? 0 : failures + 1;
            if (pass is null && Failure is null)
            {
                break;
            }

            if (pass is not null && last is not null && !shaper.WentAstray && MaySettle(pass, last, shaper.SumOfGaps))
            {
                best = Confirmed(pass, shaper.Path, last, mostSteps);
            }

            (coarse, last) = (coarse is null || pass?.Steps.Count <= StepsToStartFrom ? pass : coarse, pass ?? last);
            if (best is not { Doubt: Doubt.None })
            {
                yield return Pause(least = Math.Sqrt(2) * shaper.Spent);
            }
        }

        // A first-order scheme may add enough energy to keep a ball bouncing, and then never settles.
        if (Failure is { IsOfEvents: true } && !MetNoise && choice.Order > 1)
        {
            throw Failure;
        }

        if (last is null)
        {
            yield break;
        }

        Pass start = best is { Doubt: Doubt.None } ? best.Pass : last.IsNoisy ? coarse! with { IsNoisy = true } : last;
        best = start.Final == best?.Pass.Final ? best : Compared(start).Attempt;
        yield return new(start.Work, start.IsNoisy ? best with { Doubt = Doubt.Unsettled } : best);
        foreach ((double work, Attempt? noisy) in start.IsNoisy ? new NoisySearch(planner, best.Pass, choice).Moves() : [])
        {
            yield return new(work, noisy ?? best with { Doubt = Doubt.Unsettled });
        }
    }

    // A pass went by the sizes that the one before had found, and must not have found much smaller ones. A pair's gap is about 2^order
    // times its error, and errors that add up to a component's whole size may have wiped out an oscillation on both rungs alike.
    private bool MaySettle(Pass pass, Pass before, double sumOfGaps) => Rebound.WasFollowed(before.Depths, pass.Depths) && (choice.IsImplicit
        ? sumOfGaps < 1 << choice.Order && pass.Ranges.Index().All(each => ShareOfARange * before.Ranges[each.Index] <= each.Item + (Tolerances.Rounding * pass.Peaks[each.Index]))
        : sumOfGaps < 1 << choice.Order || Distance(before.Final, pass) <= NearEnough);

    // Compares a pass with the rung below. It is steady if it also agrees well with the pass before.
    private Attempt Confirmed(Pass pass, PathBatch path, Pass before, long mostSteps)
    {
        // A run takes its steps in blocks, and may slip through a pole where the pass, which went pair by pair, did not.
        // Implicit steps have no memory, so without events the pass's own path is the run's.
        (Attempt attempt, bool follows) = Compared(pass, choice.IsImplicit && run.Shape.Events.Length == 0 ? path : null);
        (attempt, follows) = follows ? (attempt, true) : Compared(pass with { Steps = pass.Steps.InPairs() });
        bool agrees = Agrees(attempt), isSteady = !agrees && Distance(before.Final, pass) <= Planner.AcceptedGap;

        // Steps that are shaped to a sharp turn miss it when they are doubled, but not when they are halved.
        // Steps that events cut short err irregularly, so there an agreement must stand one more halving.
        // Where one halving should close the gap, it is also cheaper than another pass.
        bool isNear = !pass.IsNoisy && attempt.Judgement.MostGap <= Planner.AcceptedGap * (1 << choice.Order);
        if ((agrees ? pass is { IsNoisy: false, Tally.StepsNearEvents: > 0 } : isSteady || isNear) && 2 * pass.Steps.Count <= mostSteps)
        {
            (attempt, follows) = Compared(pass with { Steps = attempt.Rung.Steps.Halved(1) });
            agrees = Agrees(attempt);
        }

        // A gap that shorter steps leave as it is comes from the scheme.
        choice = isSteady && !agrees ? choice.Tightened(1) : choice;
        return follows && agrees ? attempt with { Doubt = Doubt.None } : attempt;

        static bool Agrees(Attempt attempt) => attempt.Judgement is { MostGap: <= Planner.AcceptedGap, Pairs.IsMasked: false };
    }

    private (Attempt Attempt, bool FollowsItsPass) Compared(Pass pass, PathBatch? solved = null)
    {
        var rung = new Rung(pass.Steps, choice);
        (PairedSums pair, PathBatch path) = planner.Comparison.WithoutNoise(run.On(rung), run.On(rung.Up(-1)), planner.Quantities, solved);
        var judgement = new Judgement(pair, Tolerances.Of(run, planner.Quantities, pass.Peaks));

        // Where the guards split steps of the twin, the rungs are closer than they seem, and the error may be all that the plan allows.
        double errorPerGap = pair.Work.Twin.RetriedSteps > pair.Work.Own.RetriedSteps ? 1 / Planner.AcceptedGap : Judgement.FirstOrder;
        return (new(rung, pass, judgement) { ErrorPerGap = errorPerGap }, path.Failures[0] is null && Distance(path.Saved, pass) <= 1);
    }

    // How far some saved states are from those of a pass, in units of the tolerance.
    private double Distance(double[][] states, Pass pass)
    {
        if (states.Zip(pass.Final).All(each => each.First.AsSpan().SequenceEqual(each.Second)))
        {
            return 0;
        }

        var sums = new PairedSums(planner.Quantities with { Observables = 0, Events = 0 });
        for (int time = 0; time < states.Length; time++)
        {
            foreach ((int k, int i) in sums.Quantities.Components.Index())
            {
                sums.Add(time, k, pass.Final[time][i], states[time][i]);
            }
        }

        return sums.Words.Length == 0 ? 0 : new Judgement(sums, Tolerances.Of(run, planner.Quantities, pass.Peaks)).MostGap;
    }
}
