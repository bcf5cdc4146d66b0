namespace MskRock.Results;

/// <summary>Runs an ensemble for a user: on a grid that it has planned, from its checkpoint if it has one, and with a record of its run.</summary>
internal static class EnsembleJob
{
    // One path in sixteen is also solved on the coarser grid. That costs a few percent, and what could hide shrinks with the standard error.
    private const int PairingPeriod = 16;

    public static EnsembleData Solve(Kernels kernels, Run asked, long paths, CancellationToken cancellation)
    {
        var plan = RunPlan.Of(asked, paths);
        if (asked.Options.CheckpointPath is { } path)
        {
            return Resume(kernels, asked, plan, Path.GetFullPath(path), cancellation);
        }

        // The identity is taken now rather than when it is needed, by when the caller may have changed the problem.
        Run run = Paired(Planner.Plan(kernels, asked, cancellation));
        EnsembleTotals totals = new EnsembleRunner(kernels, run, plan, EnsembleTotals.For(run)).Solve(cancellation);
        return EnsembleData.Of(run, RunIdentity.Of(run), plan, totals) with { Remarks = Remarks.OnAnEnsemble(kernels, run, totals, cancellation) };
    }

    private static Run Paired(Run run) => run is { IsNoiseless: false, Choice: { Evidence.Pilot.Count: not 1 } grid }
        ? run with { Pairing = new(run.On(grid.Halved(-1)) with { TracksExtremes = false }, grid.Evidence.Quantities, PairingPeriod) }
        : run;

    private static EnsembleData Resume(Kernels kernels, Run asked, RunPlan askedPlan, string path, CancellationToken cancellation)
    {
        using IDisposable guard = Checkpoint.Lock(path, asked.Options);
        EnsembleData? file = File.Exists(path) ? EnsembleFile.Load(path) : null;

        // The file's grid spares the plan. Whether it is this run's is checked with the rest.
        bool takesGrid = asked.Options is { StepSize: 0, Grid: null } && file?.Grid is { } stored && GivenGrid.Fits(asked, stored);
        Run run = Paired(takesGrid ? GivenGrid.Apply(asked, file!.Grid!) : Planner.Plan(kernels, asked, cancellation));
        var checkpoint = new Checkpoint(run, path, file);
        EnsembleData opened = checkpoint.Open(askedPlan);
        (RunPlan plan, EnsembleTotals totals) = (opened.Plan!, opened.Totals);
        string[] remarks;
        try
        {
            new EnsembleRunner(kernels, run, plan, totals) { OnAdded = () => checkpoint.SaveIfDue(plan, totals) }.Solve(cancellation);
            remarks = Remarks.OnAnEnsemble(kernels, run, totals, cancellation);
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            // Only a lack of memory can interrupt the adding of a chunk. After anything else, the totals hold whole chunks.
            checkpoint.Save(plan, totals);
            throw;
        }

        checkpoint.Save(plan, totals, remarks);
        return checkpoint.DataOf(plan, totals) with { Remarks = remarks };
    }
}
