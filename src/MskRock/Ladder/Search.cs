namespace MskRock.Ladder;

/// <summary>
/// Looks for a grid on which one scheme meets the tolerance: first without noise, by shaping ever finer grids, and then with a pilot, by
/// halving all steps. Before each dear move it yields the least that a path will cost, so that cheaper schemes can go first.
/// </summary>
internal sealed class Search(Planner planner, SchemeChoice scheme)
{
    // The first pass has at least this many steps. The second, which is the first that can pass, has twice as many.
    private const int FirstSteps = 16;

    // The first pass lets a step err by this multiple of the tolerance. Each later one halves the steps.
    private const double FirstAccuracy = 8;

    // Noise wipes out a phase that the noise-free path is slow to get right. Past so many steps, the pilot starts from a coarser pass.
    private const int MostNoiseFreeSteps = 1 << 14, StepsToStartAPilot = 1 << 9;

    // Two grids can agree by chance, so the pass before must be within this many tolerances as well.
    private const double NearEnough = 2;

    // Paths that fail on so many ever finer grids fail in truth.
    private const int MostFailedGrids = 3;

    // A comparison with the reference divides η by this.
    private const double Surplus = 4;

    // Halving the steps divides their error by at least this, at order 1/2, and makes a path at least this much dearer.
    private const double Root2 = 1.4;
    private readonly Run run = planner.Run;
    private SchemeChoice choice = scheme;

    /// <summary>Null if no pass reached the end.</summary>
    public Attempt? Best { get; private set; }

    /// <summary>What ended the last noise-free path, if anything did.</summary>
    public SolverException? Failure { get; private set; }

    /// <summary>The time at which the last noise-free path had spent all its work, if it did.</summary>
    public double? Exhausted { get; private set; }

    /// <summary>Whether noise acted along that path, so that others may fare better.</summary>
    public bool MetNoise { get; private set; }

    public bool IsSecondOrder => choice.Method == Method.SecondOrder;

    public IEnumerable<double> Moves() => WithoutNoise().Concat(WithNoise());

    /// <summary>Goes on with the pilot, from steps that another search came to.</summary>
    public IEnumerable<double> MovesFrom(GradedSteps steps, Attempt other)
    {
        double work = steps.Count * Work.OfAMildStep(run.With(choice).Scheme);
        return WithNoise(steps, other.Shaped, other.Tolerances, work);
    }

    private IEnumerable<double> WithoutNoise()
    {
        (Shaped? last, Shaped? coarse, int failures) = (null, null, 0);
        double accuracy = FirstAccuracy * run.Options.Tolerance, length = run.Times[^1] - run.StartTime;
        double longest = length / Math.Min(FirstSteps, run.Options.MaxSteps / 2.0);
        yield return planner.ShaperFor(choice, longest, null).LeastWork(planner.Cancellation);
        for (; failures < MostFailedGrids; accuracy /= choice.Method == Method.SecondOrder ? 8 : 4, longest /= 2)
        {
            Shaper shaper = planner.ShaperFor(choice, longest, last);
            long mostSteps = last is { IsNoisy: true } ? Math.Min(run.Options.MaxSteps, MostNoiseFreeSteps) : run.Options.MaxSteps;
            double mostWork = last is null ? planner.WorkLeftForAFirstPass : planner.WorkLeftForAPass;
            Shaped? shaped = shaper.Shape(accuracy, mostSteps, mostWork, planner.Cancellation);
            planner.Progress.Spend(shaper.Spent);
            (Failure, MetNoise, Exhausted) = (shaper.Failure, shaper.IsNoisy, shaper.Spent > mostWork ? shaper.Reached : null);
            failures = Failure is null ? 0 : failures + 1;
            if (shaped is null && Failure is null)
            {
                break;
            }

            if (shaped is not null && last is not null && !shaper.WentAstray && Rebound.WasFollowed(last.Depths, shaped.Depths)
                && planner.Distance(last.Final, shaped) is <= NearEnough and double distance)
            {
                yield return shaper.Spent;
                Best = Replayed(shaped);

                // Steps that are shaped to a sharp turn miss it when they are doubled, but not when they are halved.
                // Steps that events cut short err irregularly, so there an agreement must stand one more halving.
                bool triesFiner = Best.Result.IsClearlyRight
                    ? shaped is { IsNoisy: false, Tally.StepsNearEvents: > 0 }
                    : distance <= Pilot.AcceptedGap;
                Best = triesFiner && 2 * shaped.Steps.Count <= mostSteps ? Compared(shaped with { Steps = Best.Grid.Shape.Halved(1) }) : Best;
                bool isRight = Best.Result is { IsClearlyRight: true, LostPaths: false } && FollowsItsPass(Best);
                Best = isRight ? Referred(Best, hasNoise: false) : Best;
                if (Best.IsVerified)
                {
                    Best = Best with { IsVerified = !shaped.IsNoisy };
                    yield break;
                }
            }

            coarse = coarse is null || shaped?.Steps.Count <= StepsToStartAPilot ? shaped : coarse;
            last = shaped ?? last;
            yield return Root2 * shaper.Spent;
        }

        last = last is { IsNoisy: true } ? coarse : last;
        Best = last is null || last.Final == Best?.Shaped.Final ? Best : Replayed(last);
    }

