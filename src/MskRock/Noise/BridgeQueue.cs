using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MskRock.CompilerServices;
using MskRock.Simd;

namespace MskRock.Noise;

/// <summary>
/// Values of W in numbered slots, and the bridges that will fill them. One normal takes far longer than its share of many, and none
/// depends on another, so those of all waiting bridges are drawn together.
/// </summary>
internal sealed class BridgeQueue(NormalSource source, int dimension, int width)
{
    // So many normals are drawn at a time, which keeps them in the nearest cache.
    private const int Room = 128, MostWaiting = 16;
    private readonly int capacity = Math.Clamp(Room / dimension, 1, MostWaiting);
    private readonly double[] points = new double[MostWaiting], deviations = new double[MostWaiting];
    private readonly (int Left, int Right, double Weight, int Target)[] bridges = new (int, int, double, int)[MostWaiting];
    private readonly List<(int After, int Slot, int Row)> deliveries = [];
    private readonly LaneBuffer normals = new((int)Math.Min(Room, (long)MostWaiting * dimension), width);
    private LaneBuffer[] slots = new LaneBuffer[16];
    private LaneBuffer destination;
    private int waiting;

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

    /// <summary>Copies W to a row of <paramref name="rows"/>, by the next <see cref="Flush"/>. Until then, all go to the same buffer.</summary>
    [MethodImpl(Jit.Inline)]
    public void Deliver(int slot, LaneBuffer rows, int row)
    {
        destination = rows;
        deliveries.Add((waiting, slot, row));
    }

    [MethodImpl(Jit.Hot)]
    public void Flush()
    {
        for (int first = 0; first < dimension; first += Room)
        {
            int components = Math.Min(Room, dimension - first), start = first * width, length = components * width, built = 0;
            source.Draw(points.AsSpan(0, waiting), deviations, first, components, normals.Flat);
            foreach ((int after, int slot, int row) in CollectionsMarshal.AsSpan(deliveries))
            {
                for (; built < after; built++)
                {
                    Build(built, start, length);
                }

                Slot(slot).Slice(start, length).CopyTo(destination.Flat[((row * dimension * width) + start)..]);
            }

            for (; built < waiting; built++)
            {
                Build(built, start, length);
            }
        }

        waiting = 0;
        deliveries.Clear();
    }

    [MethodImpl(Jit.Hot)]
    private void Build(int bridge, int start, int length)
    {
        (int leftSlot, int rightSlot, double weight, int targetSlot) = bridges[bridge];
        ReadOnlySpan<double> left = Slot(leftSlot)[start..], right = Slot(rightSlot)[start..], normal = normals.Flat[(bridge * length)..];
        Span<double> target = Slot(targetSlot).Slice(start, length);
        int i = 0;
        for (; i <= length - Vector<double>.Count; i += Vector<double>.Count)
        {
            Lanes.At(target, i) = Lanes.At(left, i) + (weight * (Lanes.At(right, i) - Lanes.At(left, i))) + Lanes.At(normal, i);
        }

        for (; i < length; i++)
        {
            target[i] = left[i] + (weight * (right[i] - left[i])) + normal[i];
        }
    }

    [MethodImpl(Jit.Inline)]
    private Span<double> Slot(int slot) => slot < slots.Length && slots[slot].Length > 0 ? slots[slot].Flat : NewSlot(slot);

    private Span<double> NewSlot(int slot)
    {
        if (slot >= slots.Length)
        {
            Array.Resize(ref slots, 2 * slot);
        }

        return (slots[slot] = new LaneBuffer(dimension, width)).Flat;
    }
}
