namespace MskRock.Storage;

/// <summary>All that an <see cref="Ensemble"/> is made from, and that its file holds.</summary>
/// <param name="Times">The saved times.</param>
/// <param name="Totals">The sums over the paths.</param>
/// <param name="Identity">The run that the paths belong to.</param>
/// <param name="Ranges">The paths' numbers, in order, with a gap between each range and the next.</param>
/// <param name="Plan">What the run was asked for; null after a merge.</param>
internal sealed record EnsembleData(double[] Times, EnsembleTotals Totals, RunIdentity Identity, PathRange[] Ranges, RunPlan? Plan)
{
    /// <summary>The versions of the solver that made the paths, in order.</summary>
    public required string[] Versions { get; init; }

    /// <summary>A <see cref="Survey"/> of each observable, taken when the result is first stored or merged.</summary>
    public required Lazy<SortedDictionary<long, double>[]> Surveys { get; init; }

    /// <summary>The paths of the whole run that this is a shard of, if it was told.</summary>
    public PathRange? WholeRun { get; init; }

    /// <summary>The grid that was chosen, with its evidence; null with a step size.</summary>
    public StepGrid? Grid { get; init; }

    /// <summary>Warnings that only the problem itself could give.</summary>
    public string[] Remarks { get; init; } = [];

    /// <summary>The functions themselves, which a file does not hold.</summary>
    public Observables? Observables { get; init; }

    public static EnsembleData Of(Run run, RunIdentity identity, RunPlan plan, EnsembleTotals totals)
    {
        var observables = Observables.Of(run);
        PathRange[] ranges = totals.Attempted == 0 ? [] : [plan.Range with { End = plan.Range.First + totals.Attempted }];
        return new(run.Times, totals, identity, ranges, plan)
        {
            Versions = totals.Attempted == 0 ? [] : [SolverVersion.Current],
            Surveys = new(() => observables.Surveys(totals.Witnesses)),
            WholeRun = run.Options.WholeRun is (long first, long end) ? new PathRange(first, end) : null,
            Observables = observables,
            Grid = run.Choice,
        };
    }

    /// <summary>The first sign that the other's paths are of another run, as a clause, or null.</summary>
    public string? DifferenceFrom(EnsembleData other, string here, string there) =>
        Identity.DifferenceFrom(other.Identity, Versions.Union(other.Versions).Any(each => each != SolverVersion.Current), here, there)
        ?? (Totals.Events.Names.SequenceEqual(other.Totals.Events.Names) ? null : $"the problem has other events {here} than {there}")
        ?? Enumerable.Range(0, Surveys.Value.Length)
            .Where(k => !SharesObservable(other, k))
            .Select(k => Require.Text($"Observables[{k}] is another function {here} than {there}"))
            .FirstOrDefault();

    /// <summary>The gaps between the ranges, and the paths of the <see cref="WholeRun"/> before the first and after the last.</summary>
    public PathRange[] MissingPaths() => WholeRun is { } whole
        ? Gaps([new(whole.First, whole.First), .. Ranges, new(whole.End, whole.End)])
        : Gaps(Ranges);

    /// <summary>Warnings about paths that a reader would take to be here, or to be alike.</summary>
    public IEnumerable<string> Omissions()
    {
        if (Gaps(Ranges) is [var first, ..] gaps)
        {
            long missing = gaps.Sum(gap => gap.Count);
            yield return Require.Text(
                $"{missing:N0} paths are missing between the merged shards, first those from {first.First} to {first.End - 1}. ")
                + "If a shard was lost, run it again: leaving out those that fail or run long may bias the statistics.";
        }

        if (Plan is not null && !Plan.IsFinished(Totals))
        {
            yield return Require.Text(
                $"This is a checkpoint with {Totals.Attempted:N0} of {Plan.Range.Count:N0} paths. Start the run again to finish it.");
        }
        else if (Plan is { Target.IsSet: true } && !Plan.Target.IsMet(Totals))
        {
            yield return ErrorTarget.Missed(Plan.Range.Count);
        }

        if (Versions.Length > 1)
        {
            yield return $"Solver versions are mixed: the paths come from MskRock {string.Join(" and ", Versions)}, whose steps may "
                + "differ slightly. For a result that one version reproduces, solve all the paths with it.";
        }

        // Version 1 kept only probes near x0, which say nothing of where an observable that is flat there has its thresholds.
        if (Versions.Contains(SolverVersion.First) && (Versions.Length > 1 || Observables is not null)
            && Array.FindIndex(Identity.ObservableProbes, row => row.Distinct().Count() < row.Length) is >= 0 and int flat)
        {
            yield return Require.Text($"The paths from MskRock {SolverVersion.First} cannot show that Observables[{flat}] had the same ")
                + "thresholds then as now. If you have changed it since, its moments are wrong: solve those paths again.";
        }
    }

    private static PathRange[] Gaps(PathRange[] ranges) =>
        [.. ranges.Zip(ranges.Skip(1), (before, after) => new PathRange(before.End, after.First)).Where(gap => gap.Count > 0)];

    private bool SharesObservable(EnsembleData other, int k) =>
        Probes.Agree(Identity.ObservableProbes[k], other.Identity.ObservableProbes[k])
        && Observables.Agree(Surveys.Value[k], other.Surveys.Value[k], Totals.Witnesses, k)
        && Observables?.Reproduces(k, other.Totals.Witnesses, other.Surveys.Value[k]) != false
        && other.Observables?.Reproduces(k, Totals.Witnesses, Surveys.Value[k]) != false;
}
