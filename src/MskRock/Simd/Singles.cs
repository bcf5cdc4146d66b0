using System.Runtime.Intrinsics;

namespace MskRock.Simd;

/// <summary>The register of some lanes, seen as twice as many floats. Every operation is correctly rounded.</summary>
internal static class Singles<T>
    where T : unmanaged, IBitLanes<T>
{
    [MethodImpl(Jit.Inline)]
    public static T Of(float value) => OfBits(BitConverter.SingleToUInt32Bits(value));

    [MethodImpl(Jit.Inline)]
    public static T OfBits(uint bits) => T.OfBits(bits | ((ulong)bits << 32));

    [MethodImpl(Jit.Inline)]
    public static T Add(T a, T b) => typeof(T) == typeof(WideLanes) ? Of(Wide(a) + Wide(b)) : Of(Usual(a) + Usual(b));

    [MethodImpl(Jit.Inline)]
    public static T Subtract(T a, T b) => typeof(T) == typeof(WideLanes) ? Of(Wide(a) - Wide(b)) : Of(Usual(a) - Usual(b));

    [MethodImpl(Jit.Inline)]
    public static T Multiply(T a, T b) => typeof(T) == typeof(WideLanes) ? Of(Wide(a) * Wide(b)) : Of(Usual(a) * Usual(b));

    [MethodImpl(Jit.Inline)]
    public static T Divide(T a, T b) => typeof(T) == typeof(WideLanes) ? Of(Wide(a) / Wide(b)) : Of(Usual(a) / Usual(b));

    [MethodImpl(Jit.Inline)]
    public static T Sqrt(T a) => typeof(T) == typeof(WideLanes) ? Of(Vector512.Sqrt(Wide(a))) : Of(Vector.SquareRoot(Usual(a)));

    /// <summary>a·b + c, rounded once on every processor.</summary>
    [MethodImpl(Jit.Inline)]
    public static T Fma(T a, T b, T c) =>
        typeof(T) == typeof(WideLanes) ? Of(Vector512.FusedMultiplyAdd(Wide(a), Wide(b), Wide(c))) : Of(Vector.FusedMultiplyAdd(Usual(a), Usual(b), Usual(c)));

    /// <summary>The floats nearest to signed integers.</summary>
    [MethodImpl(Jit.Inline)]
    public static T OfIntegers(T a) =>
        typeof(T) == typeof(WideLanes) ? Of(Vector512.ConvertToSingle(Wide(a).AsInt32())) : Of(Vector.ConvertToSingle(Vector.AsVectorInt32(Usual(a))));

    /// <summary>The low 32 bits of each lane of one, and then of the other.</summary>
    [MethodImpl(Jit.Inline)]
    public static T OfWords(T first, T second) => typeof(T) == typeof(WideLanes)
        ? Of(Vector512.Narrow(Wide(first).AsUInt64(), Wide(second).AsUInt64()).AsSingle())
        : Of(Vector.AsVectorSingle(Vector.Narrow(Vector.AsVectorUInt64(Usual(first)), Vector.AsVectorUInt64(Usual(second)))));

    /// <summary>The first half of the floats, as doubles.</summary>
    [MethodImpl(Jit.Inline)]
    public static T Lower(T a) =>
        typeof(T) == typeof(WideLanes) ? Unsafe.BitCast<Vector512<double>, T>(Vector512.WidenLower(Wide(a))) : Unsafe.BitCast<Vector<double>, T>(Vector.WidenLower(Usual(a)));

    [MethodImpl(Jit.Inline)]
    public static T Upper(T a) =>
        typeof(T) == typeof(WideLanes) ? Unsafe.BitCast<Vector512<double>, T>(Vector512.WidenUpper(Wide(a))) : Unsafe.BitCast<Vector<double>, T>(Vector.WidenUpper(Usual(a)));

    [MethodImpl(Jit.Inline)]
    private static Vector512<float> Wide(T a) => Unsafe.BitCast<T, Vector512<float>>(a);

    [MethodImpl(Jit.Inline)]
    private static Vector<float> Usual(T a) => Unsafe.BitCast<T, Vector<float>>(a);

    [MethodImpl(Jit.Inline)]
    private static T Of(Vector512<float> a) => Unsafe.BitCast<Vector512<float>, T>(a);

    [MethodImpl(Jit.Inline)]
    private static T Of(Vector<float> a) => Unsafe.BitCast<Vector<float>, T>(a);
}
