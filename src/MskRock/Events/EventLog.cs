namespace MskRock.Events;

/// <summary>How often an event has fired on a path, and when it first did.</summary>
/// <param name="Count">All firings.</param>
/// <param name="First">The time of the first.</param>
/// <param name="Departures">The firings whose number has a limit. Noise recrosses a level ever more often, unless a handler moves it.</param>
internal readonly record struct Firings(long Count, double First, long Departures = 0);

/// <summary>What has fired on one path. Its size does not grow with the firings, unless it has a <see cref="List"/>.</summary>
internal sealed class EventLog(EventShape[] events, int times)
{
    private readonly Firings[] soFar = new Firings[events.Length], saved = new Firings[times * events.Length];

    public List<FiredEvent>? List { get; set; }

    public ReadOnlySpan<Firings> By(int time) => saved.AsSpan(time * soFar.Length, soFar.Length);

    public void Clear()
    {
        Array.Clear(soFar);
        List?.Clear();
    }

    public void Add(int index, double time, double ifFirst)
    {
        soFar[index] = soFar[index] is { Count: > 0 } earlier ? earlier with { Count = earlier.Count + 1 } : new(1, ifFirst);
        List?.Add(new(events[index].Name, time));
    }

    public void Depart(int index) => soFar[index] = soFar[index] with { Departures = soFar[index].Departures + 1 };

    public void CopyFrom(EventLog other) => other.saved.CopyTo(saved, 0);

    public void Save(int time) => soFar.CopyTo(saved, time * soFar.Length);
}
