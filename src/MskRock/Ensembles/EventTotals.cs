namespace MskRock.Ensembles;

/// <summary>How one event has fired by one saved time, over some paths.</summary>
/// <param name="Paths">The paths on which it has fired.</param>
/// <param name="Firings">Its firings on all of them.</param>
/// <param name="MeanFirst">The mean of its first times on those paths.</param>
/// <param name="Squares">The sum of their squared deviations.</param>
internal readonly record struct EventSums(long Paths, long Firings, double MeanFirst, double Squares)
{
    public static EventSums operator +(EventSums earlier, EventSums later)
    {
        (long paths, double gap) = (earlier.Paths + later.Paths, later.MeanFirst - earlier.MeanFirst);
        double share = (double)later.Paths / paths;
        return later.Paths == 0 ? earlier : new(
            paths,
            earlier.Firings + later.Firings,
            earlier.MeanFirst + (gap * share),
            earlier.Squares + later.Squares + (gap * (earlier.Paths * share) * gap));
    }
}

/// <summary>The sums of every event at every saved time.</summary>
internal sealed class EventTotals(string[] names, int times)
{
    public string[] Names => names;

    /// <summary>By time and then event, as a file holds them.</summary>
    public EventSums[] Cells { get; } = new EventSums[checked(times * names.Length)];

    public EventSums Of(int time, int index) => Cells[(time * names.Length) + index];

    [MethodImpl(Jit.Inline)]
    public void Add(int time, ReadOnlySpan<Firings> path)
    {
        for (int e = 0; e < path.Length; e++)
        {
            Cells[(time * names.Length) + e] += new EventSums(Math.Sign(path[e].Count), path[e].Count, path[e].First, 0);
        }
    }

    public void Add(EventTotals later)
    {
        for (int k = 0; k < Cells.Length; k++)
        {
            Cells[k] += later.Cells[k];
        }
    }
}
