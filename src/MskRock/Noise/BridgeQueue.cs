using System.Numerics;
using System.Runtime.CompilerServices;
using MskRock.CompilerServices;
using MskRock.Simd;

namespace MskRock.Noise;

/// <summary>
/// Values of W in numbered slots, and the bridges that will fill them. A normal takes far longer than its share of many, and none
/// depends on another, so those of all waiting bridges are drawn together.
/// </summary>
internal sealed class BridgeQueue(NormalSource source, int dimension, int width)
{
    // So many normals are drawn at a time, which keeps them in the nearest cache.
    private const int Room = 128, MostWaiting = 16;
    private readonly int capacity = Math.Clamp(Room / dimension, 1, MostWaiting);
    private readonly double[] points = new double[MostWaiting], deviations = new double[MostWaiting];
    private readonly (int Left, int Right, double Weight, int Target)[] bridges = new (int, int, double, int)[MostWaiting];
    private readonly LaneBuffer normals = new((int)Math.Min(Room, (long)MostWaiting * dimension), width);
    private LaneBuffer[] slots = new LaneBuffer[16];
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

    /// <summary>W in a slot, once every waiting bridge has been built.</summary>
    [MethodImpl(Jit.Inline)]
    public ReadOnlySpan<double> Read(int slot)
    {
        if (waiting > 0)
        {
            Flush();
        }

        return Slot(slot);
    }

    [MethodImpl(Jit.Inline)]
    private static void Build(
        ReadOnlySpan<double> left, ReadOnlySpan<double> right, double weight, ReadOnlySpan<double> normals, Span<double> target)
    {
        int i = 0;
        for (; i <= target.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            Lanes.At(target, i) = Lanes.At(left, i) + (weight * (Lanes.At(right, i) - Lanes.At(left, i))) + Lanes.At(normals, i);
        }

        for (; i < target.Length; i++)
        {
            target[i] = left[i] + (weight * (right[i] - left[i])) + normals[i];
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Flush()
    {
        for (int first = 0; first < dimension; first += Room)
        {
            int components = Math.Min(Room, dimension - first), start = first * width, length = components * width;
            source.Draw(points.AsSpan(0, waiting), deviations, first, components, normals.Flat);
            for (int k = 0; k < waiting; k++)
            {
                (int left, int right, double weight, int target) = bridges[k];
                Build(Slot(left)[start..], Slot(right)[start..], weight, normals.Flat[(k * length)..], Slot(target).Slice(start, length));
            }
        }

        waiting = 0;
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
