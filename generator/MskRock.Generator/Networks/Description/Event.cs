using MskRock.Generator.Support;

namespace MskRock.Generator.Networks.Description;

/// <summary>Assignments that are made when the trigger turns from false to true. The defaults are those of SBML Level 2.</summary>
internal sealed record Event(string Id, Formula Trigger, EquatableArray<EventAssignment> Assignments, Position Position)
{
    /// <summary>The time from the trigger to the assignments, worked out at the trigger. Null for none.</summary>
    public Formula? Delay { get; init; }

    /// <summary>Of events that are due together, the highest goes first. It is worked out anew before each. Null for any order.</summary>
    public Formula? Priority { get; init; }

    /// <summary>SBML's <c>initialValue</c>. If false, a trigger that holds at the start fires the event there.</summary>
    public bool TriggerHoldsBeforeStart { get; init; } = true;

    /// <summary>If false, the event is dropped when its trigger turns false before the assignments are made.</summary>
    public bool IsPersistent { get; init; } = true;

    /// <summary>If false, the values are worked out when they are assigned.</summary>
    public bool UsesValuesFromTriggerTime { get; init; } = true;
}

/// <summary>As in a rule, the value is a concentration if the target's id means one. An event works out all its values first.</summary>
internal sealed record EventAssignment(Reference Target, Formula Value);
