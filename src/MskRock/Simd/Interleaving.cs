using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace MskRock.Simd;

internal static class Interleaving
{
    /// <summary>Scales four vectors, and lists their first lanes, then their second ones, and so on.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Four<T>(ReadOnlySpan<T> vectors, T scale, Span<T> listed)
        where T : unmanaged, ILanes<T>
    {
        (T a, T b, T c, T d) = (vectors[0] * scale, vectors[1] * scale, vectors[2] * scale, vectors[3] * scale);
        if (typeof(T) == typeof(WideLanes) && Avx512F.IsSupported)
        {
            ((T lowAc, T highAc), (T lowBd, T highBd)) = (Zip(a, c), Zip(b, d));
            ((listed[0], listed[1]), (listed[2], listed[3])) = (Zip(lowAc, lowBd), Zip(highAc, highBd));
            return;
        }

        Span<double> items = MemoryMarshal.Cast<T, double>(listed);
        for (int lane = 0; lane < T.Count; lane++)
        {
            (items[4 * lane], items[(4 * lane) + 1]) = (LaneSet.At(ref a, lane), LaneSet.At(ref b, lane));
            (items[(4 * lane) + 2], items[(4 * lane) + 3]) = (LaneSet.At(ref c, lane), LaneSet.At(ref d, lane));
        }
    }

    [MethodImpl(Jit.Inline)]
    private static (T Low, T High) Zip<T>(T left, T right)
        where T : unmanaged
    {
        (Vector512<double> a, Vector512<double> b) = (Unsafe.BitCast<T, Vector512<double>>(left), Unsafe.BitCast<T, Vector512<double>>(right));
        return (Unsafe.BitCast<Vector512<double>, T>(Avx512F.PermuteVar8x64x2(a, Vector512.Create(0L, 8, 1, 9, 2, 10, 3, 11), b)),
            Unsafe.BitCast<Vector512<double>, T>(Avx512F.PermuteVar8x64x2(a, Vector512.Create(4L, 12, 5, 13, 6, 14, 7, 15), b)));
    }
}
