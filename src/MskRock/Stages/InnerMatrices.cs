namespace MskRock.Stages;

/// <summary>Each lane's matrices for a linear <c>Fast</c>. Every batch of paths meets the same steps, so they are remembered.</summary>
internal sealed class InnerMatrices
{
    // Enough for the steps of the ramps, at the few stage counts that each meets.
    private const int MostRemembered = 256, LeastRemembered = 64, UsualNumbers = 1 << 14;
    private readonly ChebyshevDoubling doubling;
    private readonly Dictionary<(int M, long Eta), int> places;
    private readonly double[] slopes, remembered;
    private readonly LaneBuffer cells;

    // The step that the cells are for, or NaN if stages have changed since.
    private double step = double.NaN;

    public InnerMatrices(int rows, int columns, double damping, int width)
    {
        int entries = rows * columns, capacity = Math.Clamp(UsualNumbers / (2 * entries), LeastRemembered, MostRemembered);
        (doubling, places, cells) = (new(rows, columns, damping), new(capacity), new(2 * entries, width));
        (slopes, remembered) = (new double[entries], new double[2 * entries * capacity]);
    }

    /// <summary>The entries of Φ, and then those of Ψ.</summary>
    [MethodImpl(Jit.Inline)]
    public ReadOnlySpan<T> Cells<T>()
        where T : unmanaged => cells.As<T>();

    /// <summary>Notes that some lanes' stages have changed.</summary>
    public void Outdate() => step = double.NaN;

    /// <summary>Whether the cells are up to date. It compares the Jacobian, since a parameter may change between steps.</summary>
    [MethodImpl(Jit.Inline)]
    public bool Hold(double h, ReadOnlySpan<double> jacobian)
    {
        bool isSame = true;
        for (int i = 0; i < jacobian.Length; i++)
        {
            isSame &= jacobian[i] == slopes[i];
        }

        if (!isSame)
        {
            jacobian.CopyTo(slopes);
            places.Clear();
        }

        return isSame && h == step;
    }

    /// <summary>Sets the cells for each lane's m and η/τ. Neighbours mostly have the same.</summary>
    [MethodImpl(Jit.Hot)]
    public void Fill(double h, ReadOnlySpan<double> counts, ReadOnlySpan<double> etaFactors)
    {
        for (int lane = 0, alike; lane < counts.Length; lane += alike)
        {
            alike = 1;
            while (lane + alike < counts.Length && counts[lane + alike] == counts[lane] && etaFactors[lane + alike] == etaFactors[lane])
            {
                alike++;
            }

            ReadOnlySpan<double> entries = Find((int)counts[lane], h * etaFactors[lane]);
            for (int i = 0; i < entries.Length; i++)
            {
                cells.Flat.Slice((i * counts.Length) + lane, alike).Fill(entries[i]);
            }
        }

        step = h;
    }

    [MethodImpl(Jit.Hot)]
    private Span<double> Find(int m, double eta)
    {
        (int, long) key = (m, BitConverter.DoubleToInt64Bits(eta));
        if (!places.TryGetValue(key, out int place))
        {
            if (places.Count * cells.Items == remembered.Length)
            {
                places.Clear();
            }

            places[key] = place = places.Count * cells.Items;
            doubling.Evaluate(slopes, m, eta, remembered.AsSpan(place), remembered.AsSpan(place + slopes.Length));
        }

        return remembered.AsSpan(place, cells.Items);
    }
}
