using System.Runtime.Intrinsics;

namespace MskRock.Simd;

/// <summary>
/// Moves values between lanes and a caller's memory, in which they lie one row after another. There is a row for every lane.
/// Vectors are put together in registers, since a processor must wait to read one that was written in parts.
/// </summary>
internal static class LaneRows
{
    [MethodImpl(Jit.Hot)]
    public static void Gather<T>(ReadOnlySpan<double> all, ReadOnlySpan<int> rows, Span<T> items)
        where T : unmanaged, ILanes<T>
    {
        for (int lane = 0, size = items.Length; lane < T.Count && size > 0; lane += Math.Min(4, T.Count))
        {
            ref double first = ref Row(all, rows[lane], size), target = ref LaneSet.At(ref items[0], lane);
            ref double second = ref Row(all, rows[lane + Math.Min(1, T.Count - 1)], size);
            ref double third = ref Row(all, rows[lane + Math.Min(2, T.Count - 1)], size), fourth = ref Row(all, rows[lane + Math.Min(3, T.Count - 1)], size);
            for (nint i = 0; i < size; i++, target = ref Unsafe.Add(ref target, T.Count))
            {
                if (T.Count >= 4)
                {
                    Vector256.Create(Unsafe.Add(ref first, i), Unsafe.Add(ref second, i), Unsafe.Add(ref third, i), Unsafe.Add(ref fourth, i)).StoreUnsafe(ref target);
                }
                else
                {
                    (target, Unsafe.Add(ref target, T.Count - 1)) = (Unsafe.Add(ref first, i), Unsafe.Add(ref second, i));
                }
            }
        }
    }

    /// <summary>Writes some lanes back to their rows.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Scatter<T>(Span<T> items, ReadOnlySpan<int> rows, int lanes, Span<double> all)
        where T : unmanaged, ILanes<T>
    {
        for (int size = items.Length; lanes != 0;)
        {
            // Two lanes at a time halve the loop's own work. A last one is written twice.
            int one = LaneSet.Lowest(lanes), rest = lanes & (lanes - 1), other = rest == 0 ? one : LaneSet.Lowest(rest);
            ref double first = ref Row(all, rows[one], size), second = ref Row(all, rows[other], size);
            ref T item = ref items[0];
            for (nint i = 0; i < size; i++, item = ref Unsafe.Add(ref item, 1))
            {
                (Unsafe.Add(ref first, i), Unsafe.Add(ref second, i)) = (LaneSet.At(ref item, one), LaneSet.At(ref item, other));
            }

            lanes = rest & (rest - 1);
        }
    }

    // The caller has checked that the row is there.
    [MethodImpl(Jit.Inline)]
    private static ref double Row(ReadOnlySpan<double> all, int row, int size) => ref Unsafe.Add(ref MemoryMarshal.GetReference(all), (uint)(row * size));
}
