using MskRock.Runs;

namespace MskRock.Sensitivities;

/// <summary>An ensemble, and the derivatives of its means with respect to some parameters.</summary>
public sealed class Sensitivity
{
    private readonly Dictionary<string, Differences> differences;

    private Sensitivity(Ensemble ensemble, Differences[] all)
    {
        (Ensemble, differences) = (ensemble, all.ToDictionary(each => each.Parameter.Name));
        Warnings = [.. all.SelectMany(each => each.Findings()).Select(warning => warning.ToString())];
    }

    /// <summary>The run at the parameters' own values. Its verdict covers the means, and not their derivatives.</summary>
    public Ensemble Ensemble { get; }

    /// <summary>Reasons to doubt the derivatives, beyond the ensemble's own warnings.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Solves an ensemble, and then its paths again with each parameter a little higher and a little lower.</summary>
    /// <param name="parameters">What to differentiate by.</param>
    /// <param name="paths">How many paths to solve.</param>
    /// <param name="options">The options of the ensemble, with any observables.</param>
    /// <param name="solve">
    /// Is given a value for each parameter, a number of paths and options. It passes the last two on to the <c>SolveEnsemble</c> of a problem
    /// with those values.
    /// </param>
    public static Sensitivity Of(IReadOnlyList<Parameter> parameters, long paths, SolverOptions options, Func<double[], long, SolverOptions, Ensemble> solve)
    {
        ArgumentNullException.ThrowIfNull(parameters);
        ArgumentNullException.ThrowIfNull(options);
        ArgumentNullException.ThrowIfNull(solve);
        Check(parameters);
        double[] ValuesWith(int index, double value) => [.. parameters.Select((parameter, k) => k == index ? value : parameter.Value)];

        // A parameter takes twice as long as the ensemble.
        double End(int index) => ((2.0 * index) + 3) / ((2 * parameters.Count) + 1);
        SolverOptions Part(int index) => options with { Progress = new ProgressReporter(options.Progress, Math.Max(0, End(index - 1)), End(index)) };
        Ensemble ensemble = solve(ValuesWith(-1, 0), paths, Part(-1));
        IReadOnlyList<StateFunction> observables = options.Observables ?? [];
        if (ensemble.Observables.Mean(0).Length != observables.Count)
        {
            throw new InvalidOperationException("The function changed the observables. Give them in the options, and hand those on unchanged.");
        }

        var result = new Sensitivity(ensemble, [.. parameters.Select((parameter, k) =>
            new Differences(ensemble, parameter, Part(k), value => new((count, share) => solve(ValuesWith(k, value), count, share), observables)))]);
        foreach (string warning in result.Warnings)
        {
            (options.OnWarning ?? (text => Console.Error.WriteLine($"MskRock warning: {text}")))(warning);
        }

        return result;
    }

    /// <summary>The derivatives of the components' means with respect to a parameter.</summary>
    public Derivatives State(string parameter) => Find(parameter).OfState;

    /// <summary>Those of the observables' means. The observables are the same functions under every value of the parameter.</summary>
    public Derivatives Observables(string parameter) => Find(parameter).OfObservables;

    private static void Check(IReadOnlyList<Parameter> parameters)
    {
        string? mistake =
            parameters.Count == 0 || parameters.Any(each => string.IsNullOrWhiteSpace(each?.Name)) ? "Give one parameter or more, each with a name."
            : parameters.CountBy(each => each.Name).FirstOrDefault(name => name.Value > 1).Key is { } twice ? $"Two parameters are named '{twice}'. Rename one."
            : parameters.FirstOrDefault(each => !(double.IsFinite(each.Value + (2 * each.Step)) && each.Value + each.Step > each.Value)) is { } stuck
                ? Require.Text($"'{stuck.Name}' has the value {stuck.Value} and the Step {stuck.Step}. Give it a finite value, and a positive Step that changes it.")
            : null;
        if (mistake is not null)
        {
            throw new ArgumentException(mistake, nameof(parameters));
        }
    }

    private Differences Find(string parameter) => differences.GetValueOrDefault(parameter) ?? throw new ArgumentException(
        $"There is no parameter named '{parameter}'. The parameters are {string.Join(", ", differences.Keys)}.", nameof(parameter));
}
