using MskRock.Cli.Files;
using MskRock.Cli.Messages;

namespace MskRock.Cli.Compiling;

/// <summary>
/// Gives a model the values that a command sets, so that it acts like a file edited to them. Most values are properties of code that is
/// compiled once. Where they are not, or the code says that it was built for others, the model is edited and compiled again.
/// </summary>
internal sealed class ModelBuilds
{
    private readonly ModelFile file;
    private readonly double? systemSize;
    private readonly Extras extras;
    private readonly Terminal terminal;
    private readonly CancellationToken cancellation;
    private readonly ModelCache cache;
    private readonly ModelOutline plain;

    // The builds so far, by the settings that can only be compiled in. In a sweep, one build serves every value that keeps its form.
    // Each has the other ids that were edited for it, and is of use only where all those are set again.
    private readonly Dictionary<string, List<(CompiledModel Model, string[] Edited)>> builds = [];
    private readonly Setting[] firstSettings;
    private readonly string[] shown;
    private readonly Setting[] supplied = [];

    /// <param name="file">The model.</param>
    /// <param name="first">The settings of the first run, each with its flag. Later runs set the same ids, and perhaps one more.</param>
    /// <param name="shown">The quantities to report, which may be formulas.</param>
    /// <param name="systemSize">Null for the file's own.</param>
    /// <param name="kinetics">How the reactions fire.</param>
    /// <param name="terminal">Shows progress.</param>
    /// <param name="cancellation">Stops a compilation.</param>
    public ModelBuilds(
        ModelFile file, (Setting Setting, string Flag)[] first, string[] shown, double? systemSize, Kinetics kinetics,
        Terminal terminal, CancellationToken cancellation)
    {
        (this.file, this.systemSize, this.terminal, this.cancellation) = (file, systemSize, terminal, cancellation);
        (cache, this.shown) = (new ModelCache(ModelCache.UsersFolder(), terminal.Warn), shown);
        Setting[] settings = firstSettings = [.. first.Select(each => each.Setting)];
        extras = new(
            [.. settings.Select(setting => setting.Id).Where(id => id.Contains('.', StringComparison.Ordinal)).Order(StringComparer.Ordinal)],
            [.. shown.Where(Formulas.IsFormula).Distinct()])
        {
            Kinetics = kinetics,
        };
        CompiledModel model;
        try
        {
            model = Compile([]);
        }
        catch (MissingValueException gap) when (settings.Any(setting => gap.Omitted.Contains(setting.Id)))
        {
            model = Compile(supplied = [.. settings.Where(setting => gap.Omitted.Contains(setting.Id))]);
        }

        plain = model.Outline;
        Array.ForEach(first, each => Check(each.Setting, each.Flag));
        builds[KeyOf(supplied.Where(IsCompiledIn))] = [(model, [])];
        Outline = Find(settings).Model.Outline;
    }

    /// <summary>The model under the first run's settings.</summary>
    public ModelOutline Outline { get; }

    public ModelInstance Instance(Setting[] settings) => Find(settings).Instance;

    /// <summary>The builds for runs that may each set one more of some ids, which have these values now.</summary>
    public ModelBuilds AlsoSetting(Setting[] values, string flag)
    {
        Array.ForEach(values, each => Check(each, flag));
        Setting[] locals = [.. values.Where(each => plain.Locals.Contains(each.Id)).ExceptBy(firstSettings.Select(each => each.Id), each => each.Id)];
        return locals is [] ? this
            : new(file, [.. firstSettings.Concat(locals).Select(each => (each, flag))], shown, systemSize, extras.Kinetics, terminal, cancellation);
    }

    /// <summary>The same with the noise off, or null if that needs another build.</summary>
    public ModelInstance? WithoutNoise(Setting[] settings) =>
        Find(settings).Model.TryCreate(double.PositiveInfinity, [.. settings.Where(setting => !IsCompiledIn(setting))]);

    /// <summary>What to say of the file and of the settings, before a run that shows these quantities.</summary>
    public string[] Warnings(string[] shown) =>
    [
        .. Outline.Warnings.Except(firstSettings.Select(setting => Outline.Assumed.GetValueOrDefault(setting.Id)))
            .Select(text => file.Name + text),
        .. IdleSettings.Warnings(plain, firstSettings, shown),
    ];

    private static string KeyOf(IEnumerable<Setting> settings) =>
        string.Join('\n', settings.OrderBy(setting => setting.Id, StringComparer.Ordinal));

    private void Check(Setting setting, string flag)
    {
        string[] settable =
        [
            .. plain.Properties.Keys.Union(plain.Locals), .. plain.Fixed,
            .. plain.Compartments.Keys.Except(plain.Ruled).SelectMany(species => new[] { species, $"[{species}]" }),
        ];
        if (settable.Contains(setting.Name))
        {
            return;
        }

        string hint = Array.Find(plain.Locals, local => local.EndsWith("." + setting.Name, StringComparison.Ordinal)) is { } own
            ? $" The reaction {own.Split('.')[0]} has its own: set '{own}'."
            : plain.Suggestion(setting.Name, settable);
        throw new UsageException(plain.Ruled.Contains(setting.Id)
            ? $"{flag}: '{setting.Id}' follows an assignment rule. Set what the rule reads, which 'mskrock describe' shows."
            : $"{flag}: The model has no global parameter, species or compartment '{setting.Name}'.{hint} 'mskrock describe' lists them.");
    }

    /// <summary>Code can change parameters and the starting state, but not a size, or an amount that other starts follow from.</summary>
    private bool IsCompiledIn(Setting setting) =>
        !plain.Properties.ContainsKey(setting.Id) && (plain.Fixed.Contains(setting.Id) || plain.ReadAtStart.Contains(setting.Id));

    private (CompiledModel Model, ModelInstance Instance) Find(Setting[] settings)
    {
        Setting[] compiled = [.. settings.Where(IsCompiledIn)], others = [.. settings.Except(compiled)];
        if (!builds.TryGetValue(KeyOf(compiled), out List<(CompiledModel Model, string[] Edited)>? known))
        {
            builds[KeyOf(compiled)] = known = [(Compile([.. compiled.UnionBy(supplied, setting => setting.Id)]), [])];
        }

        string[] ids = Array.ConvertAll(others, setting => setting.Id);
        foreach ((CompiledModel model, _) in known.Where(build => build.Edited.All(ids.Contains)))
        {
            if (model.TryCreate(systemSize, others) is { } instance)
            {
                return (model, instance);
            }
        }

        CompiledModel edited = Compile(settings);
        known.Add((edited, ids));
        return (edited, edited.TryCreate(systemSize, [])!);
    }

    private CompiledModel Compile(Setting[] edits) => cache.Get(
        file, edits, () => terminal.WithProgress("Compiling", _ => ModelCompiler.Compile(file, edits, cancellation, extras)), extras);
}
