using MskRock.Generator.Support;

namespace MskRock.Generator.Networks.Description;

/// <summary>A model as either format describes it, with SBML's meaning. It compares by value.</summary>
internal sealed record Network(
    EquatableArray<Quantity> Quantities, EquatableArray<Reaction> Reactions, EquatableArray<FunctionDefinition> Functions)
{
    public EquatableArray<Event> Events { get; init; }

    /// <summary>The unit that reactions count in, if the file tells it.</summary>
    public SubstanceUnit? Substance { get; init; }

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
}

internal sealed record Reaction(string Id, EquatableArray<Participant> Participants, Formula Law, bool IsReversible, Position Position);

internal sealed record Participant(Reference Species, Formula Stoichiometry, bool IsProduct);

internal sealed record FunctionDefinition(string Id, EquatableArray<string> Parameters, Formula Body, Position Position);

/// <param name="Name">The unit as a message names it.</param>
/// <param name="Molecules">How many molecules it holds; null for a mass, where that depends on the species.</param>
internal sealed record SubstanceUnit(string Name, double? Molecules)
{
    /// <summary>A multiple of one of SBML's base units, or null if that unit says nothing about molecules.</summary>
    public static SubstanceUnit? Of(string baseUnit, double multiple)
    {
        const double roundingOfUnits = 1e-12;
        const double mole = 6.02214076e23;
        string name = Math.Abs(multiple - 1) < roundingOfUnits
            ? baseUnit + "s"
            : FormattableString.Invariant($"units of {multiple:G6} {baseUnit}");
        return baseUnit switch
        {
            "item" => new(name, multiple),
            "mole" or "avogadro" => new(name, multiple * mole),
            "gram" or "kilogram" => new(name, null),
            _ => null,
        };
    }
}
