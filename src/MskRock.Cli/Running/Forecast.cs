using System.Diagnostics;
using MskRock.Cli.Messages;
using MskRock.Stages;

namespace MskRock.Cli.Running;

/// <summary>Solves a model from its start, with other options or to another end.</summary>
internal delegate Ensemble Trial(double until, long paths, SolverOptions options);

/// <summary>
/// Times a small part of a large job before it starts. Progress cannot tell of a job that takes days, since its first report takes
/// minutes. Trials share nothing with the run, and so change no result.
/// </summary>
internal sealed class Forecast(Experiment experiment, SolverOptions options, Trial trial)
{
    // Smaller jobs would notice the trials. Where the steps are chosen, a trial must choose them too.
    private const double ManyPaths = 1e5, ManySteps = 1e5;
    private const double LongEnoughToTime = 0.1, FirstSteps = 4, Growth = 4;
    private const long PathsOnACore = 16;

    // No core evaluates a model's rates faster, and few models move in so short a time.
    private const double SecondsOfAnEvaluation = 1e-9, Instant = 1e-15;
    private const double StepRatio = 1000, MostSeconds = 1e300;

    private readonly SolverOptions quiet = options with { CheckpointPath = null, KeepPaths = false, OnWarning = _ => { } };

    /// <summary>The seconds that all runs will take, with a sentence on why and what to change. Null if trials are of no use.</summary>
    public (double Seconds, string Advice)? Make()
    {
        try
        {
            return options.StepSize == 0 ? (MayBeImplicit() ? null : OfStiffness()) ?? OfChosenSteps() : OfFixedSteps();
        }
        catch (Exception exception) when (exception is SolverException or ArgumentException or InvalidOperationException)
        {
            // The run itself will tell, in terms of its own times and paths.
            return null;
        }
    }

    // The implicit scheme refuses a model that is too large for it.
    private bool MayBeImplicit()
    {
        try
        {
            return (!options.NamesMethod || options.Method == Method.LinearlyImplicit) && FirstStep(Instant, quiet with { Method = Method.LinearlyImplicit }).Steps > 0;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }

    private Statistics FirstStep(double step, SolverOptions how) =>
        trial(step, 1, how with { StepSize = step, SaveAt = [], Observables = [], ObservableNames = [], VerifiedComponents = null }).Statistics;

    /// <summary>An explicit step has a limited number of stages, so stiffness bounds its length whatever the tolerance.</summary>
    private (double, string)? OfStiffness()
    {
        const double secondsOfATimeScale = SecondsOfAnEvaluation / (2.0 * StageRule.MostStages);
        double slowestThatMatters = experiment.Until * secondsOfATimeScale / Lookout.WorthTelling;

        // A step measures the fastest rate well only once it is as long as that rate's time scale.
        for (double step = Math.Min(Instant, slowestThatMatters); step < StepRatio * slowestThatMatters; step *= StepRatio)
        {
            Statistics start = FirstStep(step, quiet);
            if (1 / Math.Max(start.MaxSlowRadius, start.MaxFastRadius) is var scale && scale <= step)
            {
                return scale > slowestThatMatters ? null : (
                    Math.Min(MostSeconds, experiment.Until * secondsOfATimeScale / scale),
                    "That is the least for one path, if the model stays as stiff as it starts: its fastest change takes a time of "
                        + $"{Wording.Rough(scale)}. Lower --until, or the fastest rates.");
            }
        }

        return null;
    }

    private (double, string)? OfChosenSteps()
    {
        if (experiment.Paths * (double)experiment.Study.Runs < ManyPaths || PathsLeft() is not (>= ManyPaths and double paths))
        {
            return null;
        }

        StepGrid grid = trial(experiment.Until, 1, quiet).Grid!;
        return (Seconds(paths, grid.Steps, grid.Steps, (_, count) => trial(experiment.Until, count, quiet with { Grid = grid })),
            $"It has {Wording.Rough(paths)} paths of {Wording.Rough(grid.Steps)} steps. Lower --paths or --until, or loosen --tolerance.");
    }

    private (double, string)? OfFixedSteps()
    {
        double steps = Math.Ceiling(experiment.Until / options.StepSize);
        if (steps * experiment.Paths * experiment.Study.Runs < ManySteps || PathsLeft() is not (> 0 and double paths))
        {
            return null;
        }

        void Solve(double taken, long count) => trial(taken * options.StepSize, count, quiet with { SaveAt = [] });
        return (Seconds(paths, Math.Min(FirstSteps, steps), steps, Solve),
            $"It has {Wording.Rough(paths)} paths of {Wording.Rough(steps)} steps. Lower --paths or --until, or raise --step.");
    }

    private double PathsLeft() => (experiment.Paths * (double)experiment.Study.Runs)
        - (File.Exists(options.CheckpointPath) && Ensemble.Load(options.CheckpointPath) is var kept ? kept.Paths + kept.FailedPaths : 0);

    /// <summary>Takes more steps, and then more paths, until the clock can tell. The first trial also pays for the JIT.</summary>
    private double Seconds(double allPaths, double steps, double allSteps, Action<double, long> solve)
    {
        long paths = Math.Min(experiment.Paths, PathsOnACore * Environment.ProcessorCount);
        solve(steps, paths);
        while (true)
        {
            long start = Stopwatch.GetTimestamp();
            solve(steps, paths);
            double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
            double estimate = seconds * (allPaths / paths) * (allSteps / steps);

            // A short trial is mostly overhead, so it can already show that a job is not long.
            if (seconds >= LongEnoughToTime || estimate < Lookout.WorthTelling || (steps == allSteps && paths == experiment.Paths))
            {
                return estimate;
            }

            (steps, paths) = steps < allSteps
                ? (Math.Min(allSteps, Growth * steps), paths)
                : (steps, (long)Math.Min(experiment.Paths, Growth * paths));
        }
    }
}
