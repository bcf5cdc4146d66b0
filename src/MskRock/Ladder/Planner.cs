namespace MskRock.Ladder;

/// <summary>
/// Chooses the grid and the scheme of a run that has no step size. There is one <see cref="Search"/> for each scheme, and the one whose
/// paths are cheapest always moves next. So the first to pass is the cheapest that does, and no dearer one is tried for long.
/// </summary>
internal sealed class Planner
{
    /// <summary>
    /// Gaps beyond this share of a figure's scale are all alike: the two grids' results have nothing to do with each other.
    /// </summary>
    public const double Unrelated = 0.25;

    // Sums for more cells than this would outweigh the result, so a large system is compared on a sample of its components.
    private const int MostComparedCells = 1 << 18;

    // A step may cost this many operations on average, or this share of an evaluation of a large Slow, before MaxSteps counts as spent.
    private const double WorkOfAnAllowedStep = 3000, EvaluationsInAnAllowedStep = 0.25;

    // All noise-free passes together may cost so many of the dearest allowed paths.
    private const double PassesInAll = 4;
    private readonly Kernels kernels;
    private readonly TimeScan scan;
    private readonly bool[] barred;
    private readonly double mostWorkOfAPath;

    private Planner(Kernels kernels, Run run, CancellationToken cancellation)
    {
        (this.kernels, Run, Cancellation, Progress) = (kernels, run, cancellation, new(run.Options.Progress));
        Quantities = QuantitiesOf(run, (int)Math.Ceiling((double)run.Times.Length * run.Shape.Dimension / MostComparedCells));
        (scan, barred) = (new(kernels.Scalar(), run), new bool[run.Shape.Dimension]);
        double stepWork = Math.Max(WorkOfAnAllowedStep, EvaluationsInAnAllowedStep * Work.OfSlow(run.Scheme));
        mostWorkOfAPath = Math.Max(run.Options.MaxSteps, new SolverOptions().MaxSteps) * stepWork;
        Pilot = new(kernels, run, Quantities, mostWorkOfAPath, Progress, cancellation);
    }

    public Run Run { get; }

    public Quantities Quantities { get; }

    public Pilot Pilot { get; }

    public PlanningProgress Progress { get; }

    public CancellationToken Cancellation { get; }

    /// <summary>The most that the next noise-free path may cost.</summary>
    public double WorkLeftForAPass => Math.Min(mostWorkOfAPath, (PassesInAll * mostWorkOfAPath) - Progress.Spent);

    /// <summary>The most promising scheme goes first. If it has spent its share and not reached the end, the others get less.</summary>
    public double WorkLeftForAFirstPass => WorkLeftForAPass * mostWorkOfAPath / (mostWorkOfAPath + Progress.Spent);

    /// <summary>A pass that makes no trials is quicker, and so may cost more.</summary>
    public double WorkForARoughPass => 2 * mostWorkOfAPath;

    public static Quantities QuantitiesOf(Run run, int stride) => new(
        run.Times, run.Shape.Dimension, Math.Min(stride, run.Shape.Dimension), run.Options.Observables?.Count ?? 0,
        run.Shape.ComponentNames ?? [])
    {
        Events = run.EventNames,
    };

    /// <summary>Returns the run on its grid, with its progress moved past the plan's share.</summary>
    public static Run Plan(Kernels kernels, Run run, CancellationToken cancellation)
    {
        if (run.Options.StepSize != 0 || run.Options.Grid is not null)
        {
            return run.Options.Grid is { } given ? GivenGrid.Apply(run, given) : run;
        }

        RunPlan.CheckOptions(run.Options);
        var planner = new Planner(kernels, run, cancellation);
        Search[] searches = [.. planner.Schemes().Select(scheme => new Search(planner, scheme))];
        Attempt? best = planner.Race(searches, search => search.Moves());
        best = best is { IsVerified: true, Shaped.IsNoisy: true } ? planner.WithFastNoise(best) : best;
        return run.On(best is null ? Findings.Unplanned(planner, searches) : Findings.Of(planner, best)) with
        {
            IsNoiseless = best is { Shaped.IsNoisy: false, IsVerified: true },
            Options = run.Options with { Progress = ProgressShare.Of(run.Options.Progress, PlanningProgress.Share, 1) },
        };
    }

