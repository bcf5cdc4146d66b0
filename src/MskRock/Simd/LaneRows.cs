using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace MskRock.Simd;

/// <summary>
/// Moves batches of values between lanes and a caller's memory, in which they lie one row after another. There is a row for every lane,
/// and the caller has checked that it is there. Where it can, it transposes two values of four rows at a time.
/// </summary>
internal static class LaneRows
{
    [MethodImpl(Jit.Hot)]
    public static void Gather<T>(ReadOnlySpan<double> all, int size, ReadOnlySpan<int> rows, Span<T> batches)
        where T : unmanaged, ILanes<T> => Move<T>(all, size, rows, batches, isGathering: true);

    [MethodImpl(Jit.Hot)]
    public static void Scatter<T>(Span<double> all, int size, ReadOnlySpan<int> rows, ReadOnlySpan<T> batches)
        where T : unmanaged, ILanes<T> => Move(all, size, rows, batches, isGathering: false);

    /// <summary>Writes a multiple of the batches to all the rows in their order. Each row has four values.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Scatter<T>(Span<double> all, ReadOnlySpan<T> batches, double factor)
        where T : unmanaged, ILanes<T>
    {
        for (int i = 0; i < batches.Length; i += 4)
        {
            ReadOnlySpan<T> from = batches.Slice(i, 4);
            Span<T> to = MemoryMarshal.Cast<double, T>(all).Slice(i, 4);
            (T a, T b) = Zip(from[0] * T.Of(factor), from[2] * T.Of(factor));
            (T c, T d) = Zip(from[1] * T.Of(factor), from[3] * T.Of(factor));
            ((to[0], to[1]), (to[2], to[3])) = (Zip(a, c), Zip(b, d));
        }
    }

    // The lanes of two vectors in turns.
    [MethodImpl(Jit.Inline)]
    private static (T First, T Second) Zip<T>(T even, T odd)
        where T : unmanaged, ILanes<T>
    {
        if (Avx512F.IsSupported && T.Count == 8)
        {
            (Vector512<double> a, Vector512<double> b) = (Unsafe.BitCast<T, Vector512<double>>(even), Unsafe.BitCast<T, Vector512<double>>(odd));
            return (Unsafe.BitCast<Vector512<double>, T>(Avx512F.PermuteVar8x64x2(a, Vector512.Create(0, 8, 1, 9, 2, 10, 3, 11L), b)),
                Unsafe.BitCast<Vector512<double>, T>(Avx512F.PermuteVar8x64x2(a, Vector512.Create(4, 12, 5, 13, 6, 14, 7, 15L), b)));
        }

        if (Avx.IsSupported && T.Count == 4)
        {
            (Vector256<double> a, Vector256<double> b) = (Unsafe.BitCast<T, Vector256<double>>(even), Unsafe.BitCast<T, Vector256<double>>(odd));
            (a, b) = (Avx.UnpackLow(a, b), Avx.UnpackHigh(a, b));
            return (Unsafe.BitCast<Vector256<double>, T>(Avx.Permute2x128(a, b, 0x20)), Unsafe.BitCast<Vector256<double>, T>(Avx.Permute2x128(a, b, 0x31)));
        }

        return ZipByLanes(even, odd);
    }

    private static (T First, T Second) ZipByLanes<T>(T even, T odd)
        where T : unmanaged, ILanes<T>
    {
        (T first, T second) = (default, default);
        for (int k = 0; k < 2 * T.Count; k++)
        {
            LaneSet.At(ref k < T.Count ? ref first : ref second, k % T.Count) = LaneSet.At(ref k % 2 == 0 ? ref even : ref odd, k / 2);
        }

        return (first, second);
    }

    [MethodImpl(Jit.Inline)]
    private static void Move<T>(ReadOnlySpan<double> all, int size, ReadOnlySpan<int> rows, ReadOnlySpan<T> batches, bool isGathering)
        where T : unmanaged, ILanes<T>
    {
        ref double start = ref MemoryMarshal.GetReference(all), lanes = ref Unsafe.As<T, double>(ref MemoryMarshal.GetReference(batches));
        if (!Avx.IsSupported || T.Count < 4)
        {
            for (int i = 0; i < size; i++)
            {
                for (int k = 0; k < rows.Length; k++)
                {
                    ref double cell = ref Unsafe.Add(ref start, (rows[k] * size) + i), lane = ref Unsafe.Add(ref Place<T>(ref lanes, k, size), i * T.Count);
                    (isGathering ? ref lane : ref cell) = isGathering ? cell : lane;
                }
            }

            return;
        }

        ref int row = ref MemoryMarshal.GetReference(rows);
        for (int k = 0; size > 0 && k < rows.Length; k += 4, row = ref Unsafe.Add(ref row, 4))
        {
            ref double a = ref Unsafe.Add(ref start, (uint)(row * size)), b = ref Unsafe.Add(ref start, (uint)(Unsafe.Add(ref row, 1) * size));
            ref double c = ref Unsafe.Add(ref start, (uint)(Unsafe.Add(ref row, 2) * size)), d = ref Unsafe.Add(ref start, (uint)(Unsafe.Add(ref row, 3) * size));
            ref double place = ref Place<T>(ref lanes, k, size);
            if (size % 2 != 0)
            {
                if (isGathering)
                {
                    Vector256.Create(a, b, c, d).StoreUnsafe(ref place);
                }
                else
                {
                    (a, b, c, d) = (place, Unsafe.Add(ref place, 1), Unsafe.Add(ref place, 2), Unsafe.Add(ref place, 3));
                }
            }

            for (nuint i = (uint)size & 1; i < (uint)size; i += 2)
            {
                ref double first = ref Unsafe.Add(ref place, i * (uint)T.Count), second = ref Unsafe.Add(ref first, T.Count);
                if (isGathering)
                {
                    Vector256<double> even = Vector256.Create(Vector128.LoadUnsafe(ref a, i), Vector128.LoadUnsafe(ref c, i));
                    Vector256<double> odd = Vector256.Create(Vector128.LoadUnsafe(ref b, i), Vector128.LoadUnsafe(ref d, i));
                    Avx.UnpackLow(even, odd).StoreUnsafe(ref first);
                    Avx.UnpackHigh(even, odd).StoreUnsafe(ref second);
                }
                else
                {
                    (Vector256<double> left, Vector256<double> right) = (Vector256.LoadUnsafe(ref first), Vector256.LoadUnsafe(ref second));
                    (Vector256<double> even, Vector256<double> odd) = (Avx.UnpackLow(left, right), Avx.UnpackHigh(left, right));
                    even.GetLower().StoreUnsafe(ref a, i);
                    odd.GetLower().StoreUnsafe(ref b, i);
                    even.GetUpper().StoreUnsafe(ref c, i);
                    odd.GetUpper().StoreUnsafe(ref d, i);
                }
            }
        }
    }

    // The first value of row k of the batches.
    [MethodImpl(Jit.Inline)]
    private static ref double Place<T>(ref double lanes, int k, int size)
        where T : unmanaged, ILanes<T> => ref Unsafe.Add(ref lanes, (uint)(((k & -T.Count) * size) + (k & (T.Count - 1))));
}
