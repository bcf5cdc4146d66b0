namespace MskRock;

/// <summary>One firing of an event on one path.</summary>
public sealed class FiredEvent
{
    internal FiredEvent(string name, double time) => (Name, Time) = (name, time);

    /// <summary>The name of the event's method, or its id in a model file.</summary>
    public string Name { get; }

    /// <summary>When it fired.</summary>
    public double Time { get; }

    /// <summary>The name and the time.</summary>
    public override string ToString() => FormattableString.Invariant($"{Name} at t = {Time:G9}");
}
