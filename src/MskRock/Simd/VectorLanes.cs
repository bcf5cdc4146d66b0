using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace MskRock.Simd;

/// <summary>As many paths as <see cref="Vector{T}"/> holds: four with AVX2, two on Arm.</summary>
[method: MethodImpl(Jit.Inline)]
internal readonly struct VectorLanes(Vector<double> value) : IBitLanes<VectorLanes>
{
    private readonly Vector<double> value = value;

    public static int Count => Vector<double>.Count;

    public Vector<double> Value => value;

    private static ReadOnlySpan<long> LaneBits => [1, 2, 4, 8, 16, 32, 64, 128];

    [MethodImpl(Jit.Inline)]
    public static VectorLanes Of(double value) => new(Vector.Create(value));

    [MethodImpl(Jit.Inline)]
    public static VectorLanes OfBits(ulong bits) => new(Vector.AsVectorDouble(Vector.Create(bits)));

    [MethodImpl(Jit.Inline)]
    public static VectorLanes Mask(int lanes) =>
        new(Vector.AsVectorDouble(Vector.GreaterThan(Vector.Create((long)lanes) & Vector.Create<long>(LaneBits), default)));

    [MethodImpl(Jit.Inline)]
    public static int Where(VectorLanes mask) => (int)(Count switch
    {
        2 => mask.value.AsVector128().ExtractMostSignificantBits(),
        4 => mask.value.AsVector256().ExtractMostSignificantBits(),
        _ => mask.value.AsVector512().ExtractMostSignificantBits(),
    });

    [MethodImpl(Jit.Inline)]
    public static VectorLanes Select(VectorLanes mask, VectorLanes whenTrue, VectorLanes whenFalse) =>
        new(Vector.ConditionalSelect(mask.value, whenTrue.value, whenFalse.value));

    [MethodImpl(Jit.Inline)]
    public static VectorLanes Abs(VectorLanes value) => new(Vector.Abs(value.value));

    [MethodImpl(Jit.Inline)]
    public static VectorLanes Sqrt(VectorLanes value) => new(Vector.SquareRoot(value.value));

    [MethodImpl(Jit.Inline)]
    public static VectorLanes Max(VectorLanes left, VectorLanes right) => new(Vector.MaxNative(left.value, right.value));

    [MethodImpl(Jit.Inline)]
    public static VectorLanes MaxAbs(VectorLanes size, VectorLanes value) => Max(size, Abs(value));

    [MethodImpl(Jit.Inline)]
    public static VectorLanes Min(VectorLanes left, VectorLanes right) => new(Vector.MinNative(left.value, right.value));

    [MethodImpl(Jit.Inline)]
    public static VectorLanes AddBits(VectorLanes left, VectorLanes right) =>
        new(Vector.AsVectorDouble(Vector.AsVectorUInt64(left.value) + Vector.AsVectorUInt64(right.value)));

    [MethodImpl(Jit.Inline)]
    public static VectorLanes MultiplyWords(VectorLanes left, VectorLanes right)
    {
        if (Avx2.IsSupported && Count == 4)
        {
            return new(Avx2.Multiply(left.value.AsVector256().AsUInt32(), right.value.AsVector256().AsUInt32()).AsDouble().AsVector());
        }

        Vector<ulong> low = Vector.Create((ulong)uint.MaxValue);
        return new(Vector.AsVectorDouble((Vector.AsVectorUInt64(left.value) & low) * (Vector.AsVectorUInt64(right.value) & low)));
    }

    [MethodImpl(Jit.Inline)]
    public static VectorLanes Xor(VectorLanes first, VectorLanes second, VectorLanes third) => first ^ second ^ third;

    [MethodImpl(Jit.Inline)]
    public static VectorLanes MaskedXor(VectorLanes value, VectorLanes mask, VectorLanes other) => (value & mask) ^ other;

    [MethodImpl(Jit.Inline)]
    public static VectorLanes operator +(VectorLanes left, VectorLanes right) => new(left.value + right.value);

    [MethodImpl(Jit.Inline)]
    public static VectorLanes operator -(VectorLanes left, VectorLanes right) => new(left.value - right.value);

    [MethodImpl(Jit.Inline)]
    public static VectorLanes operator *(VectorLanes left, VectorLanes right) => new(left.value * right.value);

    [MethodImpl(Jit.Inline)]
    public static VectorLanes operator /(VectorLanes left, VectorLanes right) => new(left.value / right.value);

    [MethodImpl(Jit.Inline)]
    public static VectorLanes operator &(VectorLanes left, VectorLanes right) => new(left.value & right.value);

    [MethodImpl(Jit.Inline)]
    public static VectorLanes operator |(VectorLanes left, VectorLanes right) => new(left.value | right.value);

    [MethodImpl(Jit.Inline)]
    public static VectorLanes operator ^(VectorLanes left, VectorLanes right) => new(left.value ^ right.value);

    [MethodImpl(Jit.Inline)]
    public static VectorLanes operator <(VectorLanes left, VectorLanes right) => new(Vector.LessThan<double>(left.value, right.value));

    [MethodImpl(Jit.Inline)]
    public static VectorLanes operator >(VectorLanes left, VectorLanes right) => new(Vector.GreaterThan<double>(left.value, right.value));

    [MethodImpl(Jit.Inline)]
    public static VectorLanes operator <=(VectorLanes left, VectorLanes right) => new(Vector.LessThanOrEqual<double>(left.value, right.value));

    [MethodImpl(Jit.Inline)]
    public static VectorLanes operator >=(VectorLanes left, VectorLanes right) => new(Vector.GreaterThanOrEqual<double>(left.value, right.value));

    [MethodImpl(Jit.Inline)]
    public static VectorLanes operator <<(VectorLanes value, int count) => new(value.value << count);

    [MethodImpl(Jit.Inline)]
    public static VectorLanes operator >>>(VectorLanes value, int count) => new(value.value >>> count);
}
