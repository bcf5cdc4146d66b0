namespace MskRock.Storage;

/// <summary>A plan, and the pairs that some of an ensemble's paths have given on its rung.</summary>
/// <param name="Plan">The plan.</param>
/// <param name="Pairs">The pairs, if any.</param>
/// <param name="IsOld">Whether an earlier release made them. Its twins were of another kind, so they are never pooled with ours.</param>
internal sealed record Basis(Plan Plan, PairedSums? Pairs, bool IsOld = false);

/// <summary>All that an <see cref="Ensemble"/> is made from, and that its file holds.</summary>
/// <param name="Times">The saved times.</param>
/// <param name="Totals">The sums over the paths.</param>
/// <param name="Identity">The run that the paths belong to.</param>
/// <param name="Ranges">The paths' numbers, in order, with a gap between each range and the next.</param>
/// <param name="Request">What the run was asked for; null after a merge.</param>
internal sealed record EnsembleData(double[] Times, EnsembleTotals Totals, RunIdentity Identity, PathRange[] Ranges, Request? Request)
{
    /// <summary>The versions of the solver that made the paths, in order.</summary>
    public required string[] Versions { get; init; }

    /// <summary>A <see cref="Survey"/> of each observable, taken when the result is first stored or merged.</summary>
    public required Lazy<SortedDictionary<long, double>[]> Surveys { get; init; }

    /// <summary>The paths of the whole run that this is a shard of, if it was told.</summary>
    public PathRange? WholeRun { get; init; }

    public required Naming Naming { get; init; }

    /// <summary>The plan that the totals' pairs belong to; null with a step size.</summary>
    public Plan? Plan { get; init; }

    /// <summary>The evidence for paths that were solved on another rung, or by an earlier release.</summary>
    public Basis[] Others { get; init; } = [];

    public IEnumerable<Basis> Bases => Plan is null ? [] : [new(Plan, Totals.Pairs), .. Others];

    /// <summary>Warnings that only the problem itself could give.</summary>
    public Warning[] Remarks { get; init; } = [];

    /// <summary>For a replay of jumps, the molecules that rounding added to each start. A file does not hold them.</summary>
    public double[] StartRounding { get; init; } = [];

    /// <summary>The functions themselves, which a file does not hold.</summary>
    public Observables? Observables { get; init; }

    /// <summary>A run that has yet to solve a path.</summary>
    public static EnsembleData Of(Run run, Plan? plan, Request request)
    {
        (var observables, var totals) = (Observables.Of(run), EnsembleTotals.For(run));
        return new(run.Times, totals, RunIdentity.Of(run), [], request)
        {
            Versions = [],
            Surveys = new(() => observables.Surveys(new(0, 0))),
            WholeRun = run.Options.WholeRun is (long first, long end) ? new PathRange(first, end) : null,
            Observables = observables,
            Naming = run.Naming,
            Plan = plan,
        };
    }

    /// <summary>This data, whose totals held so many paths before the run that began as <paramref name="empty"/> added to them.</summary>
    public EnsembleData Continued(EnsembleData empty, long resumedPaths) => empty with
    {
        Totals = Totals,
        Request = Request,
        Ranges = Totals.Attempted == 0 ? [] : [Request!.Range with { End = Request.Range.First + Totals.Attempted }],
        Versions = Totals.Attempted > resumedPaths ? SolverVersion.Union([.. Versions, SolverVersion.Current]) : Versions,
        Surveys = new(() => empty.Observables!.Surveys(Totals.Witnesses)),
        Plan = Plan,
        Others = Others,
    };

    /// <summary>The first sign that the other's paths are of another run, as a clause, or null.</summary>
    public string? DifferenceFrom(EnsembleData other, string here, string there, params string[] excused) =>
        Identity.DifferenceFrom(other.Identity, Versions.Union(other.Versions).Any(each => each != SolverVersion.Current), here, there, excused)
        ?? (Totals.Events.Names.SequenceEqual(other.Totals.Events.Names) ? null : $"the problem has other events {here} than {there}")
        ?? Enumerable.Range(0, Surveys.Value.Length)
            .Where(k => !SharesObservable(other, k))
            .Select(k => $"{Naming.OfObservable(k)} is another function {here} than {there}")
            .FirstOrDefault();

    /// <summary>The gaps between the ranges, and the paths of the <see cref="WholeRun"/> before the first and after the last.</summary>
    public PathRange[] MissingPaths() => WholeRun is { } whole
        ? Gaps([new(whole.First, whole.First), .. Ranges, new(whole.End, whole.End)])
        : Gaps(Ranges);

    /// <summary>Warnings about paths that a reader would take to be here, or to be alike.</summary>
    public IEnumerable<Warning> Omissions()
    {
        if (Gaps(Ranges) is [var first, ..] gaps)
        {
            long missing = gaps.Sum(gap => gap.Count);
            yield return new(WarningCode.Incomplete, Require.Text(
                $"{missing:N0} paths are missing between the merged shards, first those from {first.First} to {first.End - 1}. ")
                + "If a shard was lost, run it again: leaving out those that fail or run long may bias the statistics.");
        }

        if (Request is not null && !Request.IsFinished(Totals))
        {
            yield return new(WarningCode.Incomplete, Require.Text(
                $"This is a checkpoint with {Totals.Attempted:N0} of {Request.Range.Count:N0} paths. Start the run again to finish it."));
        }
        else if (Request is { Target.IsSet: true } && !Request.Target.IsMet(Totals))
        {
            yield return new(WarningCode.Incomplete, ErrorTarget.Missed(Request.Range.Count));
        }

        if (Versions.Length > 1)
        {
            yield return new(WarningCode.MixedVersions, $"Solver versions are mixed: the paths come from MskRock {string.Join(" and ", Versions)}, whose steps may "
                + "differ slightly. For a result that one version reproduces, solve all the paths with it.");
        }

        // Version 1 kept only probes near x0, which say nothing of where an observable that is flat there has its thresholds.
        if (Versions.Contains(SolverVersion.First) && (Versions.Length > 1 || Observables is not null)
            && Array.FindIndex(Identity.ObservableProbes, row => row.Distinct().Count() < row.Length) is >= 0 and int flat)
        {
            yield return new(WarningCode.MixedVersions, Require.Text($"The paths from MskRock {SolverVersion.First} cannot show that Observables[{flat}] had the same ")
                + "thresholds then as now. If you have changed it since, its moments are wrong: solve those paths again.");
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
