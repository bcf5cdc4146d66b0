namespace MskRock.Rows;

/// <summary>A term as the turns that each window takes.</summary>
internal sealed class RowProgram(RowTerm term, Window[] windows, Turns[][] turnsOfWindows)
{
    private const int Width = 8;
    private readonly Piece[]?[] fused = new Piece[]?[windows.Length];

    /// <summary>Evaluates a window's rows into an output that starts at the window, and is zero.</summary>
    [MethodImpl(Jit.Inline)]
    public void Evaluate(int window, double t, ReadOnlySpan<double> x, ReadOnlySpan<double> dW, Span<double> dx)
    {
        foreach (ref readonly Turns turns in turnsOfWindows[window].AsSpan())
        {
            Span<double> rows = dx.Slice(turns.FirstRow - windows[window].Start, turns.Rows);
            term.Evaluate(turns, t, x, dW, rows, new(rows));
        }
    }

    /// <summary>Takes a stage of a window with this term as its force. The scratch memory is zero, and is left so.</summary>
    [MethodImpl(Jit.Hot)]
    public void Take(int window, double t, ReadOnlySpan<double> x, Span<double> scratch, in RowStage stage)
    {
        int start = windows[window].Start;
        foreach (ref readonly Piece piece in (fused[window] ??= Fuse(turnsOfWindows[window], windows[window])).AsSpan())
        {
            Span<double> rows = scratch.Slice(piece.Turns.FirstRow - start, piece.Turns.Rows);
            switch (piece.Job)
            {
                case Job.Finish:
                    term.Evaluate(piece.Turns, t, x, [], rows, stage.From(piece.Turns.FirstRow));
                    break;
                case Job.Store:
                    term.Evaluate(piece.Turns, t, x, [], rows, new(rows));
                    break;
                case Job.Update:
                    stage.Take(piece.Turns.FirstRow, rows);
                    break;
                default:
                    rows.Clear();
                    break;
            }
        }
    }

    /// <summary>The same term on some of its rows.</summary>
    public RowProgram Where(Predicate<int> keepsRow) =>
        new(term, windows, Array.ConvertAll(turnsOfWindows, all => Array.FindAll(all, turns => keepsRow(turns.FirstRow))));

    // Vector code finishes the rows that no later turn writes. It starts on a cache line, so the rows before that are turns of their own.
    private static Piece[] Fuse(Turns[] all, Window window)
    {
        (List<Piece> pieces, bool leavesSums) = (new(2 * all.Length), false);
        Span<bool> written = stackalloc bool[window.Length], finished = stackalloc bool[window.Length];
        written.Clear();
        finished.Clear();
        for (int k = all.Length - 1; k >= 0; k--)
        {
            (Turns turns, int at, int head) = (all[k], all[k].FirstRow - window.Start, -all[k].FirstRow & (Width - 1));
            leavesSums |= finished.Slice(at, turns.Rows).Contains(true);
            if (turns.AreStraight && turns.Rows >= head + Width && !written.Slice(at, turns.Rows).Contains(true))
            {
                pieces.Add(new(turns with { Start = turns.Start + head, FirstRow = turns.FirstRow + head, Rows = turns.Rows - head }, Job.Finish));
                finished.Slice(at + head, (turns.Rows - head) / Width * Width).Fill(true);
                turns = turns with { End = turns.Start + head, Rows = head };
            }

            if (turns.Rows > 0)
            {
                pieces.Add(new(turns, Job.Store));
            }

            written.Slice(at, all[k].Rows).Fill(true);
        }

        pieces.Reverse();
        for (int end = 0; finished[end..].IndexOf(false) is >= 0 and int skipped;)
        {
            int first = end + skipped;
            end = finished[first..].IndexOf(true) is >= 0 and int length ? first + length : window.Length;
            pieces.Add(new(new() { FirstRow = window.Start + first, Rows = end - first }, Job.Update));
        }

        return leavesSums ? [.. pieces, new(new() { FirstRow = window.Start, Rows = window.Length }, Job.Clear)] : [.. pieces];
    }

    // Rows that no turn finishes are stored and then updated. Finished ones may leave partial sums behind, to be cleared.
    private enum Job { Finish, Store, Update, Clear }

    // Fields, so that the term can take the turns by reference.
    private readonly struct Piece(Turns turns, Job job)
    {
        public readonly Turns Turns = turns;
        public readonly Job Job = job;
    }
}
