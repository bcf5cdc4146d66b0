using Experiments.Channel.Galerkin;
using Experiments.Measuring;
using Experiments.Output;
using MskRock;

namespace Experiments.Channel;

/// <summary>The solver's own split of the channel against the paper's, in whole solves on one thread and on the same sample path.</summary>
internal static class SplitExperiment
{
    // The reference takes so many steps for each of the others.
    private const int Refinement = 16;

    public static void Run(Report report, IEnumerable<ChannelSetup> setups) => report.Show("channel-split", new Table<Result>(
        [.. setups.SelectMany(Compare)],
        new("−log₂ δ", r => r.Exponent),
        new("Split", r => r.Split),
        new("Fast unknowns", r => r.Statistics.FastComponents),
        new("s", r => r.Statistics.MaxStages),
        new("m", r => r.Statistics.MaxInnerStages),
        new("Seconds", r => r.Seconds, "F3"),
        new("L² error", r => r.Error, "0.00e0")));

    private static Result[] Compare(ChannelSetup setup)
    {
        HeatEquation equation = setup.Discretize();
        (var tuned, var byHand, var whole) = (new SplitChannel(equation), new ChannelSplitByHand(equation), new ChannelWithOneDrift(equation));
        (double[] start, double end) = (new double[whole.Dimension], setup.Steps * HeatEquation.StepSize);
        var options = new SolverOptions { StepSize = HeatEquation.StepSize, Seed = setup.Seed, MaxDegreeOfParallelism = 1 };
        double[] reference = [.. tuned.Solve(start, 0, end, options with { StepSize = options.StepSize / Refinement }).Final];
        return
        [
            Measure("Automatic", () => whole.Solve(start, 0, end, options)),
            Measure("By hand", () => byHand.Solve(start, 0, end, options)),
            Measure("By hand, tuned", () => tuned.Solve(start, 0, end, options)),
        ];

        Result Measure(string split, Func<Solution> solve)
        {
            // The first solve compiles the code.
            solve();
            (Solution path, double seconds) = ProcessorTimer.Mean(timer => timer.Time(solve));
            return new(setup.Exponent, split, path.Statistics, seconds, Vectors.RelativeDifference([.. path.Final], reference));
        }
    }

    private sealed record Result(int Exponent, string Split, Statistics Statistics, double Seconds, double Error);
}
