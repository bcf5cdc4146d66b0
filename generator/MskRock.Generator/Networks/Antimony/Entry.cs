using MskRock.Generator.Networks.Description;

namespace MskRock.Generator.Networks.Antimony;

internal enum Role
{
    /// <summary>A parameter, unless a statement makes it something else.</summary>
    Formula,
    Species,
    Compartment,
    Reaction,
    Event,
}

/// <summary>
/// All that the statements so far have said of one name. Their order does not matter, but a later definition replaces an earlier.
/// </summary>
internal sealed class Entry(Reference name)
{
    public Reference Name { get; set; } = name;

    public Role Role { get; private set; }

    /// <summary>A reaction or an event has had its own statement.</summary>
    public bool IsDefined { get; set; }

    public bool IsConstant { get; set; }

    public bool IsSubstanceOnly { get; set; }

    public bool IsStoichiometry { get; set; }

    public Reference? Compartment { get; set; }

    public Reference? ConversionFactor { get; set; }

    public Unit? Unit { get; set; }

    /// <summary>What <c>=</c> sets: an initial value, the law of a reaction, or the trigger of an event.</summary>
    public Formula? Initial { get; set; }

    public Formula? Rule { get; set; }

    public Formula? Rate { get; set; }

    public List<Participant> Participants { get; set; } = [];

    public bool IsReversible { get; set; }

    /// <summary>All of an event but its trigger.</summary>
    public Event? Event { get; set; }

    public static string Describe(Role role) => role == Role.Event ? "an event" : "a " + role.ToString().ToLowerInvariant();

    public void Become(Role role, Position at)
    {
        if (role == Role.Formula || role == Role)
        {
            return;
        }

        Role = Role == Role.Formula
            ? role
            : throw ModelException.Invalid(at, $"'{Name.Id}' is {Describe(Role)}, and cannot also be {Describe(role)}. Rename one.");
        Event = role == Role.Event ? new Event(Name.Id, new Number(0), [], at) : null;
    }
}
