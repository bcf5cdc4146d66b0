namespace MskRock.Stages;

/// <summary>
/// The coefficients of a recurrence for every lane, each with its own count. A lane's spare rows are zero, and come last,
/// or first if <paramref name="padFirst"/>: a recurrence that starts from rest then waits without needing a mask.
/// </summary>
internal sealed class StageTable(int columns, int width, int capacity, bool padFirst)
{
    private readonly int[] lengths = new int[width];
    private LaneBuffer cells = new(capacity * columns, width);
    private int firstCell, longest;

    [MethodImpl(Jit.Inline)]
    public ReadOnlySpan<TRow> Rows<TRow>()
        where TRow : unmanaged =>
        MemoryMarshal.CreateReadOnlySpan(
            ref Unsafe.As<double, TRow>(ref Unsafe.Add(ref MemoryMarshal.GetReference(cells.Flat), firstCell)), longest);

    /// <summary>Gives some lanes the first <paramref name="length"/> of <paramref name="count"/> first-order stages.</summary>
    [MethodImpl(Jit.Hot)]
    public (double Shift, double Theta) Fill<T>(int lanes, int count, int length, double damping, ReadOnlySpan<double> inlined)
        where T : unmanaged, ILanes<T>
    {
        Span<T> row = Resize<T>(lanes, length);
        T mask = T.Mask(lanes);
        if (count < inlined.Length && ChebyshevStages.TableOffset(count + 1) <= inlined.Length)
        {
            ReadOnlySpan<double> table = inlined[ChebyshevStages.TableOffset(count)..];
            for (int at = ChebyshevStages.HeaderLength; !row.IsEmpty; at += ChebyshevStages.RowLength)
            {
                row = Write(row, mask, table.Slice(at, ChebyshevStages.RowLength));
            }

            return (table[0], table[1]);
        }

        var stages = new ChebyshevStages(count, damping);
        while (!row.IsEmpty && stages.MoveNext())
        {
            row = Write(row, mask, [stages.Momentum, stages.Weight, stages.Time]);
        }

        return (stages.Shift, stages.Theta);
    }

    [MethodImpl(Jit.Hot)]
    public void FillSecondOrder<T>(int lanes, int count)
        where T : unmanaged, ILanes<T>
    {
        Span<T> row = Resize<T>(lanes, count);
        for (var stages = new SecondOrderStages(count); stages.MoveNext();)
        {
            row = Write(row, T.Mask(lanes), [stages.Last, stages.BeforeLast, stages.Weight, stages.FirstWeight, stages.Time]);
        }
    }

    // Sets a row's coefficients and, after them, its mask. Returns the rows that follow.
    [MethodImpl(Jit.Inline)]
    private static Span<T> Write<T>(Span<T> row, T mask, scoped ReadOnlySpan<double> coefficients)
        where T : unmanaged, ILanes<T>
    {
        for (int i = 0; i < coefficients.Length; i++)
        {
            row[i] = T.Select(mask, T.Of(coefficients[i]), row[i]);
        }

        row[coefficients.Length] |= mask;
        return row[(coefficients.Length + 1)..];
    }

    // Clears the rows that the lanes no longer need, and returns those that they do.
    [MethodImpl(Jit.Hot)]
    private Span<T> Resize<T>(int lanes, int length)
        where T : unmanaged, ILanes<T>
    {
        if (length * columns > cells.Items)
        {
            var larger = new LaneBuffer(Math.Max(length * columns, 2 * cells.Items), width);
            cells.Flat.CopyTo(padFirst ? larger.Flat[^cells.Length..] : larger.Flat);
            cells = larger;
        }

        Span<T> all = cells.As<T>();
        (int needed, int used) = (length * columns, Math.Max(length, longest) * columns);
        T others = T.Mask(~lanes);
        foreach (ref T cell in padFirst ? all[^used..^needed] : all[needed..used])
        {
            cell &= others;
        }

        longest = 0;
        for (int lane = 0; lane < lengths.Length; lane++)
        {
            lengths[lane] = LaneSet.Has(lanes, lane) ? length : lengths[lane];
            longest = Math.Max(longest, lengths[lane]);
        }

        firstCell = padFirst ? (all.Length - (longest * columns)) * width : 0;
        return padFirst ? all[^needed..] : all[..needed];
    }
}
