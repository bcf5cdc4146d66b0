namespace MskRock.Rows;

/// <summary>A term as the turns that each window takes.</summary>
internal sealed class RowProgram(RowTerm term, Turns[][] turnsOfWindows)
{
    /// <summary>Evaluates a window's rows into an output that starts at the window, and is zero.</summary>
    [MethodImpl(Jit.Inline)]
    public void Evaluate(int window, int start, double t, ReadOnlySpan<double> x, ReadOnlySpan<double> dW, Span<double> dx)
    {
        foreach (ref readonly Turns turns in turnsOfWindows[window].AsSpan())
        {
            term.Evaluate(turns, t, x, dW, dx.Slice(turns.FirstRow - start, turns.Rows));
        }
    }

    /// <summary>The same term on some of its rows.</summary>
    public RowProgram Where(Predicate<int> keepsRow) =>
        new(term, Array.ConvertAll(turnsOfWindows, all => Array.FindAll(all, turns => keepsRow(turns.FirstRow))));
}
