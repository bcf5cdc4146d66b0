using System.Runtime.InteropServices;
using MskRock;
using MskRock.Mpi;
using MskRock.Samples.Cluster;

const int Shards = 8, PathsInShard = 2500;
var options = new SolverOptions { StepSize = 0.01, Seed = 42, SaveAt = [1, 2, 3, 4], Observables = [(t, x) => x[1] > 0 ? 1 : 0] };

try
{
    switch (args)
    {
        case ["single", string table]:
            Export(Solve(Shards * PathsInShard, options), table);
            return 0;
        case ["shard", string number, string folder] when int.TryParse(number, out int index) && index is >= 0 and < Shards:
            // The checkpoint of a finished run is its result, so a task that is started again loses nothing and repeats nothing.
            return SolveShard(options with { FirstPath = index * PathsInShard, CheckpointPath = ShardFile(folder, index) });
        case ["merge", string folder, string table]:
            Ensemble merged = Ensemble.Merge([.. Enumerable.Range(0, Shards).Select(each => Ensemble.Load(ShardFile(folder, each)))]);
            if (merged.Paths + merged.FailedPaths < Shards * PathsInShard)
            {
                throw new InvalidOperationException($"Some shards are unfinished. Submit the array again. {merged}");
            }

            Export(merged, table);
            return 0;
        case ["mpi", string table]:
            using (var world = MpiWorld.Start())
            {
                Ensemble all = world.SolveEnsemble(Shards * PathsInShard, options, (count, share) => Solve(count, share));
                if (world.Rank == 0)
                {
                    Export(all, table);
                }
            }

            return 0;
        default:
            Console.Error.WriteLine($"Usage: Cluster single <csv> | shard <0 to {Shards - 1}> <folder> | merge <folder> <csv> | mpi <csv>");
            return 2;
    }
}
catch (Exception exception) when (exception is IOException or InvalidDataException or InvalidOperationException or DllNotFoundException)
{
    Console.Error.WriteLine(exception.Message);
    return 1;
}

static Ensemble Solve(long paths, SolverOptions options, CancellationToken cancellation = default) =>
    new DoubleWell().SolveEnsemble([-1, -1], 0, 5, paths, options, cancellation);

// Slurm ends a task with SIGTERM. A run that is cancelled writes its checkpoint first.
static int SolveShard(SolverOptions options)
{
    using var stop = new CancellationTokenSource();
    using var signal = PosixSignalRegistration.Create(PosixSignal.SIGTERM, context =>
    {
        context.Cancel = true;
        stop.Cancel();
    });
    try
    {
        Solve(PathsInShard, options, stop.Token);
        return 0;
    }
    catch (OperationCanceledException)
    {
        return 130;
    }
}

static string ShardFile(string folder, int index) => Path.Combine(folder, $"shard-{index}.mskrock");

static void Export(Ensemble ensemble, string table)
{
    using var writer = new StreamWriter(table);
    ensemble.WriteCsv(writer, ["follower", "position", "crossed"]);
    Console.WriteLine(ensemble);
    Console.WriteLine(
        $"Over the barrier at the end: {ensemble.Observables.Mean(^1)[0]:F4} ± {ensemble.Observables.StandardError(^1)[0]:F4}");
}
