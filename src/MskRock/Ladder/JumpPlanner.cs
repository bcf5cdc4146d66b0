namespace MskRock.Ladder;

/// <summary>Chooses the rung of a network whose reactions jump. Only flows and rates that change between jumps need steps, which are even.</summary>
internal static class JumpPlanner
{
    // The rates are read in a state with so many more molecules than the start, in which few channels are idle.
    private const double SomeMolecules = 8;

    // Exact jumps need no pairs, and so may cost a multiple of a hybrid rung. A higher rung may cost the second multiple.
    private const double WorthOfExactness = 3, NearlyFree = 1.4;

    /// <summary>Null for any other problem.</summary>
    public static Plan? Choose(Kernels kernels, Run run, CancellationToken cancellation) =>
        run.Shape.Jumps is not { } jumps ? null : jumps.TakesSteps ? Climb(kernels, run, cancellation) : Exact(run);

    /// <summary>The times and the start of a run under exact jumps, with other observables. It keeps and reports nothing.</summary>
    public static Run Exact(ProblemShape shape, Run like, StateFunction[] observables)
    {
        SolverOptions options = like.Options.ForComparison() with { StepSize = 0, Grid = null, Observables = observables, ObservableNames = [] };
        var run = new Run(shape, like.Start, like.StartTime, like.Times[^1], options);
        return Exact(run).Apply(run);
    }

    // A rung without steps has no other below it. So its one pair is a path and itself, and stands for all.
    private static Plan Exact(Run run)
    {
        double[] knots = Array.ConvertAll(run.Landmarks, landmark => landmark.Time);
        var rung = new Rung(new(run.StartTime, knots, Array.ConvertAll(knots, _ => Array.Empty<StepRun>())), run.Scheme.Choice);
        var pair = new PairedSums(Quantities.Of(run));
        for (int cell = 0; cell < run.Times.Length * pair.Quantities.Count; cell++)
        {
            pair.Add(cell / pair.Quantities.Count, cell % pair.Quantities.Count, 0, 0);
        }

        return Plan.Of(run, rung, new(Tolerances.Of(run, pair.Quantities), pair, IsNoisy: false, run.Options.MaxSteps));
    }

    private static Plan Climb(Kernels kernels, Run run, CancellationToken cancellation)
    {
        (var quantities, var comparison) = (Quantities.Of(run), new Comparison(kernels, new(run), cancellation));
        double longest = run.Length / Math.Min(StepsToFollow((IJumpKernel)kernels.Scalar(), run), run.Options.MaxSteps / 2.0);
        var rung = new Rung(GradedSteps.Even(run.StartTime, Array.ConvertAll(run.Landmarks, each => each.Time), longest), run.Scheme.Choice);
        for (double failedAt = double.NaN; ; rung = Above(rung, run))
        {
            if ((run.Shape.Jumps!.IsHybrid ? Worthwhile(kernels, run, rung, cancellation) : rung) is not { } chosen)
            {
                return Exact(run);
            }

            rung = chosen;
            Judgement pilot = comparison.Pilot(run.On(rung), new(run.On(rung.Up(-1)), quantities), Tolerances.Of(run, quantities));
            bool agrees = pilot.Pairs.Lost == 0 && pilot.LeastGap <= Planner.AcceptedGap
                && pilot.PairsToVerify(Comparison.OrdinaryPaths) <= Comparison.OrdinaryPaths;

            // Steps that are too long for a stiff rule fail ever sooner or later. A fault of the model stays where it is.
            bool failsAlike = Math.Abs(pilot.Pairs.Failure?.Time - failedAt ?? double.NaN) <= Tolerances.Rounding * run.Length;
            failedAt = pilot.Pairs.Failure?.Time ?? double.NaN;
            if (agrees || failsAlike || 2 * rung.Count > run.Options.MaxSteps || comparison.Budget.Left <= 0)
            {
                Doubt doubt = agrees ? Doubt.None : pilot.Pairs.Lost > 0 ? Doubt.FailingPaths : Doubt.Unsettled;
                return Plan.Of(run, rung, new(pilot.Tolerances, pilot.Pairs, IsNoisy: true, run.Options.MaxSteps, doubt));
            }
        }
    }

