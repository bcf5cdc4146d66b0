using MskRock.Cli.Compiling;
using MskRock.Cli.Messages;
using MskRock.Runs;
using MskRock.Sensitivities;

namespace MskRock.Cli.Running;

/// <summary>How the mean of one quantity at one time depends on one parameter.</summary>
/// <param name="Parameter">The parameter.</param>
/// <param name="Quantity">The name of the quantity.</param>
/// <param name="Mean">Its mean.</param>
/// <param name="Derivative">The derivative of that.</param>
/// <param name="Error">The standard error of the derivative.</param>
/// <param name="Bias">A bound on its other errors.</param>
internal sealed record Effect(Parameter Parameter, string Quantity, double Mean, double Derivative, double Error, double Bias)
{
    /// <summary>The percent by which the mean moves when the parameter rises by one percent.</summary>
    public double Elasticity => Derivative * Unit;

    /// <summary>Two standard errors of the elasticity, and its bias.</summary>
    public double Doubt => ((2 * Error) + Bias) * Math.Abs(Unit);

    /// <summary>What ranks it: the part of the elasticity that chance cannot explain. It is below zero if there is none.</summary>
    public double Weight => (Math.Abs(Derivative) - (double.IsNaN(Error) ? 0 : 2 * Error)) * Math.Abs(Unit) is var weight && double.IsFinite(weight)
        ? weight
        : double.NegativeInfinity;

    private double Unit => Mean == 0 ? double.NaN : Parameter.Value / Mean;
}

/// <summary>The sensitivities of a run's means to some of its model's values.</summary>
internal sealed class SensitivityStudy
{
    private const string Flag = "--sensitivity", All = "all";
    private readonly Experiment experiment;
    private readonly Columns columns;
    private readonly ModelBuilds builds;
    private readonly Dictionary<Parameter, Differences> results = [];
    private Ensemble? ensemble;

    /// <summary>Checks the ids, so that a slip is found before the run.</summary>
    public SensitivityStudy(Experiment experiment, Columns columns, ModelBuilds builds, Terminal terminal)
    {
        (this.experiment, this.columns, ModelOutline outline) = (experiment, columns, builds.Outline);
        ModelInstance model = builds.Instance(experiment.Settings);
        double ValueOf(string id) => Array.Find(experiment.Settings, setting => setting.Name == id)?.Value
            ?? (outline.LocalValues.TryGetValue(id, out double local) ? local : outline.Values.Contains(id) ? model.Evaluate(id, 0, model.InitialState) : double.NaN);
        bool takesAll = experiment.Sensitivities is [All] && !outline.Values.Contains(All);
        Setting[] values = [.. (takesAll ? outline.Properties.Keys.Union(outline.Locals) : experiment.Sensitivities.Distinct()).Select(id => new Setting(id, ValueOf(id)))];
        this.builds = builds.AlsoSetting(values, Flag);
        ILookup<bool, Setting> canMove = values.ToLookup(each => double.IsNormal(each.Value));
        if (canMove[false].Any())
        {
            string stuck = $"{Flag} moves a value by {100 * Parameter.UsualShare} %, which leaves these as they are: "
                + $"{string.Join(", ", canMove[false])}. Give them another value with --set.";
            terminal.Warn(takesAll ? stuck : throw new UsageException(stuck));
        }

        Parameters = canMove[true].Any()
            ? [.. canMove[true].Select(each => new Parameter(each.Name, each.Value) { Step = StepOf(each, outline, model) })]
            : throw new UsageException($"{Flag} {All} finds no parameter to move. Name starting amounts instead.");
    }

    public Parameter[] Parameters { get; }

    /// <summary>A parameter that the model does not let move costs neither the run nor the other parameters.</summary>
    public void Solve(Ensemble ensemble, Terminal terminal, CancellationToken cancellation)
    {
        Variant VariantAt(Setting moved)
        {
            ModelInstance model = builds.Instance([.. experiment.Settings.Where(setting => setting.Id != moved.Id), moved]);
            return new(
                (paths, options) => model.SolveEnsemble(model.InitialState, 0, experiment.Until, paths, options, cancellation),
                [.. columns.Observables.Select(name => (StateFunction)((t, x) => model.Evaluate(name, t, x)))]);
        }

        IEnumerable<string> Differentiate(Parameter parameter, IProgress<double> progress)
        {
            try
            {
                SolverOptions options = experiment.Options with { Progress = progress };
                return (results[parameter] = new(ensemble, parameter, options, value => VariantAt(new(parameter.Name, value)))).Findings().Select(each => each.ToString());
            }
            catch (Exception exception) when (exception is MistakeException or SolverException or ArgumentException or InvalidOperationException)
            {
                return [$"There is no derivative for {parameter.Name}. When it is moved: {Wording.Of(exception)}"];
            }
        }

        this.ensemble = ensemble;
        string[] warnings = terminal.WithProgress<string[]>("Differentiating", bar => [.. Parameters.SelectMany((parameter, k) =>
            Differentiate(parameter, new ProgressReporter(bar, (double)k / Parameters.Length, (k + 1.0) / Parameters.Length)))]);
        Array.ForEach(warnings, warning => terminal.Warn(columns.Translate(warning)));
    }

    /// <summary>A parameter's effect on each quantity that is shown.</summary>
    public Effect[] EffectsOf(Parameter parameter, Index time)
    {
        double[] means = [.. ensemble!.Mean(time), .. ensemble.Observables.Mean(time)], none = Array.ConvertAll(means, _ => double.NaN);
        (double[] slopes, double[] errors, double[] biases) = results.TryGetValue(parameter, out Differences? taken) && new Derivatives(taken, ..) is var found
            ? (found.Mean(time).ToArray(), found.StandardError(time).ToArray(), found.Bias(time).ToArray())
            : (none, none, none);
        string[] all = columns.All;
        return [.. columns.Shown.Select(name => Array.IndexOf(all, name)).Select(i => new Effect(parameter, all[i], means[i], slopes[i], errors[i], biases[i]))];
    }

    // Under jumps, a species starts from whole molecules.
    private double StepOf(Setting setting, ModelOutline outline, ModelInstance model)
    {
        double usual = Parameter.UsualShare * Math.Abs(setting.Value);
        if (experiment.Kinetics == Kinetics.Langevin || !outline.Compartments.ContainsKey(setting.Id) || !outline.Components.Contains(setting.Id))
        {
            return usual;
        }

        double molecules = model.Evaluate(setting.Id, 0, model.InitialState) * (experiment.SystemSize ?? outline.MoleculesInUnit ?? 1);
        return molecules >= 2
            ? Math.Ceiling(Parameter.UsualShare * molecules) * setting.Value / molecules
            : throw new UsageException($"{Flag}: {setting.Id} starts with under two molecules, so it has no derivative under jumps. Use --sweep.");
    }
}
