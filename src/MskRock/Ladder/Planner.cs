namespace MskRock.Ladder;

/// <summary>The highest rung that a search has come to.</summary>
/// <param name="Rung">The steps and the scheme.</param>
/// <param name="Pass">The noise-free pass that it comes from.</param>
/// <param name="Judgement">Its comparison with the rung below.</param>
/// <param name="Doubt">Why the search ended there, unless the two agree.</param>
internal sealed record Attempt(Rung Rung, Pass Pass, Judgement Judgement, Doubt Doubt = Doubt.Unsettled)
{
    /// <inheritdoc cref="Evidence.ErrorPerGap"/>
    public double ErrorPerGap { get; init; } = Judgement.FirstOrder;

    /// <summary>The noise-free path on the rung, if that was compared.</summary>
    public PathBatch? Path { get; init; }

    /// <summary>Whether its pairs are of noisy paths, or need not be.</summary>
    public bool IsTelling => !Pass.IsNoisy || Judgement.Pairs.Count + Judgement.Pairs.Lost > 1;
}

/// <summary>Where a search has paused.</summary>
/// <param name="Work">The least that one of its paths will cost.</param>
/// <param name="Best">How far it has come.</param>
internal readonly record struct Move(double Work, Attempt? Best)
{
    /// <summary>A guess at what it will cost in the end, on a scale that all schemes share.</summary>
    public double Promise { get; init; } = Work;
}

/// <summary>
/// Chooses the rung of a run that has no step size. Each scheme has a search, first without noise and then with it, and the one whose
/// paths are cheapest always moves next. So the first to settle is the cheapest that does, and no dearer one is tried for long.
/// Without noise the plan is most of the run, and trying a rival costs more than it could save. There the most promising moves next.
/// </summary>
internal sealed class Planner
{
    /// <summary>A rung will do once it is within this share of the tolerance of the one below. The rest is room for sampling error.</summary>
    public const double AcceptedGap = 0.5;

    /// <summary>Paths that fail on so many ever higher rungs fail in truth.</summary>
    public const int MostFailedRungs = 3;

    /// <summary>Stiff steps need stages as the root of their length, so halving them multiplies their work by at least this.</summary>
    public static readonly double WorkOfAHalving = Math.Sqrt(2);

    /// <summary>The part of a run's progress that its plan takes.</summary>
    public const double ShareOfProgress = 0.2;

    // Where no steps could be shaped, a run starts from this many even ones.
    private const int FallbackSteps = 1024;

    // With more components, the smallest pilots take seconds.
    private const int MostComponentsOfACheapPilot = 4096;
    private readonly TermScan scan;
    private StrayScan? stray;

    private Planner(Kernels kernels, Run run, long paths, CancellationToken cancellation)
    {
        // Even without noise, the seed draws the lots among events.
        run = run with { Options = run.Options with { Seed = Comparison.PilotSeed } };
        (Kernels, Run, Cancellation, Quantities) = (kernels, run, cancellation, Quantities.Of(run));
        SparesPilots = paths < Comparison.FewestFor(run) && run.Shape.Dimension > MostComponentsOfACheapPilot;
        scan = new(kernels.Scalar(run), run);
        Comparison = new(kernels, new(run, new ProgressReporter(run.Options.Progress, 0, ShareOfProgress)), cancellation);
    }

    public Kernels Kernels { get; }

    public Run Run { get; }

    public Quantities Quantities { get; }

    public Comparison Comparison { get; }

    public CancellationToken Cancellation { get; }

    public bool IsNoisy => scan.IsNoisy;

    /// <summary>Whether the run is too small to pay for a comparison with noise. Nothing else about a plan depends on the number of paths.</summary>
    public bool SparesPilots { get; }

    public double FallbackStep => 2 * Run.Length / Math.Min(2 * FallbackSteps, Run.Options.MaxSteps);

    private SchemeChoice[] Schemes => (Run.Scheme.Choice with { Damping = Run.Options.NoiseDamping ?? NoiseDamping.Averaged })
        .Candidates(Run.HasRivals, Run.Scheme.MayBeImplicit);

    /// <summary>The run as it is to be solved, and its plan unless it has a step size.</summary>
    public static (Run Run, Plan? Plan) Choose(Kernels kernels, Run asked, CancellationToken cancellation) =>
        Choose(kernels, asked, long.MaxValue, out _, cancellation);

    /// <summary>The same for so many paths, with the run's only path if the plan has <paramref name="solved"/> that already.</summary>
    public static (Run Run, Plan? Plan) Choose(Kernels kernels, Run asked, long paths, out PathBatch? solved, CancellationToken cancellation)
    {
        solved = null;
        if (asked.Options.StepSize != 0)
        {
            return (asked, null);
        }

        Request.CheckOptions(asked.Options);
        Plan plan = (asked.Options.Grid as Plan)?.For(asked) ?? JumpPlanner.Choose(kernels, asked, cancellation)
            ?? new Planner(kernels, asked, paths, cancellation).Choose(out solved);
        IProgress<double>? rest = asked.Options is { Grid: null, Progress: { } all } ? new ProgressReporter(all, ShareOfProgress) : asked.Options.Progress;
        return (plan.Apply(asked with { Options = asked.Options with { Progress = rest } }), plan);
    }

    public Shaper ShaperFor(SchemeChoice scheme, double longest, Pass? before, bool withNoise = false) =>
        new(Kernels.Scalar(Run), Run.On(new(EvenSteps(longest), scheme)) with { IsNoiseless = !withNoise }, before, scan, Cancellation) { Stray = stray };

