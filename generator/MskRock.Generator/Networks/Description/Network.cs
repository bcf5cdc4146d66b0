using MskRock.Generator.Support;

namespace MskRock.Generator.Networks.Description;

/// <summary>A model as either format describes it, with SBML's meaning. It compares by value.</summary>
internal sealed record Network(
    EquatableArray<Quantity> Quantities, EquatableArray<Reaction> Reactions, EquatableArray<FunctionDefinition> Functions)
{
    public EquatableArray<Event> Events { get; init; }

    /// <summary>The parameters that kinetic laws have for themselves. Each has an id such as "J.k", by which its law reads it.</summary>
    public EquatableArray<Quantity> Locals { get; init; }

    /// <summary>The unit whose molecules the system size counts, if the file tells it.</summary>
    public SubstanceUnit? Substance { get; init; }

    /// <summary>The symbol of the unit of time, if the file tells it.</summary>
    public string? TimeUnit { get; init; }

    public EquatableArray<Position> Constraints { get; init; }

    /// <summary>Warnings about how the file is written.</summary>
    public EquatableArray<Remark> Remarks { get; init; }

    /// <summary>The ids that events set.</summary>
    public HashSet<string> EventTargets() => [.. Events.SelectMany(each => each.Assignments, (_, assignment) => assignment.Target.Id)];
}

internal enum QuantityKind
{
    Species,
    Compartment,
    Parameter,
    Stoichiometry,
}

/// <summary>Anything with an id and a value, other than a reaction.</summary>
internal sealed record Quantity(string Id, QuantityKind Kind, Formula Initial, Position Position)
{
    /// <summary>The value at all times. It overrides <see cref="Initial"/>.</summary>
    public Formula? Rule { get; init; }

    /// <summary>The derivative with respect to time.</summary>
    public Formula? Rate { get; init; }

    /// <summary>Null for a species in a volume of 1, and for other kinds.</summary>
    public Reference? Compartment { get; init; }

    /// <summary>The id means a concentration, in formulas and as the target of rules.</summary>
    public bool IsConcentration { get; init; }

    /// <summary><see cref="Initial"/> is a concentration.</summary>
    public bool StartsAsConcentration { get; init; }

    /// <summary>Reactions do not change this species.</summary>
    public bool IsBoundary { get; init; }

    public Reference? ConversionFactor { get; init; }

    /// <summary>What the file calls it. This is free text, and must never reach generated code.</summary>
    public string? Name { get; init; }

    /// <summary>The unit of a species' amount, if the file tells it.</summary>
    public SubstanceUnit? Substance { get; init; }

    /// <summary>The symbol of the unit of its value, which for a species is its amount.</summary>
    public string? Unit { get; init; }

    public string? ConcentrationUnit { get; init; }
}

internal sealed record Reaction(string Id, EquatableArray<Participant> Participants, Formula Law, bool IsReversible, Position Position)
{
    /// <inheritdoc cref="Quantity.Name"/>
    public string? Name { get; init; }

    /// <summary>Its species, without the catalysts that it gives back as it took them.</summary>
    public IEnumerable<string> Changed() => Participants.GroupBy(participant => participant.Species.Id)
        .Where(roles => roles.Sum(role => (role.IsProduct ? 1 : -1) * ((role.Stoichiometry as Number)?.Value ?? double.NaN)) != 0)
        .Select(roles => roles.Key);
}

internal sealed record Participant(Reference Species, Formula Stoichiometry, bool IsProduct);

internal sealed record FunctionDefinition(string Id, EquatableArray<string> Parameters, Formula Body, Position Position);

/// <param name="Name">The unit as a message names it.</param>
/// <param name="Molecules">How many molecules it holds; null for a mass, where that depends on the species.</param>
/// <param name="Grams">Its mass, if it is one.</param>
internal sealed record SubstanceUnit(string Name, double? Molecules, double? Grams = null)
{
    /// <summary>Null if the unit says nothing about molecules.</summary>
    public static SubstanceUnit? Of(Unit? unit)
    {
        const double roundingOfUnits = 1e-12;
        const double mole = 6.02214076e23;
        if (unit is not { Powers.Count: 1, Multiple: double multiple } || unit.Powers.Single() is not { Key: string baseUnit, Value: 1 })
        {
            return null;
        }

        string name = Math.Abs(multiple - 1) < roundingOfUnits
            ? baseUnit + "s"
            : FormattableString.Invariant($"units of {multiple:G6} {baseUnit}");
        return baseUnit switch
        {
            "item" => new(name, multiple),
            "mole" or "avogadro" => new(name, multiple * mole),
            "gram" => new(name, null, multiple),
            _ => null,
        };
    }

    /// <summary>How many of another unit make this one. Null if only one of them is a mass.</summary>
    public double? In(SubstanceUnit other) => (Molecules / other.Molecules) ?? (Grams / other.Grams);
}
