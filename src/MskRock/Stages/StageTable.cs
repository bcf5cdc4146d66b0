namespace MskRock.Stages;

/// <summary>
/// The coefficients of a recurrence for every lane, each with its own count. A lane's spare rows are zero, and come last,
/// or first if <paramref name="padFirst"/>: a recurrence that starts from rest then waits without needing a mask.
/// </summary>
internal sealed class StageTable(int columns, int width, int capacity, bool padFirst)
{
    public const int FirstOrderColumns = 4, SecondOrderColumns = 6;
    private readonly int[] lengths = new int[width];
    private LaneBuffer cells = new(capacity * columns, width);

    // The rows are a part of the cells, or of shared ones.
    private double[] shown = [];
    private int firstCell, longest;

    public ReadOnlySpan<double> Cells => shown.AsSpan(firstCell, longest * columns * width);

    [MethodImpl(Jit.Inline)]
    public ReadOnlySpan<TRow> Rows<TRow>()
        where TRow : unmanaged =>
        MemoryMarshal.CreateReadOnlySpan(ref Unsafe.As<double, TRow>(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(shown), firstCell)), longest);

    [MethodImpl(Jit.Inline)]
    public void Show(double[] rows, int first, int length)
    {
        (firstCell, longest) = (first, length);
        if (shown != rows)
        {
            shown = rows;
        }
    }

    /// <summary>Gives some lanes the first <paramref name="length"/> of <paramref name="count"/> stages.</summary>
    [MethodImpl(Jit.Hot)]
    public (double Shift, double Theta) Fill<T>(int lanes, int count, int length, double damping, ReadOnlySpan<double> inlined)
        where T : unmanaged, ILanes<T>
    {
        Span<T> row = Resize<T>(lanes, length);
        T mask = T.Mask(lanes);
        if (columns == SecondOrderColumns)
        {
            for (var second = new SecondOrderStages(count); second.MoveNext();)
            {
                row = Write(row, mask, [second.Last, second.BeforeLast, second.Weight, second.FirstWeight, second.Time]);
            }

            return default;
        }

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

    /// <summary>Gives some lanes the rows of a scalar table.</summary>
    [MethodImpl(Jit.Hot)]
    public void Copy<T>(int lanes, ReadOnlySpan<double> scalar)
        where T : unmanaged, ILanes<T>
    {
        Span<T> own = Resize<T>(lanes, scalar.Length / columns)[..scalar.Length];
        T mask = T.Mask(lanes);
        for (int i = 0; i < scalar.Length; i++)
        {
            own[i] = T.Select(mask, T.Of(scalar[i]), own[i]);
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
        (int needed, int used) = (length * columns, Math.Min(all.Length, Math.Max(length, longest) * columns));
        T others = T.Mask(~lanes);
        foreach (ref T cell in padFirst ? all[^used..^needed] : all[needed..used])
        {
            cell &= others;
        }

        int rows = 0;
        for (int lane = 0; lane < lengths.Length; lane++)
        {
            lengths[lane] = LaneSet.Has(lanes, lane) ? length : lengths[lane];
            rows = Math.Max(rows, lengths[lane]);
        }

        Show(cells.Array, cells.Offset + (padFirst ? (all.Length - (rows * columns)) * width : 0), rows);
        return padFirst ? all[^needed..] : all[..needed];
    }
}
