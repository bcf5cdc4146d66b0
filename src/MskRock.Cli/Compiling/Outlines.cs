extern alias generator;

using generator::MskRock.Generator.Networks;
using generator::MskRock.Generator.Networks.Description;
using generator::MskRock.Generator.Networks.Equations;
using MskRock.Cli.Messages;

namespace MskRock.Cli.Compiling;

/// <summary>Takes a <see cref="ModelOutline"/> from what the generator knows of a model.</summary>
internal static class Outlines
{
    public static ModelOutline Of(StudiedNetwork model, Dictionary<string, string> properties, (string Text, Formula Formula)[] reports)
    {
        (Network network, LangevinEquation equation) = (model.Network, model.Equation);
        var influence = new Influence(network);
        Dictionary<string, string> units = Units(network);
        Dictionary<string, string[]> definitions = influence.Definitions();
        foreach ((string text, Formula formula) in reports)
        {
            definitions[text] = influence.Reads([formula]);
            if (Formulas.UnitOf(formula, units) is { } unit)
            {
                units[text] = unit;
            }
        }

        return new ModelOutline
        {
            Components = [.. equation.InitialState.Select(component => component.Name)],
            Values = [.. equation.Observables.SkipLast(reports.Length).Select(value => value.Name), .. reports.Select(each => each.Text)],
            Names = Names(network),
            Ruled = [.. network.Quantities.Where(quantity => quantity.Rule is not null).Select(quantity => quantity.Id)],
            Properties = properties,
            Locals = [.. network.Locals.Select(local => local.Id)],
            LocalValues = network.Locals.Where(local => local.Initial is Number).ToDictionary(local => local.Id, local => ((Number)local.Initial!).Value),
            Formulas = reports.Index().ToDictionary(each => each.Item.Text, each => EquationOptions.ReportName(each.Index)),
            Units = units,
            TimeUnit = network.TimeUnit is { } time ? Terminal.Plain(time) : null,
            Processes = [.. network.Reactions.Select(reaction => reaction.Id), .. network.Events.Select(each => each.Id)],
            Starts = influence.Starts(),
            Definitions = definitions,
            Assumed = model.Remarks.Where(remark => remark.Kind == NetworkDiagnostics.AssumedValue)
                .ToDictionary(remark => remark.Arguments[1], Located),
            DrawsLots = MayTie([.. network.Events.Select(each => each.Priority).OfType<Formula>()]),
            Compartments = network.Quantities.Where(quantity => quantity.Kind == QuantityKind.Species)
                .ToDictionary(species => species.Id, species => species.Compartment?.Id),
            ReadAtStart = [.. ReadAtStart(network)],
            Fixed = [.. network.Quantities
                .Where(quantity => quantity is { Kind: QuantityKind.Compartment or QuantityKind.Stoichiometry, Rule: null })
                .Select(quantity => quantity.Id)],
            HasNoise = equation.NoiseDimension > 0,
            Unit = network.Substance?.Name,
            MoleculesInUnit = network.Substance?.Molecules,
            HasOtherUnits = equation.ReactionSizes.Any(size => size != 1),
            Warnings = [.. model.Remarks.Select(Located)],
        };
    }

    /// <summary>What the file calls its ids, which in curated models are often like x13. A name that repeats its id is left out.</summary>
    public static Dictionary<string, string> Names(Network network) => network.Quantities.Select(each => (each.Id, each.Name))
        .Concat(network.Reactions.Select(each => (each.Id, each.Name)))
        .Select(each => (each.Id, Name: Terminal.Plain(each.Name ?? "").Trim()))
        .Where(each => each.Name.Length > 0 && each.Name != each.Id)
        .DistinctBy(each => each.Id)
        .ToDictionary(each => each.Id, each => each.Name);

    public static IEnumerable<Quantity> WithoutValue(Network network) =>
        network.Quantities.Concat(network.Locals).Where(quantity => quantity is { Initial: Omitted, Rule: null });

    /// <summary>What follows the file's name in a message.</summary>
    public static string Located(Remark remark) => (remark.Position is { } at ? $":{at.Line}:{at.Column}: " : ": ")
        + Wording.Translate(remark.Text.TrimEnd('.'), [], []) + ".";

    private static bool MayTie(Formula[] priorities) =>
        priorities.Length > 1 && priorities.OfType<Number>().Distinct().Count() < priorities.Length;

    private static Dictionary<string, string> Units(Network network) => network.Quantities.Concat(network.Locals)
        .SelectMany(each => new[] { (Name: each.Id, each.Unit), (Name: $"[{each.Id}]", Unit: each.ConcentrationUnit) })
        .Where(each => each.Unit is not null)
        .ToDictionary(each => each.Name, each => Terminal.Plain(each.Unit!));

    /// <summary>The ids that some value at time 0 is worked out from, directly or through rules and rates.</summary>
    private static HashSet<string> ReadAtStart(Network network)
    {
        ILookup<string, Formula?> definitions = network.Quantities.Select(quantity => (quantity.Id, Formula: quantity.Rule))
            .Concat(network.Reactions.Select(reaction => (reaction.Id, Formula: (Formula?)reaction.Law)))
            .ToLookup(each => each.Id, each => each.Formula);
        HashSet<string> read = [];
        List<Formula?> pending = [.. network.Quantities.SelectMany(quantity => new[] { quantity.Initial, quantity.Compartment })];

        // The rate of anything may depend on everything.
        if (Formula.Parts(pending).Any(part => part is Application { Operator: Operators.RateOf } or FunctionCall { Id: Operators.RateOf }))
        {
            return [.. network.Quantities.Select(quantity => quantity.Id)];
        }

        while (pending.Count > 0)
        {
            IEnumerable<string> ids = Formula.Parts(pending).OfType<Reference>().Select(reference => reference.Id);
            pending = [.. ids.Where(read.Add).SelectMany(id => definitions[id])];
        }

        return read;
    }
}
