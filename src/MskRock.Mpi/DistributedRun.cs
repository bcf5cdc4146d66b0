using MskRock.CompilerServices;
using MskRock.Ensembles;
using MskRock.Runs;

namespace MskRock.Mpi;

/// <summary>
/// One ensemble across the ranks. With a target for the standard error it goes in rounds, whose sizes do not depend on the number
/// of ranks. Every rank merges the same shards in the same order, so all see the same bits and stop together.
/// </summary>
internal sealed class DistributedRun(MpiWorld world, SolverOptions options, Func<long, SolverOptions, Ensemble> solve)
{
    private const long SmallestRound = 1024;
    private readonly ErrorTarget target = ErrorTarget.Of(options);
    private readonly ProgressReporter progress = new(options.Progress);

    public Ensemble Solve(PathRange all)
    {
        Ensemble? merged = null;
        for (long done = 0; done < all.Count && (merged is null || !target.IsMet(merged.Data.Totals));)
        {
            long count = Math.Min(all.Count - done, target.IsSet ? Math.Max(SmallestRound, done / 4) : long.MaxValue);
            var round = new PathRange(all.First + done, all.First + done + count);
            foreach (Ensemble shard in world.Exchange(SolveShare(round, merged?.Grid, new ProgressReporter(progress, (double)done / all.Count, (double)(done + count) / all.Count))))
            {
                merged = merged is null ? shard : Ensemble.Merge(merged, shard);
            }

            done += count;
            if (merged?.Data.Ranges is not [var covered] || covered != all with { End = round.End })
            {
                throw new InvalidOperationException(
                    "The ranks did not solve the paths that they were given. Pass the same paths and options on every rank, "
                    + "and hand the callback's two arguments on to the problem's SolveEnsemble.");
            }
        }

        progress.Report(1);
        var result = new Ensemble(merged!.Data with { Request = new Request(all, 1, target) });
        foreach (string warning in world.Rank == 0 || options.OnWarning is not null ? result.Warnings : [])
        {
            Warn(warning);
        }

        return result;
    }

    private Ensemble? SolveShare(PathRange round, StepGrid? chosen, ProgressReporter portion)
    {
        (long each, long extra) = Math.DivRem(round.Count, world.Size);
        (long first, long count) = (round.First + (each * world.Rank) + Math.Min(world.Rank, extra), each + (world.Rank < extra ? 1 : 0));
        return count == 0 ? null : solve(count, options with
        {
            FirstPath = first,
            Grid = options.Grid ?? chosen,
            PathsOfAllRanks = round.Count,
            TargetStandardError = 0,
            TargetRelativeStandardError = 0,
            CheckpointPath = options.CheckpointPath is { } path ? Require.Text($"{path}.{first}-{first + count - 1}") : null,
            Progress = options.Progress is null ? null : portion,

            // The whole run has its own warnings, and a share's verdict is no part of them.
            OnWarning = warning =>
            {
                if (warning.EndsWith(new Warning(WarningCode.CheckpointNotWritten, "").ToString(), StringComparison.Ordinal))
                {
                    Warn(warning);
                }
            },
        });
    }

    private void Warn(string warning) => (options.OnWarning ?? Console.Error.WriteLine)(warning);
}
