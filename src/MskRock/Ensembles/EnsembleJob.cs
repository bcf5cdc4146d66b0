using MskRock.Identity;
using MskRock.Paths;
using MskRock.Runs;
using MskRock.Storage;
using MskRock.Totals;

namespace MskRock.Ensembles;

/// <summary>Runs an ensemble for a user: from its checkpoint if it has one, and with a record of which run it is.</summary>
internal static class EnsembleJob
{
    public static EnsembleData Solve(Kernels kernels, Run run, long paths, CancellationToken cancellation)
    {
        var plan = RunPlan.Of(run, paths);
        if (run.Options.CheckpointPath is { } path)
        {
            return Resume(kernels, run, plan, Path.GetFullPath(path), cancellation);
        }

        // The identity is taken now rather than when it is needed, by when the caller may have changed the problem.
        EnsembleTotals totals = new EnsembleRunner(kernels, run, plan, EnsembleTotals.For(run)).Solve(cancellation);
        return EnsembleData.Of(run, RunIdentity.Of(run), plan, totals);
    }

    private static EnsembleData Resume(Kernels kernels, Run run, RunPlan asked, string path, CancellationToken cancellation)
    {
        using var checkpoint = new Checkpoint(run, RunIdentity.Of(run), path);
        EnsembleData stored = checkpoint.Open(asked);
        (RunPlan plan, EnsembleTotals totals) = (stored.Plan!, stored.Totals);
        try
        {
            new EnsembleRunner(kernels, run, plan, totals) { OnAdded = () => checkpoint.SaveIfDue(plan, totals) }.Solve(cancellation);
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            // Only a lack of memory can interrupt the adding of a chunk. After anything else, the totals hold whole chunks.
            checkpoint.Save(plan, totals);
            throw;
        }

        checkpoint.Save(plan, totals);
        return checkpoint.DataOf(plan, totals);
    }
}
