namespace MskRock.Events;

/// <summary>How often an event has fired on a path, and when it first did.</summary>
internal readonly record struct Firings(long Count, double First);

/// <summary>What has fired on one path. Its size does not grow with the firings, unless it has a <see cref="List"/>.</summary>
internal sealed class EventLog(EventShape[] events, int times)
{
    private readonly Firings[] soFar = new Firings[events.Length], saved = new Firings[times * events.Length];

    public List<FiredEvent>? List { get; set; }

    public ReadOnlySpan<Firings> By(int time) => saved.AsSpan(time * soFar.Length, soFar.Length);

    public void Clear() => Array.Clear(soFar);

    public void Add(int index, double time)
    {
        soFar[index] = soFar[index] is { Count: > 0 } earlier ? earlier with { Count = earlier.Count + 1 } : new(1, time);
        List?.Add(new(events[index].Name, time));
    }

    public void Save(int time) => soFar.CopyTo(saved, time * soFar.Length);
}
