namespace MskRock.CompilerServices;

/// <summary>What the kernels of a problem with events add to <see cref="IKernel"/>. Events are numbered as in <see cref="ProblemShape.Events"/>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IEventKernel
{
    /// <summary>Writes one level for each event. Its condition holds where the level is zero or more.</summary>
    void EvaluateConditions(double t, ReadOnlySpan<double> x, Span<double> levels);

    /// <summary>Writes what an event of a model file computes besides its condition: its delay, its priority, and then its values.</summary>
    void EvaluateEvent(int index, double t, ReadOnlySpan<double> x, Span<double> numbers);

    /// <summary>Runs an event's handler, which changes x in place. The numbers are those of <see cref="EvaluateEvent"/>, at any time.</summary>
    void Handle(int index, double t, Span<double> x, ReadOnlySpan<double> numbers);
}

/// <summary>What the drivers need to know of one event.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class EventShape
{
    /// <summary>What results call it.</summary>
    public required string Name { get; init; }

    /// <summary>Whether the path keeps its state once the event has fired.</summary>
    public bool Stops { get; init; }

    /// <summary>Whether firing may change the state.</summary>
    public bool HasHandler { get; init; }

    /// <summary>Whether its condition reads no component that moves between events, so that it changes with the time alone.</summary>
    public bool IsOnTimeAlone { get; init; }

    /// <summary>Whether it fires at the start if its condition holds there.</summary>
    public bool FiresAtStart { get; init; }

    /// <summary>Whether it is called off if its condition stops holding before it fires.</summary>
    public bool IsTransient { get; init; }

    /// <summary>Whether it fires a while after it is triggered.</summary>
    public bool HasDelay { get; init; }

    /// <summary>Whether it has a priority among events that fire together.</summary>
    public bool HasPriority { get; init; }

    /// <summary>Whether its values are computed when it is triggered, rather than when it fires.</summary>
    public bool UsesValuesFromTriggerTime { get; init; }

    /// <summary>How many numbers <see cref="IEventKernel.EvaluateEvent"/> writes: none, or two more than its values.</summary>
    public int Numbers { get; init; }
}
