using Experiments.Measuring;
using MskRock;

namespace Experiments.HeatShock;

/// <summary>Section 5.3 of the paper: the same paths with the r fastest reactions as the fast term. For r = 0 that is SK-ROCK.</summary>
internal static class HeatShockExperiment
{
    public const int Steps = 4096;
    public const double StepSize = EndTime / Steps;

    private const double EndTime = 10;

    public static IReadOnlyList<Func<long, ulong, SplitResult>> Splits { get; } =
    [
        (paths, seed) => Run<Split0>(paths, seed, (model, options) => model.CreateStepper(options).Step),
        (paths, seed) => Run<Split1>(paths, seed, (model, options) => model.CreateStepper(options).Step),
        (paths, seed) => Run<Split2>(paths, seed, (model, options) => model.CreateStepper(options).Step),
        (paths, seed) => Run<Split3>(paths, seed, (model, options) => model.CreateStepper(options).Step),
        (paths, seed) => Run<Split4>(paths, seed, (model, options) => model.CreateStepper(options).Step),
        (paths, seed) => Run<Split5>(paths, seed, (model, options) => model.CreateStepper(options).Step),
        (paths, seed) => Run<Split6>(paths, seed, (model, options) => model.CreateStepper(options).Step),
        (paths, seed) => Run<Split7>(paths, seed, (model, options) => model.CreateStepper(options).Step),
        (paths, seed) => Run<Split8>(paths, seed, (model, options) => model.CreateStepper(options).Step),
        (paths, seed) => Run<Split9>(paths, seed, (model, options) => model.CreateStepper(options).Step),
        (paths, seed) => Run<Split10>(paths, seed, (model, options) => model.CreateStepper(options).Step),
    ];

    public static List<SplitResult> Run(long paths, ulong seed, Action<double> progress)
    {
        List<SplitResult> results = [];
        foreach (Func<long, ulong, SplitResult> run in Splits)
        {
            results.Add(run(paths, seed));
            progress((double)results.Count / Splits.Count);
        }

        return results;
    }

    private static SplitResult Run<TSplit>(long paths, ulong seed, Func<TSplit, SolverOptions, Step> createStepper)
        where TSplit : ISplit, new()
    {
        var model = new TSplit();
        var options = new SolverOptions
        {
            StepSize = StepSize,
            Seed = seed,
            NoiseDamping = NoiseDamping.Chebyshev,
            MaxDegreeOfParallelism = 1,
            OnWarning = _ => { }, // The table tells which splits are unstable.
        };

        // One short solve first, so that the timed one is already compiled.
        model.SolveEnsemble(model.InitialState, 0, 8 * StepSize, paths, options);
        (Ensemble ensemble, double seconds) = ProcessorTimer.Mean(
            timer => timer.Time(() => model.SolveEnsemble(model.InitialState, 0, EndTime, paths, options)));
        return new(TSplit.FastReactions, ensemble, seconds, PlainScheme.BlowUps(model, each => createStepper(model, each), options));
    }
}
