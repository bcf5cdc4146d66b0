namespace MskRock.Rows;

/// <summary>Sets of components, as a flag for each.</summary>
internal static class RowSets
{
    // Starting on another run of components costs about as much as so many of them.
    private const int ShortestGap = 16;

    /// <summary>What a term writes and reads for some of its rows, or for all.</summary>
    public static bool[] Touched(ProblemShape shape, RowTerm term, bool[]? rows)
    {
        bool[] touched = rows is null ? new bool[shape.Dimension] : [.. rows];
        term.Trace(new(shape, [MethodImpl(Jit.Hot)] (trace) =>
        {
            foreach (int row in trace.Writes)
            {
                if (rows?[row] != false)
                {
                    touched[row] = true;
                    foreach (int component in trace.Reads)
                    {
                        touched[component] = true;
                    }
                }
            }
        }));
        return touched;
    }

    /// <summary>Fills the short gaps of a set.</summary>
    public static bool[] Joined(bool[] set)
    {
        for (int last = Array.IndexOf(set, true), next; last >= 0; last = next)
        {
            next = Array.IndexOf(set, true, last + 1);
            set.AsSpan(last, next > last && next - last <= ShortestGap ? next - last : 0).Fill(true);
        }

        return set;
    }

    public static int[] Members(bool[] set)
    {
        List<int> members = [];
        for (int next = Array.IndexOf(set, true); next >= 0; next = Array.IndexOf(set, true, next + 1))
        {
            members.Add(next);
        }

        return [.. members];
    }
}
