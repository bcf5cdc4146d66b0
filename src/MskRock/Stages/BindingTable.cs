using System.Runtime.Intrinsics;

namespace MskRock.CompilerServices;

/// <summary>A kernel's <see cref="Binding{T}"/>s, and each lane's inner stages for them. T is the kernel's number type.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class BindingTable
{
    private const int Room = 8, Columns = 7;

    // A smaller constant counts as zero.
    private const double Negligible = 1e-100;
    private readonly double damping;
    private readonly int width;
    private readonly double[] counts;
    private readonly LaneBuffer bindings;

    // For each lane: 2·ω0, 2·ω1, its reciprocal, and −1/T_m(ω0).
    private readonly LaneBuffer constants;
    private LaneBuffer pairs;
    private int longest;

    internal BindingTable(double damping, int width, int capacity)
    {
        (this.damping, this.width, counts) = (damping, width, new double[width]);
        (bindings, constants) = (new(Room * Unsafe.SizeOf<Binding<double>>() / sizeof(double), width), new(4, width));
        pairs = new(capacity / 2 * Columns, width);
    }

    /// <summary>How many of the pairs all lanes take.</summary>
    public int Common { get; private set; }

    /// <summary>Room for the most bindings that a kernel may have.</summary>
    [MethodImpl(Jit.Inline)]
    public Span<Binding<T>> Bindings<T>()
        where T : unmanaged => MemoryMarshal.CreateSpan(ref Unsafe.As<double, Binding<T>>(ref MemoryMarshal.GetReference(bindings.Flat)), Room);

    /// <summary>The stages. Lanes with fewer end early.</summary>
    [MethodImpl(Jit.Inline)]
    public ReadOnlySpan<StagePair<T>> Pairs<T>()
        where T : unmanaged => MemoryMarshal.CreateSpan(ref Unsafe.As<double, StagePair<T>>(ref MemoryMarshal.GetReference(pairs.Flat)), longest);

    /// <summary>Takes note of each lane's m and η, and of the laws of so many bindings.</summary>
    [MethodImpl(Jit.Inline)]
    internal void Prepare<T>(T m, T eta, int count)
        where T : unmanaged
    {
        if (typeof(T) == typeof(double))
        {
            PrepareLanes(Unsafe.BitCast<T, OneLane>(m), Unsafe.BitCast<T, OneLane>(eta), count);
        }
        else if (typeof(T) == typeof(Vector512<double>))
        {
            PrepareLanes(Unsafe.BitCast<T, WideLanes>(m), Unsafe.BitCast<T, WideLanes>(eta), count);
        }
        else
        {
            PrepareLanes(Unsafe.BitCast<T, VectorLanes>(m), Unsafe.BitCast<T, VectorLanes>(eta), count);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void PrepareLanes<T>(T m, T eta, int count)
        where T : unmanaged, ILanes<T>
    {
        ref T known = ref MemoryMarshal.Cast<double, T>(counts.AsSpan())[0];
        if (T.Where(T.Abs(m - known) > default(T)) != 0)
        {
            known = m;
            Fill();
        }

        Span<T> own = constants.As<T>();
        foreach (ref Binding<T> each in Bindings<T>()[..count])
        {
            // The way back still acts when the way there is switched off.
            T isOff = T.Abs(each.Constant) < T.Of(Negligible), isIdle = isOff & (T.Abs(each.Turnover) <= default(T));
            each.Unit = own[1] * eta;
            each.Scale = T.Select(isOff, T.Of(Negligible), each.Constant) * each.Unit;
            (each.PerScale, each.PushScale) = (T.Of(1) / each.Scale, each.Scale * each.Unit);
            each.Threshold = own[0] - (each.Unit * each.Turnover);
            each.Limit = T.Select(each.Scale < default(T), T.Of(double.NegativeInfinity), each.Threshold - (each.Scale * each.Floor));

            // The reaction has used whatever the force does not explain of the reactant's change.
            each.OfStart = T.Select(isIdle, default, T.Of(1) / (each.Scale * eta));
            (each.OfPush, each.OfEnd) = (each.OfStart * own[2], each.OfStart * own[3]);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Fill()
    {
        (Common, longest) = (int.MaxValue, 0);
        foreach (double count in counts)
        {
            (Common, longest) = (Math.Min(Common, (int)count / 2), Math.Max(longest, (int)count / 2));
        }

        pairs = longest * Columns <= pairs.Items ? pairs : new(Math.Max(longest * Columns, 2 * pairs.Items), width);
        for (int lane = 0, alike; lane < width; lane += alike)
        {
            alike = counts.AsSpan(lane).IndexOfAnyExcept(counts[lane]) is > 0 and int run ? run : width - lane;
            Fill((int)counts[lane], lane, alike);
        }
    }

    // T_j and its derivative come from their increments, since ω0 itself would lose most of ε/m² to rounding.
    [MethodImpl(Jit.Hot)]
    private void Fill(int m, int lane, int lanes)
    {
        double excess = damping / ((double)m * m), size = 1, rise = excess, slope = 0, slopeRise = 1;
        for (int j = 0; j < 2 * longest; j++)
        {
            (int pair, double perSize) = (j / 2 * Columns, 1 / size);
            Set(pairs, pair + (j % 2 * 3), size);
            Set(pairs, pair + (j % 2 * 3) + 1, -perSize);
            Set(pairs, pair + (j % 2 * 3) + 2, 0.5 * slope * perSize);
            Set(pairs, pair + Columns - 1, BitConverter.Int64BitsToDouble(j < m ? -1 : 0));
            if (j < m)
            {
                (size, slope) = (size + rise, slope + slopeRise);
                (rise, slopeRise) = (rise + (2 * excess * size), slopeRise + (2 * excess * slope) + (2 * size));
            }
        }

        Set(constants, 0, 2 + (2 * excess));
        Set(constants, 1, 2 * size / slope);
        Set(constants, 2, slope / (2 * size));
        Set(constants, 3, -1 / size);

        [MethodImpl(Jit.Inline)]
        void Set(in LaneBuffer buffer, int item, double value)
        {
            foreach (ref double cell in buffer.Flat.Slice((item * width) + lane, lanes))
            {
                cell = value;
            }
        }
    }
}
