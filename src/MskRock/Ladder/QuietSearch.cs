namespace MskRock.Ladder;

/// <summary>
/// Builds one scheme's lowest rung: it shapes ever finer steps along the noise-free path, until they agree with the rung below. If there
/// is noise, a <see cref="NoisySearch"/> goes on from there.
/// </summary>
internal sealed class QuietSearch(Planner planner, SchemeChoice scheme)
{
    /// <summary>The rough pass has at least this many steps. The next, which is the first that can settle, has twice as many.</summary>
    public const int FirstSteps = 16;

    // That pass lets a pair of steps err by this multiple of the tolerance. Each later one halves the steps.
    private const double FirstAccuracy = 2;

    // Noise wipes out a phase that the noise-free path is slow to get right. Past so many steps, the pairs start from the first shaped pass.
    private const int MostStepsBeforeNoise = 1 << 14;

    // Halving the steps should leave half of a gap, and may leave this share.
    private const double MostLeft = 2.0 / 3;

    // So many components tell the lowest tenth of all.
    private const int Sample = 512;
    private readonly Run run = planner.Run;
    private readonly Budget budget = planner.Comparison.Budget;

    // The steps that a scheme needs grow as this does.
    private readonly double handicap = Math.Pow(planner.Run.Options.Tolerance, -1.0 / scheme.Order);
    private SchemeChoice choice = scheme;

    /// <summary>What ended the last noise-free path, if anything did.</summary>
    public SolverException? Failure { get; private set; }

    /// <summary>The time that it came to.</summary>
    public double Reached { get; private set; }

    /// <summary>Whether it had spent all its work there.</summary>
    public bool IsExhausted { get; private set; }

    /// <summary>A component that was <see cref="Sliding"/> there, unless the search settled.</summary>
    public int? Slider { get; private set; }

    /// <summary>Whether noise acted along that path, so that others may fare better.</summary>
    public bool MetNoise { get; private set; }

    /// <summary>Pauses before each dear move, so that cheaper schemes can go first.</summary>
    public IEnumerable<Move> Moves()
    {
        (Pass? last, Pass? coarse, Attempt? best, int failures) = (null, null, null, 0);
        (Scheme own, double longest) = (run.With(choice).Scheme, run.Length / Math.Min(FirstSteps, run.Options.MaxSteps / 2.0));
        (double least, double ofAStep) = (0, Work.OfAMildStep(own, withNoise: false));
        Move Pause(double work) => new(work, best) { Promise = handicap * Work.OfShaping(ofAStep, own) };
        yield return Pause(least);
        Shaper shaper = planner.ShaperFor(choice, longest, null);
        (least, ofAStep) = (shaper.LeastWork, shaper.WorkOfAStep(run.Length / handicap));
        yield return Pause(least);
        for (int level = 0; failures < Planner.MostFailedRungs && best is not { Doubt: Doubt.None }; level++)
        {
            shaper = level == 0 ? shaper : planner.ShaperFor(choice, Math.ScaleB(longest, -level), last);
            long mostSteps = last is { IsNoisy: true } ? Math.Min(run.Options.MaxSteps, MostStepsBeforeNoise) : run.Options.MaxSteps;
            double mostWork = budget.ForAPass, accuracy = Math.ScaleB(FirstAccuracy * run.Options.Tolerance, (1 - level) * (choice.Order + 1));
            foreach (double spent in shaper.Shape(level == 0 && own.TakesAnyStep ? null : accuracy, mostSteps, mostWork))
            {
                ofAStep = shaper.WorkPerAttempt;
                yield return Pause(Math.Max(least, spent));
            }

            budget.Spend(shaper.Spent);
            (Pass? pass, Failure, MetNoise, Reached, IsExhausted) = (shaper.Result, shaper.Failure, planner.IsNoisy, shaper.Reached, shaper.Spent > mostWork);
            pass = pass is { IsNoisy: true } && last is null && own.IsLarge ? pass with { Spread = SpreadAround(pass) } : pass;
            failures = Failure is null ? 0 : failures + 1;
            if (pass is null && Failure is null)
            {
                break;
            }

            best = pass is not null && last is not null && shaper.IsSound ? Confirmed(pass, shaper.Path, last) : best;
            (coarse, last) = (level <= 1 ? pass ?? coarse : coarse ?? pass, pass ?? last);
            if (level > 0 && pass is { IsNoisy: true, Tally.StepsNearEvents: > 0 })
            {
                // Noise decides when its events fire. A noise-free path that chatters at a threshold would never settle.
                break;
            }

            if (best is not { Doubt: Doubt.None })
            {
                yield return Pause(least = Planner.WorkOfAHalving * shaper.Spent);
            }
        }

        // A first-order scheme may add enough energy to keep a ball bouncing, and then never settles.
        if (Failure is { IsOfEvents: true } && !MetNoise && choice.Order > 1)
        {
            throw Failure;
        }

        Slider = best?.Doubt == Doubt.None || (MetNoise && last is not null) ? null : Sliding.Find(planner.Kernels.Scalar(run), run, Reached, [.. shaper.State]);
        if (Slider is not null && MetNoise)
        {
            shaper = planner.ShaperFor(choice, planner.FallbackStep, null, withNoise: true);
            budget.Spend(shaper.Shape(accuracy: null, run.Options.MaxSteps, budget.Share).LastOrDefault());
            last = coarse = shaper.Result;
        }

        if (last is null)
        {
            yield break;
        }

        Pass start = best is { Doubt: Doubt.None } ? best.Pass : last.IsNoisy ? coarse! with { IsNoisy = true } : last;
        best = start.Final == best?.Pass.Final ? best : Compared(start).Attempt;
        if (!start.IsNoisy)
        {
            yield return new(start.Work, best);
            yield break;
        }

        var search = new NoisySearch(planner, best.Pass, choice);
        if (planner.SparesPilots && best.Doubt == Doubt.None && search.Lowest() is var rung && rung.Count <= run.Options.MaxSteps)
        {
            yield return new(start.Work, best with { Rung = rung, Doubt = Doubt.NoPilot });
        }

        foreach ((double work, Attempt? noisy) in search.Moves())
        {
            yield return new(work, noisy ?? best with { Doubt = Doubt.Unsettled });
        }
    }