    // A hybrid path shortens its own steps, to an order of three. So its care need rise only on every third rung.
    private static Rung Above(Rung rung, Run run) =>
        run.Shape.Jumps!.IsHybrid && rung.Steps.Runs.Max(runs => runs.FirstOrDefault().Level) % 3 != 0 ? rung with { Steps = rung.Steps.Halved(1) } : rung.Up(1);

    // The highest hybrid rung that costs little more than this one, as a path's work is mostly in its jumps or in steps that it chooses itself.
    // Null if exact jumps, which are the top of the ladder, are worth their work.
    private static Rung? Worthwhile(Kernels kernels, Run run, Rung rung, CancellationToken cancellation)
    {
        (double work, double exact) = Try(kernels, run.On(rung), cancellation);
        if (exact <= WorthOfExactness * work)
        {
            return null;
        }

        while (Above(rung, run) is var above && above.Count * Work.OfAHybridJump <= NearlyFree * work / Comparison.FewestLargePairs
            && above.Count <= run.Options.MaxSteps && Try(kernels, run.On(above), cancellation).Work <= NearlyFree * work)
        {
            rung = above;
        }

        return rung;
    }

    // The work of a few hybrid paths, and of the same reactions as exact jumps. It stops early if a path fails, or if they are dear and have lost.
    private static (double Work, double Exact) Try(Kernels kernels, Run run, CancellationToken cancellation)
    {
        run = run with { Options = run.Options.ForComparison() with { Seed = Comparison.PilotSeed }, TracksExtremes = false };
        (var batch, JumpShape shape, double work, double exact) = ((JumpBatch)kernels.CreateBatch(run, useLanes: false, reused: true), run.Shape.Jumps!, 0, 0);
        for (int path = 0; path < Comparison.FewestLargePairs && (work < new Budget(run).ForPairs || exact > work); path++)
        {
            batch.Solve(path, 1, cancellation);
            work += Work.Of(batch.TallyOf(0), run.Scheme, withNoise: true);
            exact += shape.IsExact ? ((HybridJumper)batch.Jumper).Firings * Work.OfAnExactJump(shape) : double.PositiveInfinity;
            if (batch.Failures[0] is not null)
            {
                break;
            }
        }

        return (work, exact);
    }

    // The fewest even steps between whose ends straight lines follow every rate and rule. So no pulse lies unseen between the steps of both rungs.
    private static int StepsToFollow(IJumpKernel kernel, Run run)
    {
        JumpShape shape = run.Shape.Jumps!;
        double[] x = [.. shape.Components.Select((each, i) => run.Start[i] + (each.Role == Role.Population ? SomeMolecules / each.Size : 0))];
        double[] dx = new double[x.Length], values = new double[TermScan.MostReadings + 1];
        IEnumerable<Func<double, double>> rates = shape.Kinds.Index().Where(each => each.Item == RateKind.Drifting)
            .Select(each => (Func<double, double>)(t => kernel.Rate(each.Index, t, x)));
        IEnumerable<Func<double, double>> rules = shape.Components.Index().Where(each => each.Item.Role == Role.Ruled)
            .Select(each => (Func<double, double>)(t =>
            {
                dx[each.Index] = 0;
                kernel.EvaluateSlow(t, x, dx);
                return dx[each.Index];
            }));
        int stride = TermScan.MostReadings / QuietSearch.FirstSteps;
        foreach (Func<double, double> read in run.Shape.Slow!.UsesTime ? rates.Concat(rules) : [])
        {
            for (int k = 0; k <= TermScan.MostReadings; k++)
            {
                values[k] = read(run.StartTime + (run.Length * k / TermScan.MostReadings));
            }

            for (double allowed = run.Options.Tolerance * values.Sum(Math.Abs); stride > 1 && Missed(values, stride) > allowed;)
            {
                stride /= 2;
            }
        }

        return TermScan.MostReadings / stride;
    }

    private static double Missed(double[] values, int stride) => Enumerable.Range(0, TermScan.MostReadings).Sum(k =>
        Math.Abs(values[k] - double.Lerp(values[k - (k % stride)], values[k - (k % stride) + stride], (double)(k % stride) / stride)));
}
