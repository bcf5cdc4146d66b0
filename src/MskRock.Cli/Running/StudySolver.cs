using MskRock.Cli.Compiling;
using MskRock.Cli.Messages;
using MskRock.CompilerServices;

namespace MskRock.Cli.Running;

/// <summary>Solves an experiment's runs one after another, through the model's generated <c>SolveEnsemble</c>.</summary>
internal sealed class StudySolver(Experiment experiment, Columns columns, Terminal terminal, CancellationToken cancellation)
{
    private readonly Study study = experiment.Study;
    private readonly Warnings warnings = new(experiment.Study, columns, terminal);

    /// <summary>The model with its noise off, if that may stand in where the noise is negligible.</summary>
    public ModelInstance? StandIn { get; init; }

    /// <summary>Whether it did.</summary>
    public bool HasStoodIn { get; private set; }

    /// <inheritdoc cref="Lookout.Derivatives"/>
    public int Derivatives { get; init; }

    /// <summary>A run that fails leaves a null, and does not cost the others. The message is about the first such run.</summary>
    /// <param name="instanceFor">Gives the model with some swept values.</param>
    public (Ensemble?[] Runs, string? Failure) Solve(Func<Setting[], ModelInstance> instanceFor)
    {
        using var lookout = new Lookout(experiment, terminal, TimeProvider.System) { Derivatives = Derivatives };
        string? failure = null;
        Ensemble? Attempt(int run, IProgress<double>? bar)
        {
            try
            {
                return SolveRun(run, instanceFor(study.SettingsOf(run)), lookout, bar);
            }
            catch (Exception exception) when (exception is SolverException or ArgumentException or InvalidOperationException
                || (exception is MistakeException and not UsageException && study.IsSwept))
            {
                failure ??= study.PrefixOf(run) + columns.Translate(Wording.Of(exception));
                return null;
            }
        }

        Ensemble?[] runs = terminal.WithProgress<Ensemble?[]>(
            study.IsSwept ? $"Solving {Wording.Counted(study.Runs, "run")}" : "Solving",
            bar => [.. Enumerable.Range(0, study.Runs).Select(run => Attempt(run, bar))]);
        warnings.Flush();
        int failed = runs.Count(run => run is null);
        return (runs, failed > 0 && study.Runs > 1 ? $"{failed:N0} of {study.Runs:N0} runs gave no result, first {failure}" : failure);
    }

    private Ensemble SolveRun(int run, ModelInstance model, Lookout lookout, IProgress<double>? bar)
    {
        Ensemble Call(double until, long paths, SolverOptions options) =>
            model.SolveEnsemble(model.InitialState, 0, until, paths, options, cancellation);
        SolverOptions options = experiment.Options with
        {
            Observables = [.. columns.Observables.Select(name => (StateFunction)((t, x) => model.Evaluate(name, t, x)))],
            ObservableNames = columns.Observables,
            VerifiedComponents = experiment.VerifiesShown ? [.. columns.Shown.Select(name => Array.IndexOf(columns.Components, name)).Where(i => i >= 0)] : null,
            Labels = columns.Labels,
        };
        if (StandIn is not null && NegligibleNoise.Replace(model, StandIn, experiment.Until, options, cancellation) is { } still)
        {
            HasStoodIn = true;
            Array.ForEach(still.Findings, warning => warnings.Add(run, warning));
            return still;
        }

        // Even an instant of a model in moles may take days of jumps. The library tells of those as the run goes.
        if (run == 0 && experiment.Kinetics == Kinetics.Langevin && new Forecast(experiment, options, Call).Make() is (double seconds, string advice))
        {
            lookout.Expect(seconds, advice);
        }

        options = options with
        {
            OnFinding = warning =>
            {
                warnings.Add(run, warning);
                if (warning.Code == WarningCode.LongRun)
                {
                    lookout.Dispose();
                }
            },
            Progress = new Receiver(fraction =>
            {
                bar?.Report((run + fraction) / study.Runs);
                lookout.Report((run + fraction) / study.Runs);
            }),
        };
        Ensemble Whole() => Call(experiment.Until, experiment.Paths, options);
        Ensemble ensemble = options.CheckpointPath is null ? Whole() : Signals.WaitingFor(Whole);
        _ = ensemble.Mean(0);   // Throws if no path finished.
        return ensemble;
    }

    // Progress<T> would pass reports on later, and out of order.
    private sealed class Receiver(Action<double> receive) : IProgress<double>
    {
        public void Report(double value) => receive(value);
    }
}
