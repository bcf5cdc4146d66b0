namespace MskRock;

/// <summary>
/// Marks <c>double Name(ReadOnlySpan&lt;double&gt; x)</c> as an event, which fires when the value rises from below zero to zero or more.
/// An optional <c>void OnName(Span&lt;double&gt; x)</c> then changes the state. Either may take <c>double t</c> first.
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class SdeEventAttribute : Attribute
{
    /// <summary>Whether the path keeps its state from then on. It stays in the statistics.</summary>
    public bool Stops { get; set; }
}
