using MskRock.Benchmarks.Reports;
using MskRock.Benchmarks.Timing;
using MskRock.Benchmarks.Workloads;

namespace MskRock.Benchmarks.Targets;

/// <summary>The row that shows what the vector functions gain.</summary>
internal static class NeuronMeasures
{
    /// <summary>The bound is for eight lanes. The generated scalar code is timed too, since the baseline also lacks its pasted terms.</summary>
    public static Outcome AgainstScalarWithMath(Race race, double? bound)
    {
        Workload ours = Neuron.Workload, theirs = Neuron.WithMath;
        double[][] samples = race.Run(
            Enter(ours, ours.Options), Enter(theirs, theirs.Options), Enter(ours, ours.Options with { Vectorize = false }));
        Outcome outcome = Outcome.Speedup(samples, "a path", Markdown.Lanes == 8 ? bound : null);
        return outcome with { Baseline = $"{outcome.Baseline}; our scalar code takes {Markdown.Time(Race.Median(samples[2]))}" };

        Func<double> Enter(Workload workload, SolverOptions options) => workload.Solve(options).FailedPaths == 0
            ? race.Enter(() => workload.Solve(options), workload.Paths)
            : throw new InvalidOperationException("A contender lost paths, so the times do not compare.");
    }
}