    // Ties go to the earlier search. If none settles, the one that came nearest is taken. Gaps of half a figure's scale are all alike.
    private Attempt? Race(IEnumerable<IEnumerable<Move>> searches)
    {
        IEnumerator<Move>[] all = [.. searches.Select(search => search.GetEnumerator())];
        (var last, List<int> going) = (new Move[all.Length], [.. Enumerable.Range(0, all.Length)]);
        while (going.Count > 0)
        {
            int next = going.MinBy(index => IsNoisy && !SparesPilots ? last[index].Work : last[index].Promise);
            if (!all[next].MoveNext())
            {
                going.Remove(next);
            }
            else if ((last[next] = all[next].Current).Best is { Doubt: Doubt.None or Doubt.NoPilot } settled)
            {
                return settled;
            }
        }

        return last.Select(move => move.Best).OfType<Attempt>().MinBy(each =>
            (each.Judgement.Pairs.Count == 0, !each.IsTelling, Math.Min(each.Judgement.LeastGap * each.Judgement.Tolerances.Relative, AcceptedGap)));
    }

    private GradedSteps EvenSteps(double longest) =>
        GradedSteps.Even(Run.StartTime, Array.ConvertAll(Run.Landmarks, landmark => landmark.Time), longest);

    private Plan Choose(out PathBatch? solved)
    {
        solved = null;
        scan.Listen(Run.StartTime, Run.Landmarks[0], Run.Start);
        if (StrayScan.IsNeeded(Run))
        {
            // Such long steps may take a path where the user's methods throw.
            Probes.Attempt(() => stray = RoughPass(Comparison.Budget.ForPairs, withNoise: true).Pass is { IsNoisy: true } noisy ? new(Kernels.Scalar(Run), Run, noisy) : null);
        }

        QuietSearch[] searches = [.. Schemes.Select(scheme => new QuietSearch(this, scheme))];
        Attempt? best = Race(searches.Select(search => search.Moves()));
        int? slider = IsNoisy || best?.Doubt == Doubt.None ? null : searches.Max(search => search.Slider);
        if (best is null)
        {
            return slider is int stuck
                ? throw new SolverException(Sliding.Advice(Run.Scheme.NameOf(stuck)), searches.Max(search => search.Reached), stuck, Run.Options.FirstPath)
                : Unshaped(searches);
        }

        // If the noise of fast modes matters, the searches go on from steps that see it.
        (best, int culprit) = slider is null ? (best, 0) : (best with { Doubt = Doubt.Sliding }, slider.Value);
        while (best is { Doubt: Doubt.None, Pass.IsNoisy: true })
        {
            var check = new FastNoiseCheck(this, best);
            if (check.Find() is not { } effect)
            {
                best = best with { Doubt = check.Doubt };
                break;
            }

            (Pass pass, culprit) = (best.Pass with { Steps = best.Rung.Steps.Shortened(effect.TrustedStep) }, effect.Quantity);
            best = Race(Schemes.Select(scheme => new NoisySearch(this, pass, scheme).Moves())) is { Doubt: Doubt.None } resolved
                ? resolved
                : best with { Doubt = Doubt.FastNoise };
        }

        // Events draw their lots by the run's own seed.
        solved = best is { Doubt: Doubt.None, Pass.IsNoisy: false } && Run.Shape.Events is [] ? best.Path : null;
        PairedSums pilot = best.IsTelling ? best.Judgement.Pairs : new(Quantities);
        var evidence = new Evidence(best.Judgement.Tolerances, pilot, best.Pass.IsNoisy, Run.Options.MaxSteps, best.Doubt);
        return Plan.Of(Run, best.Rung, evidence with { Culprit = culprit, ErrorPerGap = best.ErrorPerGap });
    }

    // Stages grow as the root of a step's length, so the fewest steps are the cheapest way through. With no trials, a pass is quicker.
    private (Pass? Pass, SchemeChoice Scheme) RoughPass(double mostWork, bool withNoise)
    {
        double longest = Run.Length / QuietSearch.FirstSteps;
        SchemeChoice scheme = Schemes.Select(each => each.Tightened(-1)).MinBy(each => ShaperFor(each, longest, null).LeastWork);
        Shaper shaper = ShaperFor(scheme, longest, null, withNoise);
        _ = shaper.Shape(accuracy: null, Run.Options.MaxSteps, mostWork).LastOrDefault();
        return (shaper.Result, scheme);
    }

    // The plan of a run on which no noise-free pass reached the end.
    private Plan Unshaped(QuietSearch[] searches)
    {
        if (searches.Max(search => search.IsExhausted ? search.Reached : (double?)null) is double reached)
        {
            // Even the fewest steps may be too dear, and the result is unchecked anyway.
            stray = null;
            return RoughPass(2 * Comparison.Budget.Share, withNoise: false) is ({ } rough, var scheme)
                ? Plan.Unfounded(Run, new(rough.Steps, scheme), Doubt.Unshaped)
                : throw new SolverException(
                    Require.Text($"The problem is too stiff to solve: going past t = {reached:G6} {RunArguments.Limit(Run.Options.MaxSteps)} ")
                        + "It may help to move the stiffest terms into Fast.",
                    reached, 0, Run.Options.FirstPath);
        }

        SolverException? failure = searches.Select(search => search.Failure).OfType<SolverException>().MinBy(each => each.Time);
        var even = new Rung(EvenSteps(FallbackStep), Schemes[^1]);
        return searches.All(search => search is { Failure: not null, MetNoise: false })
            ? throw failure!
            : Plan.Unfounded(Run, even, failure is null ? Doubt.Unshaped : Doubt.FailingPaths, failure?.Message ?? "");
    }
}
