using MskRock.Ensembles;
using MskRock.Errors;
using MskRock.Paths;
using MskRock.Runs;
using MskRock.Totals;

namespace MskRock.Accuracy;

/// <summary>
/// Reruns paths on the same Brownian motions with τ and η both divided by eight. Dividing τ alone would not do: while s > 1,
/// η stays near 6/ρ_S, and so does its error. The rerun uses the averaged damping, whose error in slow spreads is the smaller.
/// </summary>
internal static class AccuracyCheck
{
    public const int Refinement = 8;
    private const int FewestPaths = 8;

    public static AccuracyReport Run(Kernels kernels, Run run, long paths, CancellationToken cancellation)
    {
        SolverOptions options = run.Options;
        if (!(options.AccuracyTolerance > 0 && double.IsFinite(options.AccuracyTolerance)))
        {
            throw Require.OutOfRange("options.AccuracyTolerance", options.AccuracyTolerance, "a positive fraction, such as 0.05");
        }

        if (paths < (run.Shape.HasNoise ? FewestPaths : 1) || paths > 1 << 24)
        {
            throw Require.OutOfRange(nameof(paths), paths, "a few hundred or thousand: with fewer than 8, sampling error would hide any fault");
        }

        // The rerun costs about four times as much as the run.
        var plain = new SolverOptions
        {
            StepSize = options.StepSize,
            Seed = options.Seed,
            FirstPath = options.FirstPath,
            SaveAt = run.Times,
            Method = options.Method,
            Stages = options.Stages,
            NoiseDamping = options.NoiseDamping,
            MaxDegreeOfParallelism = options.MaxDegreeOfParallelism,
            Vectorize = options.Vectorize,
            KeepPaths = true,
            Progress = Share(options.Progress, 0, 0.2),
        };
        SolverOptions finer = plain with
        {
            StepSize = options.StepSize / Refinement,
            NoiseDamping = NoiseDamping.Averaged,
            Progress = Share(options.Progress, 0.2, 0.8),
        };

        // A step longer than the interval would be cut to the same length in both runs.
        while (finer.StepSize * Refinement > 2 * (run.Times[^1] - run.StartTime))
        {
            finer = finer with { StepSize = finer.StepSize / 2 };
        }

        EnsembleTotals coarse = Solve(plain, 1);
        ResolvedEnding? ending = ResolvedEnding.For(run, coarse.Tally, finer.StepSize);
        double[] times = ending is null ? run.Times : [.. run.Times.Append(ending.Start).Distinct().Order()];
        EnsembleTotals fine = Solve(finer with { SaveAt = times }, run.Scheme.IsMultirate ? Refinement : 1);
        Dictionary<long, double[]>? resolved = ending?.Finish(
            kernels, run, fine.Kept!.Select(path => (path.Key, path.Value[Array.BinarySearch(times, ending.Start)])), cancellation);
        return new AccuracyReport(run, new PairedComparison(run, coarse, fine, times, resolved), coarse, fine);

        EnsembleTotals Solve(SolverOptions chosen, double surplus) =>
            new EnsembleRunner(kernels, kernels.Prepare(run.Start, run.StartTime, run.Times[^1], chosen, surplus), paths).Solve(cancellation);
    }

    private static ProgressShare? Share(IProgress<double>? whole, double start, double length) => whole is null ? null : new(whole, start, length);

    private sealed class ProgressShare(IProgress<double> whole, double start, double length) : IProgress<double>
    {
        public void Report(double value) => whole.Report(start + (value * length));
    }
}
