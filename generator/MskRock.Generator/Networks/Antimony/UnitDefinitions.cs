using MskRock.Generator.Networks.Description;

namespace MskRock.Generator.Networks.Antimony;

/// <summary>The <c>unit</c> statements. Units never change the mathematics, so they matter only for the noise, and as labels.</summary>
/// <param name="outer">Those outside any model, which hold where the model has none of that name.</param>
internal sealed class UnitDefinitions(UnitDefinitions? outer)
{
    private readonly Dictionary<string, Unit> definitions = [];
    private readonly Dictionary<string, Unit> inBaseUnits = [];
    private int depth;

    public void Define(string name, Unit unit) => definitions[name] = unit;

    /// <summary>One of the names that set a default, such as "substance", in base units. Null if the file does not define it.</summary>
    public Unit? Default(string name) => Find(name) is null ? null : Reduce(name);

    public Unit? InBaseUnits(Unit? unit) => unit is null ? null : Reduce(unit);

    /// <summary>The unit of a species' amount, from that of its concentration. Null if it says nothing about molecules.</summary>
    /// <param name="concentration">A plain amount is taken as it is.</param>
    /// <param name="size">The unit of the compartment, if that has one.</param>
    public Unit? AmountIn(Unit concentration, Unit? size) => Array.Find(
        [Reduce(concentration.Times(size ?? Find("volume") ?? Unit.Litre)), Reduce(concentration)],
        unit => SubstanceUnit.Of(unit) is not null);

    private static Unit BaseUnit(string name) => Unit.Base(name == "dimensionless" ? name : name.TrimEnd('s'));

    private Unit? Find(string name) => definitions.TryGetValue(name, out Unit? unit) ? unit : outer?.Find(name);

    private Unit Reduce(Unit unit) =>
        unit.Powers.Aggregate(Unit.Of(unit.Multiple), (product, power) => product.Times(Reduce(power.Key).ToThe(power.Value)));

    private Unit Reduce(string name)
    {
        if (!inBaseUnits.TryGetValue(name, out Unit? reduced))
        {
            // A definition that leads back to its own name finds the base unit there, and so ends.
            inBaseUnits[name] = reduced = BaseUnit(name);
            if ((Find(name) ?? Find(name.TrimEnd('s'))) is { } definition)
            {
                Limit.DefinitionDepth.Check(++depth);
                inBaseUnits[name] = reduced = Reduce(definition);
                depth--;
            }
        }

        return reduced;
    }
}
