namespace MskRock.Ladder;

/// <summary>
/// Builds one scheme's lowest rung: it shapes ever finer steps along the noise-free path, until they agree with the rung below. If there
/// is noise, a <see cref="NoisySearch"/> goes on from there.
/// </summary>
internal sealed class QuietSearch(Planner planner, SchemeChoice scheme)
{
    /// <summary>The first pass has at least this many steps. The second, which is the first that can settle, has twice as many.</summary>
    public const int FirstSteps = 16;

    // The first pass lets a step err by this multiple of the tolerance. Each later one halves the steps.
    private const double FirstAccuracy = 8;

    // Noise wipes out a phase that the noise-free path is slow to get right. Past so many steps, the pairs start from a coarser pass.
    private const int MostStepsBeforeNoise = 1 << 14, StepsToStartFrom = 1 << 9;

    // Two rungs can agree by chance, so the pass before must be within this many tolerances as well.
    private const double NearEnough = 2;
    private readonly Run run = planner.Run;
    private readonly Budget budget = planner.Comparison.Budget;
    private SchemeChoice choice = scheme;

    /// <summary>What ended the last noise-free path, if anything did.</summary>
    public SolverException? Failure { get; private set; }

    /// <summary>The time at which the last noise-free path had spent all its work, if it did.</summary>
    public double? Exhausted { get; private set; }

    /// <summary>Whether noise acted along that path, so that others may fare better.</summary>
    public bool MetNoise { get; private set; }

    /// <summary>Before each dear move, yields the least that a path will cost, so that cheaper schemes can go first.</summary>
    public IEnumerable<(double Work, Attempt? Best)> Moves()
    {
        (Pass? last, Pass? coarse, Attempt? best, int failures) = (null, null, null, 0);
        (double accuracy, double longest) = (FirstAccuracy * run.Options.Tolerance, run.Length / Math.Min(FirstSteps, run.Options.MaxSteps / 2.0));
        yield return (planner.ShaperFor(choice, longest, null).LeastWork(planner.Cancellation), null);
        for (; failures < Planner.MostFailedRungs && best is not { Doubt: Doubt.None }; accuracy /= 2 << choice.Order, longest /= 2)
        {
            Shaper shaper = planner.ShaperFor(choice, longest, last);
            long mostSteps = last is { IsNoisy: true } ? Math.Min(run.Options.MaxSteps, MostStepsBeforeNoise) : run.Options.MaxSteps;

            // The most promising scheme goes first. If it has spent its share and not reached the end, the others get less.
            double mostWork = budget.ForAPass * (last is null ? budget.Share / (budget.Share + budget.Spent) : 1);
            Pass? pass = shaper.Shape(accuracy, mostSteps, mostWork, planner.Cancellation);
            budget.Spend(shaper.Spent);
            (Failure, MetNoise, Exhausted) = (shaper.Failure, shaper.IsNoisy, shaper.Spent > mostWork ? shaper.Reached : null);
            failures = Failure is null ? 0 : failures + 1;
            if (pass is null && Failure is null)
            {
                break;
            }

            if (pass is not null && last is not null && !shaper.WentAstray && Rebound.WasFollowed(last.Depths, pass.Depths)
                && Distance(last.Final, pass) is <= NearEnough and double distance)
            {
                yield return (shaper.Spent, best);
                best = Confirmed(pass, isSteady: distance <= Planner.AcceptedGap, mostSteps);
            }

            (coarse, last) = (coarse is null || pass?.Steps.Count <= StepsToStartFrom ? pass : coarse, pass ?? last);
            if (best is not { Doubt: Doubt.None })
            {
                yield return (Math.Sqrt(2) * shaper.Spent, best);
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
        yield return (start.Work, start.IsNoisy ? best with { Doubt = Doubt.Unsettled } : best);
        foreach ((double work, Attempt? noisy) in start.IsNoisy ? new NoisySearch(planner, best.Pass, choice).Moves() : [])
        {
            yield return (work, noisy ?? best with { Doubt = Doubt.Unsettled });
        }
    }

    // Compares a pass with the rung below. It is steady if it also agrees well with the pass before.
    private Attempt Confirmed(Pass pass, bool isSteady, long mostSteps)
    {
        // A run takes its steps in blocks, and may slip through a pole where the pass, which went pair by pair, did not.
        (Attempt attempt, bool follows) = Compared(pass);
        (attempt, follows) = follows ? (attempt, true) : Compared(pass with { Steps = pass.Steps.InPairs() });

        // Steps that are shaped to a sharp turn miss it when they are doubled, but not when they are halved.
        // Steps that events cut short err irregularly, so there an agreement must stand one more halving.
        bool triesHigher = Agrees(attempt) ? pass is { IsNoisy: false, Tally.StepsNearEvents: > 0 } : isSteady;
        if (triesHigher && 2 * pass.Steps.Count <= mostSteps)
        {
            (attempt, follows) = Compared(pass with { Steps = attempt.Rung.Steps.Halved(1) });
        }

        // A gap that shorter steps leave as it is comes from the scheme.
        choice = isSteady && !Agrees(attempt) ? choice.Tightened(1) : choice;
        return follows && Agrees(attempt) ? attempt with { Doubt = Doubt.None } : attempt;

        static bool Agrees(Attempt attempt) => attempt.Judgement is { MostGap: <= Planner.AcceptedGap, Pairs.IsMasked: false };
    }

    private (Attempt Attempt, bool FollowsItsPass) Compared(Pass pass)
    {
        var rung = new Rung(pass.Steps, choice);
        EnsembleTotals totals = planner.Comparison.WithoutNoise(run.On(rung), run.On(rung.Up(-1)), planner.Quantities);
        var judgement = new Judgement(totals.Pairs!, Tolerances.Of(run, planner.Quantities, pass.Peaks));

        // Where the guards split steps of the twin, the rungs are closer than they seem, and the error may be all that the plan allows.
        (Tally own, Tally twin) = totals.Pairs!.Work;
        double errorPerGap = twin.RetriedSteps > own.RetriedSteps ? 1 / Planner.AcceptedGap : Judgement.FirstOrder;
        return (new(rung, pass, judgement) { ErrorPerGap = errorPerGap }, totals.State.Count > 0 && Distance(totals.State.Means, pass) <= 1);
    }

    // How far some saved states are from those of a pass, in units of the tolerance.
    private double Distance(double[][] states, Pass pass)
    {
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
