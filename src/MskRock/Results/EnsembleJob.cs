namespace MskRock;

/// <summary>Runs an ensemble for a user: plan, solve, verify and review, from its checkpoint if it has one.</summary>
internal static class EnsembleJob
{
    public static EnsembleData Solve(Kernels kernels, Run asked, long paths, CancellationToken cancellation)
    {
        var request = Request.Of(asked, paths);
        if (asked.Options.ReplayLevel is int level)
        {
            return Replay(kernels, asked, level, request, cancellation);
        }

        using Checkpoint? checkpoint = asked.Options.CheckpointPath is { } path ? new(asked, Path.GetFullPath(path)) : null;

        // A checkpoint goes on with its own plan. Whether that is this run's is checked with the rest.
        (Run run, Plan? plan) = asked.Options is { StepSize: 0, Grid: null } && checkpoint?.Stored?.Plan is { } stored && stored.Misfit(asked) is null
            ? (stored.Apply(asked), stored)
            : Planner.Choose(kernels, asked, asked.Options.PathsOfAllRanks ?? asked.Options.WholeRun?.End - asked.Options.WholeRun?.First ?? paths, out _, cancellation);

        // The identity is taken now rather than when it is needed, by when the caller may have changed the problem.
        var empty = EnsembleData.Of(run, plan, request);
        EnsembleData opened = checkpoint?.Open(empty) ?? empty;
        (request, EnsembleTotals totals, long resumed) = (opened.Request!, opened.Totals, opened.Totals.Attempted);
        EnsembleData SoFar() => opened.Continued(empty, resumed);
        Warning[] remarks;
        try
        {
            Verification? verification = opened.Plan is null ? null : new(kernels, run, opened.Plan.Evidence);
            new EnsembleRunner(kernels, run, request, totals)
            {
                Pairing = verification?.Along(totals, request.Range.Count),
                OnAdded = checkpoint is null ? null : () => checkpoint.SaveIfDue(SoFar),
            }.Solve(cancellation);
            verification?.Decide(totals, request.Range.First, cancellation);
            remarks =
            [
                .. JumpTrial.Settle([.. Review(run, totals)], run, request.Range, totals, cancellation),
                .. plan is null ? AccuracyCheck.SpotCheck(kernels, run, totals, cancellation) : [],
            ];
        }
        catch (Exception exception) when (exception.GetBaseException() is not OutOfMemoryException)
        {
            // Only a lack of memory can interrupt the adding of a chunk. After anything else, the totals hold whole chunks.
            checkpoint?.Save(SoFar());
            throw;
        }

        EnsembleData result = SoFar() with { Remarks = remarks };
        checkpoint?.Save(result);
        return result;
    }

    private static EnsembleData Replay(Kernels kernels, Run asked, int level, Request request, CancellationToken cancellation)
    {
        Run run = asked.Options.Grid is not Plan plan ? Planner.Choose(kernels, asked, cancellation).Run
            : plan.Misfit(asked) is { } misfit ? throw new MisfitException(misfit.Fault)
            : plan.Apply(asked);
        run = level == 0 ? run : run.Up(level);
        var empty = EnsembleData.Of(run, null, request);
        new EnsembleRunner(kernels, run with { TracksExtremes = false }, request, empty.Totals).Solve(cancellation);
        return empty.Continued(empty, 0) with
        {
            StartRounding = run.Shape.Jumps is { } jumps ? [.. run.Start.Select((x, i) => jumps.Count(i, x) - (x * jumps.Components[i].Size))] : [],
        };
    }

    public static IEnumerable<Warning> Review(Run run, EnsembleTotals totals) => ResultWarnings.Remarks(run, () => totals.Lowest.Length == 0 ? null : new(
        run.Times, totals.State.Means, [.. totals.State.Means.Select((means, time) => means.Select((_, i) => totals.State.Spread(time, i)).ToArray())],
        totals.Lowest, totals.Highest, totals.State.Count));
}
