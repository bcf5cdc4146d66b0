using System.Runtime.CompilerServices;
using MskRock.Simd;

namespace MskRock.Noise;

/// <summary>
/// Values of W in numbered slots, and the bridges that will fill them. One normal takes far longer than its share of many, and none
/// depends on another, so those of all waiting bridges are drawn together.
/// </summary>
internal sealed class BridgeQueue<T>(NormalSource source, int dimension)
    where T : unmanaged, ILanes<T>
{
    // So many normals are drawn at a time, which keeps them in the nearest cache.
    private const int Room = 128, MostWaiting = 16;
    private readonly int capacity = Math.Clamp(Room / dimension, 1, MostWaiting);
    private readonly double[] points = new double[MostWaiting], deviations = new double[MostWaiting];
    private readonly (int Left, int Right, double Weight, int Target)[] bridges = new (int, int, double, int)[MostWaiting];
    private readonly (int After, int Slot, int Row)[] deliveries = new (int, int, int)[MostWaiting];
    private readonly LaneBuffer normals = new((int)Math.Min(Room, (long)MostWaiting * dimension), T.Count);
    private LaneBuffer[] slots = new LaneBuffer[16];
    private int waiting, due;

    /// <summary>Where deliveries go. It must not change while any is due.</summary>
    public LaneBuffer Rows { get; set; }

    /// <summary>The target will hold left + weight·(right − left) + deviation·normal.</summary>
    [MethodImpl(Jit.Inline)]
    public void Add(double point, int left, int right, double weight, double deviation, int target)
    {
        (points[waiting], deviations[waiting], bridges[waiting]) = (point, deviation, (left, right, weight, target));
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
        for (int first = 0; first < dimension; first += Room)
        {
            int count = Math.Min(Room, dimension - first);
            source.Draw(points.AsSpan(0, waiting), deviations, first, count, normals.Flat);
            for (int built = 0, delivered = 0; built < waiting || delivered < due;)
            {
                if (delivered < due && deliveries[delivered].After == built)
                {
                    (_, int slot, int row) = deliveries[delivered++];
                    Copy(Slot(slot).Slice(first, count), Rows.As<T>()[((row * dimension) + first)..]);
                }
                else
                {
                    (int left, int right, double weight, int target) = bridges[built];
                    Build(Slot(left)[first..], Slot(right)[first..], weight, normals.As<T>()[(built++ * count)..], Slot(target).Slice(first, count));
                }
            }
        }

        (waiting, due) = (0, 0);
    }

    [MethodImpl(Jit.Inline)]
    private static void Copy(ReadOnlySpan<T> from, Span<T> to)
    {
        for (int i = 0; i < from.Length; i++)
        {
            to[i] = from[i];
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void Build(ReadOnlySpan<T> left, ReadOnlySpan<T> right, double weight, ReadOnlySpan<T> normal, Span<T> target)
    {
        for (int i = 0; i < target.Length; i++)
        {
            target[i] = left[i] + (T.Of(weight) * (right[i] - left[i])) + normal[i];
        }
    }

    [MethodImpl(Jit.Inline)]
    private Span<T> Slot(int slot) => slot < slots.Length && slots[slot].Length > 0 ? slots[slot].As<T>() : NewSlot(slot);

    private Span<T> NewSlot(int slot)
    {
        if (slot >= slots.Length)
        {
            Array.Resize(ref slots, 2 * slot);
        }

        return (slots[slot] = new LaneBuffer(dimension, T.Count)).As<T>();
    }
}
