namespace MskRock.Ensembles;

/// <summary>A <see cref="Sketch"/> of each component and observable at each saved time, and then of each event's first time.</summary>
internal sealed class Sketches(int times, int quantities, int events)
{
    public Sketch[] All { get; } = [.. Enumerable.Range(0, (times * quantities) + events).Select(_ => new Sketch())];

    public Sketch Of(int time, int quantity) => All[(time * quantities) + quantity];

    public Sketch OfEvent(int index) => Of(times, index);

    [MethodImpl(Jit.Hot)]
    public void Add(int time, ReadOnlySpan<double> values, ReadOnlySpan<Firings> firings)
    {
        for (int i = 0; i < values.Length; i++)
        {
            Of(time, i).Loose.Add(values[i]);
        }

        for (int e = 0; time == times - 1 && e < firings.Length; e++)
        {
            if (firings[e].Count > 0)
            {
                OfEvent(e).Loose.Add(firings[e].First);
            }
        }
    }

    /// <summary>The run's other threads wait for this, so as many may help to join the sketches.</summary>
    [MethodImpl(Jit.Hot)]
    public void Add(Sketches later, int threads)
    {
        List<Sketch> due = [];
        for (int k = 0; k < All.Length; k++)
        {
            All[k].Add(later.All[k]);
            if (All[k].IsDue)
            {
                due.Add(All[k]);
            }
        }

        if (due.Count > 0)
        {
            Parallel.ForEach(due, new() { MaxDegreeOfParallelism = threads }, sketch => sketch.Join());
        }
    }

    /// <summary>Empties those of a chunk, which are never joined.</summary>
    public void Clear() => Array.ForEach(All, sketch => sketch.Loose.Clear());
}