    // Among many components some end near zero, and their own sizes would ask for far more steps than their spreads do.
    private double SpreadAround(Pass pass)
    {
        PathBatch noisy = planner.Comparison.Follow(run.On(new(pass.Steps, choice)));
        int[] times = [.. Enumerable.Range(0, run.Times.Length).Where(time => run.Times[time] > run.StartTime)];
        double[] distances = [.. Enumerable.Range(0, Sample)
            .Select(k => (Time: times[k % times.Length], At: Probes.Pick(k, run.Shape.Dimension)))
            .Select(cell => Math.Abs(noisy.Saved[cell.Time][cell.At] - pass.Final[cell.Time][cell.At])).Order()];

        // A path that redid steps may have gone unstable, and then tells nothing.
        return noisy.Failures[0] is null && noisy.TallyOf(0).RetriedSteps == 0 ? distances[Sample / 10] : 0;
    }

    private Tolerances TolerancesOf(Pass pass) =>
        Tolerances.Of(run, planner.Quantities, pass) is var own && pass.Spread > 0 ? own with { Absolute = own.Absolute + (own.Relative * pass.Spread) } : own;

    // Compares a pass with the rung below. It is steady if it also agrees well with the pass before.
    private Attempt Confirmed(Pass pass, PathBatch path, Pass before)
    {
        // A run takes its steps in blocks, and may stray from the pass, which went pair by pair.
        PathBatch? reusable = run.With(choice).Scheme.IgnoresBlocks ? path : null;
        (Attempt attempt, bool follows) = Compared(pass, (reusable, null));
        bool agrees = Agrees(attempt) && !AgreesByAccident(attempt), isSteady = !agrees && Distance(before.Final, pass) <= Planner.AcceptedGap;

        // Steps that are shaped to a sharp turn miss it when they are doubled, but not when they are halved.
        // Steps that events cut short err irregularly, so there an agreement must stand one more halving.
        // Where one halving should close the gap, it is also cheaper than another pass.
        bool isNear = (!pass.IsNoisy || planner.SparesPilots) && attempt.Judgement.MostGap <= Planner.AcceptedGap * (1 << choice.Order);
        if ((agrees ? pass is { IsNoisy: false, Tally.StepsNearEvents: > 0 } : isSteady || isNear) && 2 * pass.Steps.Count <= run.Options.MaxSteps)
        {
            (attempt, follows) = Compared(pass with { Steps = attempt.Rung.Steps.Halved(1) }, (null, reusable));
            agrees = Agrees(attempt);
        }

        // A gap that shorter steps leave as it is comes from the scheme.
        choice = isSteady && !agrees ? choice.Tightened(1) : choice;
        return follows && agrees ? attempt with { Doubt = Doubt.None } : attempt;

        static bool Agrees(Attempt attempt) => attempt.Judgement is { MostGap: <= Planner.AcceptedGap, Pairs.IsMasked: false };
    }

    // At order 1 the gap is all of the error, and the next term can cancel it. Then the gap to the rung above does not halve.
    private bool AgreesByAccident(Attempt attempt)
    {
        if (choice.Order > 1 || planner.SparesPilots || attempt.Pass.Tally.StepsNearEvents > 0 || 2 * attempt.Rung.Count > run.Options.MaxSteps)
        {
            return false;
        }

        PairedSums above = planner.Comparison.WithoutNoise(run.On(attempt.Rung.Up(1)), run.On(attempt.Rung), planner.Quantities, (null, attempt.Path)).Pair;
        return new Judgement(above, attempt.Judgement.Tolerances).MostGap > Math.Max(MostLeft * attempt.Judgement.MostGap, Planner.AcceptedGap / 4);
    }

    private (Attempt Attempt, bool FollowsItsPass) Compared(Pass pass, (PathBatch? Own, PathBatch? Twin) solved = default)
    {
        var rung = new Rung(pass.Steps, choice);
        (PairedSums pair, PathBatch path) = planner.Comparison.WithoutNoise(run.On(rung), run.On(rung.Up(-1)), planner.Quantities, solved);
        var judgement = new Judgement(pair, TolerancesOf(pass));

        // Where the guards split steps of the twin, the rungs are closer than they seem, and the error may be all that the plan allows.
        double errorPerGap = pair.Work.Twin.RetriedSteps > pair.Work.Own.RetriedSteps ? 1 / Planner.AcceptedGap : Judgement.FirstOrder;
        return (new(rung, pass, judgement) { ErrorPerGap = errorPerGap, Path = path }, path.Failures[0] is null && Distance(path.Saved, pass) <= 1);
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

        return sums.Words.Length == 0 ? 0 : new Judgement(sums, TolerancesOf(pass)).MostGap;
    }
}
