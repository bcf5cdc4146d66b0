using MskRock.Ensembles;
using MskRock.Paths;
using MskRock.Runs;

namespace MskRock.Benchmarks.Workloads;

internal sealed partial class GradedMesh
{
    /// <summary>Runs an ensemble below the public API, in chunks of eight paths, so that only <c>Vectorize</c> decides on lanes.</summary>
    public void SolveWithoutTheLimitForLanes(Workload workload, SolverOptions options)
    {
        Kernels kernels = MskRockSolver().Kernels;
        Run run = kernels.Prepare(workload.Start, 0, workload.End, options);
        Request plan = Request.Of(run, workload.Paths) with { ChunkSize = 8 };
        new EnsembleRunner(kernels, run, plan, EnsembleTotals.For(run)).Solve(CancellationToken.None);
    }
}
