namespace MskRock.Rows;

/// <summary>A term as the turns that each window takes.</summary>
internal sealed class RowProgram(RowTerm term, Window[] windows, Turns[][] turnsOfWindows)
{
    private const int Width = 8;
    private readonly Pass?[] passes = new Pass?[windows.Length];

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
    [MethodImpl(Jit.Inline)]
    public void Take(int window, double t, ReadOnlySpan<double> x, Span<double> scratch, in RowStage stage)
    {
        (Pass pass, int start) = (passes[window] ??= Fuse(turnsOfWindows[window], windows[window]), windows[window].Start);
        foreach (ref readonly (Turns Turns, bool Finish) each in CollectionsMarshal.AsSpan(pass.Turns))
        {
            Span<double> rows = scratch.Slice(each.Turns.FirstRow - start, each.Turns.Rows);
            term.Evaluate(each.Turns, t, x, [], rows, each.Finish ? stage.From(each.Turns.FirstRow) : new(rows));
        }

        foreach ((int first, int end) in pass.Unfinished)
        {
            stage.Take(first, scratch[(first - start)..(end - start)]);
        }

        if (pass.LeavesSums)
        {
            scratch[..windows[window].Length].Clear();
        }
    }

    /// <summary>The same term on some of its rows.</summary>
    public RowProgram Where(Predicate<int> keepsRow) =>
        new(term, windows, Array.ConvertAll(turnsOfWindows, all => Array.FindAll(all, turns => keepsRow(turns.FirstRow))));

    // Vector code finishes the rows that no later turn writes. It starts on a cache line, so the rows before that are turns of their own.
    private static Pass Fuse(Turns[] all, Window window)
    {
        (List<(Turns, bool)> backwards, bool leavesSums) = (new(2 * all.Length), false);
        Span<bool> written = stackalloc bool[window.Length], finished = stackalloc bool[window.Length];
        written.Clear();
        finished.Clear();
        for (int k = all.Length - 1; k >= 0; k--)
        {
            (Turns turns, int at, int head) = (all[k], all[k].FirstRow - window.Start, -all[k].FirstRow & (Width - 1));
            leavesSums |= finished.Slice(at, turns.Rows).Contains(true);
            if (turns.AreStraight && turns.Rows >= head + Width && !written.Slice(at, turns.Rows).Contains(true))
            {
                backwards.Add((turns with { Start = turns.Start + head, FirstRow = turns.FirstRow + head, Rows = turns.Rows - head }, true));
                finished.Slice(at + head, (turns.Rows - head) / Width * Width).Fill(true);
                turns = turns with { End = turns.Start + head, Rows = head };
            }

            if (turns.Rows > 0)
            {
                backwards.Add((turns, false));
            }

            written.Slice(at, all[k].Rows).Fill(true);
        }

        List<ComponentRun> unfinished = [];
        for (int end = 0; finished[end..].IndexOf(false) is >= 0 and int skipped;)
        {
            int first = end + skipped;
            end = finished[first..].IndexOf(true) is >= 0 and int length ? first + length : window.Length;
            unfinished.Add(new(window.Start + first, window.Start + end));
        }

        backwards.Reverse();
        return new(backwards, [.. unfinished], leavesSums);
    }

    // The turns of a window in a stage. Rows that none finishes are updated after them, and finished ones may leave partial sums behind.
    private sealed record Pass(List<(Turns Turns, bool Finish)> Turns, ComponentRun[] Unfinished, bool LeavesSums);
}
