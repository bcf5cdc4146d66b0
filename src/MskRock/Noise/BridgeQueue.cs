namespace MskRock.Noise;

/// <summary>
/// Values of W in numbered slots, and the bridges that will fill all but slot 0. One normal takes far longer than its share of
/// many, and none depends on another, so those of all waiting bridges are drawn together.
/// </summary>
internal sealed class BridgeQueue<T>(NormalSource source, int dimension, int rowLength) : Bridges
    where T : unmanaged, ILanes<T>
{
    // So many normals are drawn at a time, which keeps them in the nearest cache.
    private const int Room = 128, MostWaiting = 24;

    // Slots of up to so many numbers are made all at once, so that a walk allocates nothing as its tree deepens.
    private const int SmallSlot = 256;
    private readonly int capacity = Math.Clamp(Room / dimension, 1, MostWaiting);
    private readonly double[] points = new double[MostWaiting], deviations = new double[MostWaiting];
    private readonly Bridge[] bridges = new Bridge[MostWaiting];
    private readonly (int After, int Slot, int Row)[] deliveries = new (int, int, int)[MostWaiting];
    private readonly LaneBuffer normals = new((int)Math.Min(Room, (long)MostWaiting * dimension), T.Count);
    private readonly LaneBuffer firstSlots = new((dimension * T.Count <= SmallSlot ? BrownianTree.UsualSlots : 1) * dimension, T.Count);
    private LaneBuffer[] slots = [];
    private int waiting, due;
    private (int Waiting, int Due) flushed;

    /// <summary>Counts the flushes since it was last set.</summary>
    public long Flushes { get; set; }

    /// <summary>Where deliveries go. It must not change while any is due.</summary>
    public LaneBuffer Rows { get; set; }

    [MethodImpl(Jit.Hot)]
    public override void Add(double point, int left, int right, double weight, double deviation, int target)
    {
        if (!IsAmongTheFirst(target) && (target >= slots.Length || slots[target].Items == 0))
        {
            Open(target);
        }

        (points[waiting], deviations[waiting]) = (point, deviation);
        bridges[waiting] = new(left, right, weight, target);
        if (++waiting == capacity)
        {
            Flush();
        }
    }

    /// <summary>Copies W to one of the <see cref="Rows"/>, by the next <see cref="Flush"/>.</summary>
    [MethodImpl(Jit.Inline)]
    public void Deliver(int slot, int row)
    {
        deliveries[due] = (waiting, slot, row);
        if (++due == deliveries.Length)
        {
            Flush();
        }
    }

    [MethodImpl(Jit.Hot)]
    public void Flush()
    {
        Span<T> rows = Rows.As<T>(), drawn = normals.As<T>();
        for (int first = 0; first < dimension; first += Room)
        {
            int count = Math.Min(Room, dimension - first);
            source.Draw(points.AsSpan(0, waiting), deviations, first, count, normals.Flat);
            for (int built = 0, delivered = 0; built < waiting || delivered < due;)
            {
                if (delivered < due && deliveries[delivered].After == built)
                {
                    (_, int slot, int row) = deliveries[delivered++];
                    Copy(ref At(slot, first), rows.Slice((row * rowLength) + first, count));
                }
                else
                {
                    Build(bridges[built], first, drawn.Slice(built++ * count, count));
                }
            }
        }

        (flushed, waiting, due) = ((waiting, due), 0, 0);
        Flushes++;
    }

    /// <summary>Does the work of the last flush again, with the source's present normals.</summary>
    public void Repeat()
    {
        (waiting, due) = flushed;
        Flush();
    }

    [MethodImpl(Jit.Inline)]
    private static void Copy(ref T from, Span<T> to)
    {
        for (int i = 0; i < to.Length; i++)
        {
            to[i] = Unsafe.Add(ref from, i);
        }
    }

    [MethodImpl(Jit.Inline)]
    private bool IsAmongTheFirst(int slot) => (long)slot * dimension < firstSlots.Items;

    [MethodImpl(Jit.Inline)]
    private ref T At(int slot, int component) =>
        ref IsAmongTheFirst(slot) ? ref firstSlots.As<T>()[(slot * dimension) + component] : ref slots[slot].As<T>()[component];

    [MethodImpl(Jit.Inline)]
    private void Build(in Bridge bridge, int first, ReadOnlySpan<T> normal)
    {
        ref T left = ref At(bridge.Left, first), right = ref At(bridge.Right, first), target = ref At(bridge.Target, first);
        T weight = T.Of(bridge.Weight);
        for (int i = 0; i < normal.Length; i++)
        {
            T start = Unsafe.Add(ref left, i);
            Unsafe.Add(ref target, i) = start + (weight * (Unsafe.Add(ref right, i) - start)) + normal[i];
        }
    }

    // A large system's slots take much memory, so only those that are used get any.
    private void Open(int slot)
    {
        if (slot >= slots.Length)
        {
            Array.Resize(ref slots, 2 * slot);
        }

        slots[slot] = new LaneBuffer(dimension, T.Count);
    }

    private readonly record struct Bridge(int Left, int Right, double Weight, int Target);
}