    public IEnumerable<SchemeChoice> Schemes()
    {
        SolverOptions options = Run.Options;
        var first = new SchemeChoice(Run.Scheme.Method, options.NoiseDamping ?? NoiseDamping.Averaged);
        Method[] others = options.NamesMethod || Run.Scheme.FixedStages is not null ? [] : [Method.SecondOrder, Method.SkRock];
        return others.Select(method => first with { Method = method }).Append(first).Distinct();
    }

    public Shaper ShaperFor(SchemeChoice scheme, double longest, Shaped? before) =>
        new(kernels.Scalar(), Run.On(new StepGrid(EvenSteps(longest), scheme)), before, scan, barred);

    public GradedSteps EvenSteps(double longest) =>
        GradedSteps.Even(Run.StartTime, Array.ConvertAll(Run.Landmarks, landmark => landmark.Time), longest);

    /// <summary>An observable is known only at the saved times, so its peak along the way is taken to be its start.</summary>
    public Tolerances TolerancesFor(Shaped? shaped) => new(Run.Options.Tolerance, Run.Options.AbsoluteTolerance,
    [
        .. Enumerable.Range(0, Quantities.Components).Select(k => shaped?.Peaks[k * Quantities.Stride] ?? 0),
        .. (Run.Options.Observables ?? []).Select(function => Math.Abs(Probes.ValueOf(function, Run.StartTime, Run.Start)))
            .Select(peak => double.IsFinite(peak) ? peak : 0),
        .. new double[Quantities.Count - Quantities.FirstTimeOf(0)],
    ]);

    /// <summary>How far some saved states are from those of a pass, in units of the tolerance.</summary>
    public double Distance(double[][] before, Shaped after) => Enumerable.Range(0, Run.Shape.Dimension).Max(i =>
    {
        double scale = Math.Max(after.Final.Max(x => Math.Abs(x[i])), Discrepancy.ShareOfPeak * after.Peaks[i]);
        double gap = after.Final.Zip(before, (x, y) => Math.Abs(x[i] - y[i])).Max();
        return gap / Math.Max(Run.Options.Tolerance * scale, Math.Max(Run.Options.AbsoluteTolerance, Tolerances.Underflow));
    });

    // If the noise of fast modes matters, the search goes on from steps that see it.
    private Attempt WithFastNoise(Attempt best)
    {
        var check = new FastNoiseCheck(this, best);
        if (!check.IsNeeded || check.Find() is not { } error)
        {
            return check.IsNeeded ? best with { ResolvedShare = check.Share } : best;
        }

        GradedSteps shorter = best.Grid.Shape.Shortened((_, _) => check.TrustedStep);
        return Race([new Search(this, Schemes().First())], search => search.MovesFrom(shorter, best))
            ?? best with { IsVerified = false, FastNoiseError = error };
    }

    // Ties go to the earlier search. If none passes, the one that came nearest is taken.
    private Attempt? Race(Search[] searches, Func<Search, IEnumerable<double>> movesOf)
    {
        var queue = new PriorityQueue<IEnumerator<double>, (double Work, int Index)>(
            searches.Select((search, index) => (movesOf(search).GetEnumerator(), (0.0, index))));
        while (queue.TryDequeue(out IEnumerator<double>? moves, out (double Work, int Index) place))
        {
            if (moves.MoveNext())
            {
                queue.Enqueue(moves, (moves.Current, place.Index));
            }
            else if (searches[place.Index].Best is { IsVerified: true } verified)
            {
                return verified;
            }
            else if (searches[place.Index] is { Failure: { IsOfEvents: true } failure, MetNoise: false, IsSecondOrder: true })
            {
                // A first-order scheme may add enough energy to keep a ball bouncing, and then never settles.
                throw failure;
            }
        }

        return searches.Select(search => search.Best).OfType<Attempt>()
            .MinBy(attempt => (attempt.LosesEveryPath, attempt.LacksAPilot, Math.Min(attempt.Gap, Unrelated / Run.Options.Tolerance)));
    }
}