    // A run takes its steps in blocks, and may slip through a pole where the pass, which went pair by pair, did not.
    private Attempt Replayed(Shaped shaped) =>
        Compared(shaped) is var attempt && FollowsItsPass(attempt) ? attempt : Compared(shaped with { Steps = shaped.Steps.InPairs() });

    private bool FollowsItsPass(Attempt attempt) =>
        !attempt.LosesEveryPath && planner.Distance(attempt.Result.Totals.State.Means, attempt.Shaped) <= 1;

    private Attempt Compared(Shaped shaped)
    {
        (var grid, Tolerances tolerances) = (new StepGrid(shaped.Steps, choice), planner.TolerancesFor(shaped));
        return new(grid, tolerances, planner.Pilot.CompareWithoutNoise(grid, grid.Halved(-1), tolerances), shaped);
    }

    private IEnumerable<double> WithNoise()
    {
        if (Best is { Shaped.IsNoisy: true } start)
        {
            foreach (double work in WithNoise(start.Grid.Shape, start.Shaped, start.Tolerances, start.WorkOfAPath(run)))
            {
                yield return work;
            }
        }
    }

    private IEnumerable<double> WithNoise(GradedSteps steps, Shaped shaped, Tolerances tolerances, double work)
    {
        var ramps = new RampChoice(run, shaped, choice.Method);
        (double lastGap, double expectedGap, int failures) = (double.PositiveInfinity, 0, 0);
        for (; ; work = Root2 * Best.WorkOfAPath(run))
        {
            var grid = new StepGrid(steps, choice, ramps.Ramp);
            yield return work;
            if (grid.Steps > run.Options.MaxSteps || !planner.Pilot.Affords(work, shaped))
            {
                yield break;
            }

            PilotResult result = planner.Pilot.Compare(grid, null, tolerances, shaped, mayPart: true);
            (Best, failures) = (new(grid, tolerances, result, shaped), result.LostPaths ? failures + 1 : 0);
            bool deepens = ramps.Deepen(result.Totals.Tally);

            // Where the pilot cannot tell, the gaps of the coarser grids say what this one's is likely to be.
            bool agrees = result.IsClearlyRight || (result is { IsClearlyOff: false, IsBlind: false } && expectedGap <= Pilot.AcceptedGap);
            if (failures >= MostFailedGrids)
            {
                yield break;
            }

            if (agrees && failures == 0 && !deepens)
            {
                yield return Best.WorkOfAPath(run);
                SchemeChoice used = choice;
                Best = Referred(Best, hasNoise: true);
                if (Best.IsVerified)
                {
                    Best = RampChoice.WithoutNeedlessRamp(Best, planner);
                    yield break;
                }

                steps = used == choice ? steps.Halved(1) : steps;
            }
            else if (!agrees && failures == 0 && !result.IsBlind && ramps.IsToBlame(result, lastGap))
            {
                ramps.Thicken();
                lastGap = double.PositiveInfinity;
            }
            else if (!agrees || failures > 0)
            {
                bool hasNoGap = failures > 0 || result.IsBlind;
                (steps, lastGap) = (steps.Halved(1), hasNoGap ? double.PositiveInfinity : result.LikelyGap);
                expectedGap = hasNoGap ? 0 : Math.Clamp(expectedGap, result.LikelyGap, result.MostGap) / 2;

                // A pilot that could not tell here could tell even less on the grids between this and the one that should do.
                while (!result.IsClearlyOff && expectedGap > Pilot.AcceptedGap && 2 * steps.Count <= run.Options.MaxSteps)
                {
                    (steps, expectedGap) = (steps.Halved(1), expectedGap / 2);
                }
            }
        }
    }

    // Compares with a scheme that lacks the errors which shorter steps leave as they are. If η is at fault, it is divided from now on.
    private Attempt Referred(Attempt attempt, bool hasNoise)
    {
        bool isStiff = attempt.Result.Totals.Tally is { Stages.Largest: > 1 }
            || choice is { Method: Method.MskRock, Damping: not NoiseDamping.Averaged };
        if (!isStiff || run.Scheme.FixedStages is not null || choice.Reference(hasNoise, Surplus) is not { } reference)
        {
            return attempt with { IsVerified = true };
        }

        PilotResult result = hasNoise
            ? planner.Pilot.Compare(attempt.Grid, attempt.Grid.With(reference), attempt.Tolerances, attempt.Shaped, mayPart: false)
            : planner.Pilot.CompareWithoutNoise(attempt.Grid, attempt.Grid.With(reference), attempt.Tolerances);
        bool agrees = result is { IsClearlyOff: false, LostPaths: false, IsBlind: false };
        if (!agrees && reference.Method == choice.Method && (reference.Damping == choice.Damping || !hasNoise))
        {
            choice = choice with { OuterSurplus = reference.OuterSurplus };
        }

        return attempt with { IsVerified = agrees, Reference = (reference, result.LeastGap) };
    }
}
