using MskRock.Generator.Networks.Description;

namespace MskRock.Generator.Networks.Sbml;

/// <summary>SBML never converts between units, so they matter only for the size of the noise, and as labels. Null is unknown.</summary>
internal sealed class SbmlUnits(Tag model, int level)
{
    private static readonly Dictionary<string, Unit> Level2Defaults = new()
    {
        ["substance"] = Unit.Named("mole"),
        ["time"] = Unit.Named("second"),
        ["volume"] = Unit.Litre,
        ["area"] = Unit.Named("metre").ToThe(2),
        ["length"] = Unit.Named("metre"),
    };

    private readonly ILookup<string?, Tag> definitions = model.Items("listOfUnitDefinitions").ToLookup(definition => definition["id"]);

    public Unit? Time => Default("time");

    /// <summary>A unit that is only a label is no reason to refuse a model.</summary>
    public static string? Label(Func<Unit?> unit)
    {
        try
        {
            return UnitSymbols.Of(unit());
        }
        catch (ModelException)
        {
            return null;
        }
    }

    /// <summary>The unit of the reactions' extent, or failing that of the first species that they change.</summary>
    public SubstanceUnit? Substance(IEnumerable<Tag> reacting)
    {
        List<Unit?> amounts = [.. reacting.Select(Amount)];
        return SubstanceUnit.Of(Named(model["extentUnits"]) ?? amounts.Find(unit => unit is not null) ?? Default("substance"));
    }

    public Unit? Amount(Tag species) => Named(species["substanceUnits"]) ?? Default("substance");

    public Unit? Size(Tag compartment) => Named(compartment["units"]) ?? (compartment.Number("spatialDimensions")?.Value ?? 3) switch
    {
        3 => Default("volume"),
        2 => Default("area"),
        1 => Default("length"),
        _ => null,
    };

    public Unit? Named(string? name) =>
        name is null ? null
        : definitions[name].FirstOrDefault() is { } definition
            ? definition.Items("listOfUnits").Aggregate(Unit.Of(1), (product, unit) => product.Times(Factor(unit)))
        : level == 2 && Level2Defaults.TryGetValue(name, out Unit? builtIn) ? builtIn
        : Unit.Base(name);

    private static double Attribute(Tag unit, string name, double otherwise) => unit.Number(name)?.Value ?? otherwise;

    private static Unit Factor(Tag unit) => Unit.Of(Attribute(unit, "multiplier", 1) * Math.Pow(10, Attribute(unit, "scale", 0)))
        .Times(Unit.Base(unit["kind"] ?? "dimensionless"))
        .ToThe(Attribute(unit, "exponent", 1));

    private Unit? Default(string role) => Named(level == 2 ? role : model[role + "Units"]);
}
