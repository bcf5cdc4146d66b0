namespace MskRock.Events;

/// <summary>An event that has been triggered, and is to fire at <paramref name="Due"/>.</summary>
/// <param name="Index">The event's number.</param>
/// <param name="Due">When.</param>
/// <param name="Numbers">Its values, if it takes them from the trigger time.</param>
internal readonly record struct Triggered(int Index, double Due, double[]? Numbers);

/// <summary>The events of one path that are yet to fire, in the order in which they were triggered.</summary>
internal sealed class Agenda(EventShape[] events)
{
    private readonly List<Triggered> waiting = [];
    private readonly PathRandom ties = new(PathRandom.Purpose.Ties);

    public double NextDue
    {
        get
        {
            double next = double.PositiveInfinity;
            foreach (Triggered each in waiting)
            {
                next = Math.Min(next, each.Due);
            }

            return next;
        }
    }

    public void Reset(ulong seed, long path)
    {
        waiting.Clear();
        ties.Reset(seed, path);
    }

    public void Add(Triggered triggered) => waiting.Add(triggered);

    /// <summary>Returns whether the event was waiting.</summary>
    public bool CallOff(int index)
    {
        int before = waiting.Count;
        for (int k = waiting.Count - 1; k >= 0; k--)
        {
            if (waiting[k].Index == index)
            {
                waiting.RemoveAt(k);
            }
        }

        return waiting.Count < before;
    }

    /// <summary>Takes the event that fires next of those due by a time: the highest priority, with ties drawn by lot, or else the first.</summary>
    public Triggered? Take(double time, Func<int, double> priorityOf)
    {
        (int chosen, int tied, double highest) = (-1, 0, double.NaN);
        for (int k = 0; k < waiting.Count; k++)
        {
            if (waiting[k].Due <= time)
            {
                double priority = events[waiting[k].Index].HasPriority ? priorityOf(waiting[k].Index) : double.NaN;
                if (chosen < 0 || priority > highest || (double.IsNaN(highest) && !double.IsNaN(priority)))
                {
                    (chosen, tied, highest) = (k, 1, priority);
                }
                else if (priority == highest && ties.Next(++tied) == 0)
                {
                    chosen = k;
                }
            }
        }

        if (chosen < 0)
        {
            return null;
        }

        Triggered next = waiting[chosen];
        waiting.RemoveAt(chosen);
        return next;
    }
}
