using MskRock.Errors;
using MskRock.Identity;
using MskRock.Runs;

namespace MskRock.Totals;

/// <summary>All that an <see cref="Ensemble"/> is made from, and that its file holds.</summary>
/// <param name="Times">The saved times.</param>
/// <param name="Totals">The sums over the paths.</param>
/// <param name="Identity">The run that the paths belong to.</param>
/// <param name="Ranges">The paths' numbers, in order, with a gap between each range and the next.</param>
/// <param name="Plan">What the run was asked for; null after a merge.</param>
internal sealed record EnsembleData(double[] Times, EnsembleTotals Totals, RunIdentity Identity, PathRange[] Ranges, RunPlan? Plan)
{
    public static EnsembleData Of(Run run, RunIdentity identity, RunPlan plan, EnsembleTotals totals) =>
        new(run.Times, totals, identity, totals.Attempted == 0 ? [] : [plan.Range with { End = plan.Range.First + totals.Attempted }],
            plan);

    /// <summary>Warnings about paths that a reader would take to be here.</summary>
    public IEnumerable<string> Omissions()
    {
        if (Ranges is [var first, var second, ..])
        {
            long missing = Ranges[^1].End - first.First - Totals.Attempted;
            yield return Require.Text(
                $"{missing:N0} paths are missing between the merged shards, first those from {first.End} to {second.First - 1}. ")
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
    }
}
