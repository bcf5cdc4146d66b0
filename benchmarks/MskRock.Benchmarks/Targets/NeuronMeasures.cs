using MskRock.Benchmarks.Reports;
using MskRock.Benchmarks.Timing;
using MskRock.Benchmarks.Workloads;

namespace MskRock.Benchmarks.Targets;

/// <summary>The row that shows what the vector functions gain.</summary>
internal static class NeuronMeasures
{
    /// <summary>The bound is judged only on eight lanes.</summary>
    public static Outcome AgainstScalarWithMath(Race race, double? bound)
    {
        double[][] samples = race.Run(Enter(race, Neuron.Workload, vectorize: true), Enter(race, Neuron.WithMath, vectorize: false));
        return Outcome.Speedup(samples, "a path", Markdown.Lanes == 8 ? bound : null);
    }

    private static Func<double> Enter(Race race, Workload workload, bool vectorize)
    {
        SolverOptions options = workload.Options with { Vectorize = vectorize };
        return workload.Solve(options).FailedPaths == 0
            ? race.Enter(() => workload.Solve(options), workload.Paths)
            : throw new InvalidOperationException("A contender lost paths, so the times do not compare.");
    }
}
