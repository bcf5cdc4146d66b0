namespace MskRock.Rows;

/// <summary>Traces a term, and sorts its turns by the cells that they write. A turn that writes two cells is taken for each.</summary>
internal sealed class TurnRecorder(Cells cells, HashSet<int>[]? neighbours)
{
    // So many straight turns fill the widest vector.
    private const int LeastStraight = 8;

    // Starting a run of turns costs about as much as so many of them, so shorter gaps are taken too.
    private const int TurnsOfARun = 4;

    // Rows are given up if they would take more than this multiple of the term's own work.
    private const int MostWaste = 3;
    private readonly List<Turns>?[] runs = new List<Turns>?[cells.Count];
    private readonly (long Turn, int Straight)[] latest = new (long, int)[cells.Count];
    private readonly int[] lastReader = [.. Enumerable.Repeat(-1, cells.Windows.Length)];
    private long turn, work;

    /// <summary>Also links each window to those that it reads, and back.</summary>
    public RowProgram Record(ProblemShape shape, RowTerm term)
    {
        term.Trace(new(shape, Observe));
        ILookup<int, Turns> byWindow = runs.SelectMany(list => list ?? []).ToLookup(turns => cells.WindowOf(cells.Of(turns.FirstRow)));
        RowTrace.Require(work <= MostWaste * Math.Max(turn, Math.Max(shape.Dimension, Window.MostComponents)));
        return new(term, [.. cells.Windows.Select((_, window) => byWindow[window].ToArray())]);
    }

    [MethodImpl(Jit.Hot)]
    private void Observe(RowTrace trace)
    {
        turn++;
        foreach (int row in trace.Writes)
        {
            int cell = cells.Of(row), window = cells.WindowOf(cell);
            if (latest[cell].Turn == turn)
            {
                continue;
            }

            Add(trace, cell);
            foreach (int component in neighbours is null ? [] : trace.Reads)
            {
                if (cells.WindowOf(cells.Of(component)) is var other && other != window && lastReader[other] != window)
                {
                    lastReader[other] = window;
                    neighbours![window].Add(other);
                    neighbours[other].Add(window);
                }
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private void Add(RowTrace trace, int cell)
    {
        List<Turns> list = runs[cell] ??= [];
        (long gap, int counter, Turns last) = (turn - latest[cell].Turn, trace.Counter, list.Count == 0 ? default : list[^1]);
        bool isSameLoop = list.Count > 0 && (last.Part, last.Outer, last.Middle) == trace.Loop;
        int straight = isSameLoop && gap == 1 && trace.IsStraight ? latest[cell].Straight + 1 : 1;
        latest[cell] = (turn, straight);
        if (!isSameLoop || gap > TurnsOfARun || (last.AreStraight && straight == 1))
        {
            (int start, int end) = cells[cell];
            list.Add(new(trace.Loop.Part, trace.Loop.Outer, trace.Loop.Middle, counter, counter + 1, start, end - start, AreStraight: false));
            work += TurnsOfARun;
            return;
        }

        work += gap;
        int first = counter + 1 - LeastStraight;
        if (straight == LeastStraight && first > last.Start)
        {
            list[^1] = last with { End = first };
            list.Add(last = last with { Start = first });
        }

        list[^1] = last with { End = counter + 1, AreStraight = straight >= LeastStraight };
    }
}
