namespace MskRock.Generator.Support;

/// <summary>Tarjan's algorithm: the largest sets of vertices in which each can reach every other.</summary>
internal static class StrongComponents
{
    public static List<List<T>> Of<T>(IEnumerable<T> starts, Func<T, IEnumerable<T>> successors)
        where T : notnull
    {
        const int finished = int.MaxValue;
        List<List<T>> components = [];
        List<T> open = [];
        Dictionary<T, int> positions = [];

        // The earliest open vertex that this one can reach.
        int Visit(T vertex)
        {
            if (positions.TryGetValue(vertex, out int known))
            {
                return known;
            }

            int position = positions[vertex] = open.Count;
            open.Add(vertex);
            int earliest = position;
            foreach (T next in successors(vertex))
            {
                earliest = Math.Min(earliest, Visit(next));
            }

            if (earliest < position)
            {
                return earliest;
            }

            List<T> component = open.GetRange(position, open.Count - position);
            open.RemoveRange(position, component.Count);
            component.ForEach(member => positions[member] = finished);
            components.Add(component);
            return finished;
        }

        foreach (T start in starts)
        {
            Visit(start);
        }

        return components;
    }
}
