using MskRock.Cli.Compiling;
using MskRock.Cli.Files;
using MskRock.Cli.Messages;

namespace MskRock.Cli.Running;

/// <summary>Carries out an experiment through the model's generated <c>SolveEnsemble</c>.</summary>
internal sealed class Runner(ModelFile file, Experiment experiment, Terminal terminal, CancellationToken cancellation)
{
    private readonly ModelCache cache = new(ModelCache.UsersFolder(), terminal.Warn);

    public Results Run()
    {
        CompiledModel model = Compile([]);
        ModelOutline outline = model.Outline;
        Array.ForEach(experiment.Settings, setting => Check(outline, setting, "--set"));
        Array.ForEach(experiment.Sweep, setting => Check(outline, setting, "--sweep"));
        var columns = Columns.Choose(outline, experiment.Species, experiment.AsConcentrations);
        Array.ForEach(outline.Warnings, warning => terminal.Warn(file.Name + warning));
        terminal.Say(experiment.SystemSize switch
        {
            null => outline.SystemSizeNote(),
            double.PositiveInfinity => "The noise is off: these are the rate equations.",
            double size => $"System size {Wording.Number(size)}, as given.",
        });
        Outcome[] outcomes = [.. experiment.Sweep.DefaultIfEmpty().Select(swept => new Outcome(swept, Solve(model, columns, swept)))];
        var results = new Results(Path.GetFileName(file.Name), columns, outcomes)
        {
            IsNoiseless = experiment.SystemSize is double.PositiveInfinity || !outline.HasNoise,
            Names = outline.Names,
        };
        if (results.HasNegligibleNoise)
        {
            terminal.Say("The noise is negligible at this system size. Give a smaller --system-size to see it, or --no-noise to save time.");
        }

        return results;
    }

    private static void Check(ModelOutline model, Setting setting, string flag)
    {
        string[] settable =
        [
            .. model.Properties.Keys, .. model.Fixed,
            .. model.Compartments.Keys.Except(model.Ruled).SelectMany(species => new[] { species, $"[{species}]" }),
        ];
        if (!settable.Contains(setting.Name))
        {
            throw new UsageException(model.Ruled.Contains(setting.Id)
                ? $"{flag}: '{setting.Id}' follows an assignment rule. Set what the rule reads, which 'mskrock describe' shows."
                : $"{flag}: The model has no global parameter, species or compartment '{setting.Name}'."
                    + $"{model.Suggestion(setting.Name, settable)} 'mskrock describe' lists them.");
        }
    }

    /// <summary>
    /// Generated code can change parameters and the starting state. A compartment's size, or an amount that other starting values
    /// follow from, must be changed in the model itself.
    /// </summary>
    private static bool NeedsCompiling(ModelOutline model, Setting setting) =>
        !model.Properties.ContainsKey(setting.Id) && (model.Fixed.Contains(setting.Id) || model.ReadAtStart.Contains(setting.Id));

    private static ModelInstance Start(CompiledModel model, double? systemSize, Setting[] settings)
    {
        ModelOutline outline = model.Outline;
        ILookup<bool, Setting> isParameter = settings.ToLookup(setting => outline.Properties.ContainsKey(setting.Id));
        ModelInstance instance = model.Create(systemSize, isParameter[true]);
        foreach (Setting amount in isParameter[false])
        {
            double volume = amount.IsConcentration && outline.Compartments[amount.Id] is { } compartment
                ? instance.Evaluate(compartment, 0, instance.InitialState)
                : 1;
            instance.InitialState[Array.IndexOf(outline.Components, amount.Id)] = amount.Value * volume;
        }

        return instance;
    }

    private CompiledModel Compile(Setting[] starts) => cache.Get(file, starts, () =>
        terminal.WithProgress("Compiling", _ => ModelCompiler.Compile(file, starts, cancellation)));

    private Ensemble Solve(CompiledModel model, Columns columns, Setting? swept)
    {
        Setting[] settings = swept is null ? experiment.Settings : [.. experiment.Settings, swept];
        Setting[] compiled = [.. settings.Where(setting => NeedsCompiling(model.Outline, setting)).OrderBy(setting => setting.Id)];
        ModelInstance instance =
            Start(compiled.Length > 0 ? Compile(compiled) : model, experiment.SystemSize, [.. settings.Except(compiled)]);
        string which = swept is null ? "" : $"{swept}: ";
        List<string> warnings = [];
        try
        {
            SolverOptions options = Options(instance, columns) with { OnWarning = warnings.Add };
            Ensemble Solve() => terminal.WithProgress($"{which}Solving", progress => instance.SolveEnsemble(
                instance.InitialState, 0, experiment.Until, experiment.Paths, options with { Progress = progress }, cancellation));
            Ensemble ensemble = options.CheckpointPath is null ? Solve() : Signals.WaitingFor(Solve);
            _ = ensemble.Mean(0);   // Throws if no path finished.
            warnings.ForEach(warning => terminal.Warn(which + columns.Translate(warning)));
            return ensemble;
        }
        catch (Exception exception) when (exception is SolverException or ArgumentException or InvalidOperationException)
        {
            throw new MistakeException($"{file.Name}: {which}{columns.Translate(Wording.Of(exception))}");
        }
    }

    private SolverOptions Options(ModelInstance instance, Columns columns) => experiment.Options with
    {
        Observables = [.. columns.Observables.Select(name => (StateFunction)((t, x) => instance.Evaluate(name, t, x)))],
        Labels = columns.Labels,
    };
}
