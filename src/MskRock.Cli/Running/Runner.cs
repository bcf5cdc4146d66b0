using MskRock.Cli.Compiling;
using MskRock.Cli.Files;
using MskRock.Cli.Messages;

namespace MskRock.Cli.Running;

/// <summary>Compiles a model, gives it an experiment's values, and has each run solved.</summary>
internal sealed class Runner(ModelFile file, Experiment experiment, Terminal terminal, CancellationToken cancellation)
{
    private readonly ModelCache cache = new(ModelCache.UsersFolder(), terminal.Warn);

    public Results Run()
    {
        CompiledModel model = Compile([]);
        ModelOutline outline = model.Outline;
        Array.ForEach(experiment.Settings, setting => Check(outline, setting, "--set"));
        Array.ForEach(experiment.Study.Sweeps, sweep => Check(outline, sweep.First, "--sweep"));
        var columns = Columns.Choose(outline, experiment.Species, experiment.AsConcentrations);
        Memory.Check(experiment, columns.All.Length, terminal);
        Array.ForEach(outline.Warnings, warning => terminal.Warn(file.Name + warning));
        terminal.Say(experiment.SystemSize switch
        {
            null => outline.SystemSizeNote(),
            double.PositiveInfinity => "The noise is off: these are the rate equations.",
            double size => $"System size {Wording.Number(size)}, as given.",
        });
        var solver = new StudySolver(experiment, columns, terminal, cancellation);
        (Ensemble?[] runs, string? failure) = solver.Solve(swept => Instance(model, swept));
        if (runs.All(run => run is null))
        {
            throw new MistakeException($"{file.Name}: {failure}");
        }

        var results = new Results(Path.GetFileName(file.Name), columns, experiment.Study, runs)
        {
            IsNoiseless = experiment.SystemSize is double.PositiveInfinity || !outline.HasNoise,
            ShowsNamedQuantities = experiment.Species.Length > 0,
            Failure = failure is null ? null : $"{file.Name}: {failure}",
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

    private ModelInstance Instance(CompiledModel model, Setting[] swept)
    {
        Setting[] settings = [.. experiment.Settings, .. swept];
        Setting[] compiled = [.. settings.Where(setting => NeedsCompiling(model.Outline, setting)).OrderBy(setting => setting.Id)];
        return Start(compiled.Length > 0 ? Compile(compiled) : model, experiment.SystemSize, [.. settings.Except(compiled)]);
    }
}
