using MskRock.Generator.Networks.Description;

namespace MskRock.Generator.Networks.Antimony;

/// <summary>The <c>unit</c> statements. Units never change the mathematics, so they matter only for the size of the noise.</summary>
/// <param name="outer">Those outside any model, which hold where the model has none of that name.</param>
internal sealed class UnitDefinitions(UnitDefinitions? outer)
{
    private static readonly Unit Litre = Unit.Of(1e-3).Times(Unit.Named("metre").ToThe(3));

    private readonly Dictionary<string, Unit> definitions = [];
    private readonly Dictionary<string, Unit> inBaseUnits = [];
    private int depth;

    public void Define(string name, Unit unit) => definitions[name] = unit;

    /// <summary>Null if the unit says nothing about molecules.</summary>
    public SubstanceUnit? AsSubstance(Unit unit) =>
        Reduce(unit) is { Powers.Count: 1 } reduced && reduced.Powers.Single() is { Value: 1 } only
            ? SubstanceUnit.Of(only.Key, reduced.Multiple)
            : null;

    /// <summary>The unit of a species' amount, from that of its concentration.</summary>
    /// <param name="concentration">A plain amount is taken as it is.</param>
    /// <param name="size">The unit of the compartment, if that has one.</param>
    public SubstanceUnit? AmountIn(Unit concentration, Unit? size) =>
        AsSubstance(concentration.Times(size ?? Find("volume") ?? Litre)) ?? AsSubstance(concentration);

    private static Unit BaseUnit(string name) => name.TrimEnd('s') switch
    {
        _ when name == "dimensionless" => Unit.Of(1),
        "litre" or "liter" => Litre,
        "meter" => Unit.Named("metre"),
        var singular => Unit.Named(singular),
    };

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
