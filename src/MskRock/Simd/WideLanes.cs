using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace MskRock.Simd;

/// <summary>Eight paths in a 512-bit register.</summary>
[method: MethodImpl(Jit.Inline)]
internal readonly struct WideLanes(Vector512<double> value) : IBitLanes<WideLanes>
{
    // Tells the range instruction to take the larger magnitude, and to clear its sign.
    private const byte LargerMagnitude = 0b1011;
    private readonly Vector512<double> value = value;

    public static int Count => Vector512<double>.Count;

    public Vector512<double> Value => value;

    /// <summary>On Skylake servers the runtime prefers 256 bits, yet eight lanes are faster there too.</summary>
    public static bool AreFaster => Vector512.IsHardwareAccelerated || Avx512F.IsSupported;

    [MethodImpl(Jit.Inline)]
    public static WideLanes Of(double value) => new(Vector512.Create(value));

    [MethodImpl(Jit.Inline)]
    public static WideLanes OfBits(ulong bits) => new(Vector512.Create(bits).AsDouble());

    [MethodImpl(Jit.Inline)]
    public static WideLanes Mask(int lanes) =>
        new(Vector512.GreaterThan(Vector512.Create((long)lanes) & Vector512.Create(1L, 2, 4, 8, 16, 32, 64, 128), default).AsDouble());

    [MethodImpl(Jit.Inline)]
    public static int Where(WideLanes mask) => (int)mask.value.ExtractMostSignificantBits();

    [MethodImpl(Jit.Inline)]
    public static WideLanes Select(WideLanes mask, WideLanes whenTrue, WideLanes whenFalse) =>
        new(Vector512.ConditionalSelect(mask.value, whenTrue.value, whenFalse.value));

    [MethodImpl(Jit.Inline)]
    public static WideLanes Abs(WideLanes value) => new(Vector512.Abs(value.value));

    [MethodImpl(Jit.Inline)]
    public static WideLanes Sqrt(WideLanes value) => new(Vector512.Sqrt(value.value));

    [MethodImpl(Jit.Inline)]
    public static WideLanes Max(WideLanes left, WideLanes right) => new(Vector512.MaxNative(left.value, right.value));

    [MethodImpl(Jit.Inline)]
    public static WideLanes MaxAbs(WideLanes size, WideLanes value) => new(MaxAbs(size.value, value.value));

    [MethodImpl(Jit.Inline)]
    public static Vector512<double> MaxAbs(Vector512<double> size, Vector512<double> value) =>
        Avx512DQ.IsSupported ? Avx512DQ.Range(size, value, LargerMagnitude) : Vector512.MaxNative(size, Vector512.Abs(value));

    [MethodImpl(Jit.Inline)]
    public static WideLanes Min(WideLanes left, WideLanes right) => new(Vector512.MinNative(left.value, right.value));

    [MethodImpl(Jit.Inline)]
    public static WideLanes AddBits(WideLanes left, WideLanes right) => new((left.value.AsUInt64() + right.value.AsUInt64()).AsDouble());

    [MethodImpl(Jit.Inline)]
    public static WideLanes MultiplyWords(WideLanes left, WideLanes right) => Avx512F.IsSupported
        ? new(Avx512F.Multiply(left.value.AsUInt32(), right.value.AsUInt32()).AsDouble())
        : new(((left.value << 32 >>> 32).AsUInt64() * (right.value << 32 >>> 32).AsUInt64()).AsDouble());

    [MethodImpl(Jit.Inline)]
    public static WideLanes Xor(WideLanes first, WideLanes second, WideLanes third) => Avx512F.IsSupported
        ? new(Avx512F.TernaryLogic(first.value, second.value, third.value, 0xF0 ^ 0xCC ^ 0xAA))
        : first ^ second ^ third;

    [MethodImpl(Jit.Inline)]
    public static WideLanes MaskedXor(WideLanes value, WideLanes mask, WideLanes other) => Avx512F.IsSupported
        ? new(Avx512F.TernaryLogic(value.value, mask.value, other.value, (0xF0 & 0xCC) ^ 0xAA))
        : (value & mask) ^ other;

    [MethodImpl(Jit.Inline)]
    public static WideLanes operator +(WideLanes left, WideLanes right) => new(left.value + right.value);

    [MethodImpl(Jit.Inline)]
    public static WideLanes operator -(WideLanes left, WideLanes right) => new(left.value - right.value);

    [MethodImpl(Jit.Inline)]
    public static WideLanes operator *(WideLanes left, WideLanes right) => new(left.value * right.value);

    [MethodImpl(Jit.Inline)]
    public static WideLanes operator /(WideLanes left, WideLanes right) => new(left.value / right.value);

    [MethodImpl(Jit.Inline)]
    public static WideLanes operator &(WideLanes left, WideLanes right) => new(left.value & right.value);

    [MethodImpl(Jit.Inline)]
    public static WideLanes operator |(WideLanes left, WideLanes right) => new(left.value | right.value);

    [MethodImpl(Jit.Inline)]
    public static WideLanes operator ^(WideLanes left, WideLanes right) => new(left.value ^ right.value);

    [MethodImpl(Jit.Inline)]
    public static WideLanes operator <(WideLanes left, WideLanes right) => new(Vector512.LessThan(left.value, right.value));

    [MethodImpl(Jit.Inline)]
    public static WideLanes operator >(WideLanes left, WideLanes right) => new(Vector512.GreaterThan(left.value, right.value));

    [MethodImpl(Jit.Inline)]
    public static WideLanes operator <=(WideLanes left, WideLanes right) => new(Vector512.LessThanOrEqual(left.value, right.value));

    [MethodImpl(Jit.Inline)]
    public static WideLanes operator >=(WideLanes left, WideLanes right) => new(Vector512.GreaterThanOrEqual(left.value, right.value));

    [MethodImpl(Jit.Inline)]
    public static WideLanes operator <<(WideLanes value, int count) => new(value.value << count);

    [MethodImpl(Jit.Inline)]
    public static WideLanes operator >>>(WideLanes value, int count) => new(value.value >>> count);
}
