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
    private readonly Recording[] recordings = [.. Enumerable.Range(0, cells.Count).Select(_ => new Recording())];
    private readonly int[] lastReader = [.. Enumerable.Repeat(-1, cells.Windows.Length)];
    private long turn, work;

    /// <summary>Also links each window to those that it reads, and back.</summary>
    public RowProgram Record(ProblemShape shape, RowTerm term)
    {
        term.Trace(new(shape, Observe));
        Turns[][] ofWindows = Array.ConvertAll(cells.Windows, _ => Array.Empty<Turns>());
        for (int cell = 0; cell < recordings.Length; cell++)
        {
            recordings[cell].Close(recordings[cell].End);
            ofWindows[cells.WindowOf(cell)] = [.. ofWindows[cells.WindowOf(cell)], .. recordings[cell].Closed];
        }

        RowTrace.Require(work <= MostWaste * Math.Max(turn, Math.Max(shape.Dimension, Window.MostComponents)));
        return new(term, cells.Windows, ofWindows);
    }

    [MethodImpl(Jit.Hot)]
    private void Observe(RowTrace trace)
    {
        turn++;
        foreach (int row in trace.Writes)
        {
            int cell = cells.Of(row), window = cells.WindowOf(cell);
            work += recordings[cell].Add(trace, turn, row);
            ref readonly Window own = ref cells.Windows[window];
            foreach (int component in neighbours is null ? [] : trace.Reads)
            {
                if ((uint)(component - own.Start) >= (uint)own.Length && cells.WindowOf(cells.Of(component)) is var other && lastReader[other] != window)
                {
                    lastReader[other] = window;
                    neighbours![window].Add(other);
                    neighbours[other].Add(window);
                }
            }
        }
    }

    // One cell's runs of turns, of which the last is still open.
    private sealed class Recording
    {
        private (int Part, int Outer, int Middle) loop = (-1, 0, 0);
        private int start, lowest, highest, straight, stride;
        private long latest;

        public List<Turns> Closed { get; } = [];

        public int End { get; private set; }

        // Returns the work that this adds, in turns.
        [MethodImpl(Jit.Inline)]
        public long Add(RowTrace trace, long turn, int row)
        {
            (long gap, bool goesOn) = (turn - latest, trace.Loop == loop);
            int? rise = gap == 0 ? stride : goesOn && gap == 1 ? trace.Stride : null;
            int length = gap == 0 ? straight : rise is not null && (straight == 1 || rise == stride) ? straight + 1 : 1;
            if (!goesOn || gap > TurnsOfARun || (straight >= LeastStraight && length == 1))
            {
                Close(End);
                (loop, start, lowest, highest, gap) = (trace.Loop, trace.Counter, row, row, TurnsOfARun);
            }
            else if (length == LeastStraight && gap == 1)
            {
                Close(trace.Counter + 1 - LeastStraight);
                (start, lowest, highest) = (trace.Counter + 1 - LeastStraight, row + 1 - LeastStraight, row);
            }

            (latest, straight, stride, End) = (turn, length, rise ?? 0, trace.Counter + 1);
            (lowest, highest) = (Math.Min(lowest, row), Math.Max(highest, row));
            return gap;
        }

        public void Close(int end)
        {
            if (end > start)
            {
                Closed.Add(new(loop.Part, loop.Outer, loop.Middle, start, end, lowest, highest + 1 - lowest, straight >= LeastStraight, stride));
            }
        }
    }
}
