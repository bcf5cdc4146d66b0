using MskRock.Generator.Ir;

namespace MskRock.Generator.Model;

/// <summary>An event, whichever front end read it. The runtime's <c>EventShape</c> explains the flags.</summary>
/// <param name="Name">What results call it.</param>
/// <param name="Condition">Its body ends by storing the level, as the first element of <see cref="Arrays.Output"/>.</param>
internal sealed record ProblemEvent(string Name, Term Condition)
{
    /// <summary>The array that a handler reads and changes in place.</summary>
    public const string StateArray = "state";

    /// <summary>The array of a model's event that holds its delay, its priority and its values.</summary>
    public const string NumbersArray = "numbers";

    /// <summary>Changes <see cref="StateArray"/>, and may read <see cref="NumbersArray"/>.</summary>
    public Term? Handler { get; init; }

    /// <summary>Fills <see cref="NumbersArray"/>.</summary>
    public Term? Numbers { get; init; }

    public int NumberCount { get; init; }

    public bool Stops { get; init; }

    /// <summary>Whether the front end knows this. Analysis may still find it out.</summary>
    public bool IsOnTimeAlone { get; init; }

    public bool FiresAtStart { get; init; }

    public bool IsTransient { get; init; }

    public bool HasDelay { get; init; }

    public bool HasPriority { get; init; }

    public bool UsesValuesFromTriggerTime { get; init; }

    public IEnumerable<Term> Parts() => new[] { Condition, Handler, Numbers }.OfType<Term>();
}
