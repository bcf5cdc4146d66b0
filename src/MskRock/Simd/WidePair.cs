using System.Runtime.Intrinsics;

namespace MskRock.Simd;

/// <summary>Sixteen paths in two 512-bit registers. A generic pair would spend the drivers' budget for inlining twice as fast.</summary>
[method: MethodImpl(Jit.Inline)]
internal readonly struct WidePair(Vector512<double> low, Vector512<double> high) : ILanes<WidePair>
{
    private readonly Vector512<double> low = low, high = high;

    public static int Count => 2 * Vector512<double>.Count;

    [MethodImpl(Jit.Inline)]
    public static WidePair Of(double value) => new(Vector512.Create(value), Vector512.Create(value));

    [MethodImpl(Jit.Inline)]
    public static WidePair Mask(int lanes) => new(WideLanes.Mask(lanes).Value, WideLanes.Mask(lanes >> WideLanes.Count).Value);

    [MethodImpl(Jit.Inline)]
    public static int Where(WidePair mask) => WideLanes.Where(new(mask.low)) | (WideLanes.Where(new(mask.high)) << WideLanes.Count);

    [MethodImpl(Jit.Inline)]
    public static WidePair Select(WidePair mask, WidePair whenTrue, WidePair whenFalse) => new(
        Vector512.ConditionalSelect(mask.low, whenTrue.low, whenFalse.low),
        Vector512.ConditionalSelect(mask.high, whenTrue.high, whenFalse.high));

    [MethodImpl(Jit.Inline)]
    public static WidePair Abs(WidePair value) => new(Vector512.Abs(value.low), Vector512.Abs(value.high));

    [MethodImpl(Jit.Inline)]
    public static WidePair Sqrt(WidePair value) => new(Vector512.Sqrt(value.low), Vector512.Sqrt(value.high));

    [MethodImpl(Jit.Inline)]
    public static WidePair Max(WidePair left, WidePair right) =>
        new(Vector512.MaxNative(left.low, right.low), Vector512.MaxNative(left.high, right.high));

    [MethodImpl(Jit.Inline)]
    public static WidePair MaxAbs(WidePair size, WidePair value) =>
        new(WideLanes.MaxAbs(size.low, value.low), WideLanes.MaxAbs(size.high, value.high));

    [MethodImpl(Jit.Inline)]
    public static WidePair Min(WidePair left, WidePair right) =>
        new(Vector512.MinNative(left.low, right.low), Vector512.MinNative(left.high, right.high));

    [MethodImpl(Jit.Inline)]
    public static WidePair operator +(WidePair left, WidePair right) => new(left.low + right.low, left.high + right.high);

    [MethodImpl(Jit.Inline)]
    public static WidePair operator -(WidePair left, WidePair right) => new(left.low - right.low, left.high - right.high);

    [MethodImpl(Jit.Inline)]
    public static WidePair operator *(WidePair left, WidePair right) => new(left.low * right.low, left.high * right.high);

    [MethodImpl(Jit.Inline)]
    public static WidePair operator /(WidePair left, WidePair right) => new(left.low / right.low, left.high / right.high);

    [MethodImpl(Jit.Inline)]
    public static WidePair operator &(WidePair left, WidePair right) => new(left.low & right.low, left.high & right.high);

    [MethodImpl(Jit.Inline)]
    public static WidePair operator |(WidePair left, WidePair right) => new(left.low | right.low, left.high | right.high);

    [MethodImpl(Jit.Inline)]
    public static WidePair operator <(WidePair left, WidePair right) =>
        new(Vector512.LessThan(left.low, right.low), Vector512.LessThan(left.high, right.high));

    [MethodImpl(Jit.Inline)]
    public static WidePair operator >(WidePair left, WidePair right) =>
        new(Vector512.GreaterThan(left.low, right.low), Vector512.GreaterThan(left.high, right.high));

    [MethodImpl(Jit.Inline)]
    public static WidePair operator <=(WidePair left, WidePair right) =>
        new(Vector512.LessThanOrEqual(left.low, right.low), Vector512.LessThanOrEqual(left.high, right.high));

    [MethodImpl(Jit.Inline)]
    public static WidePair operator >=(WidePair left, WidePair right) =>
        new(Vector512.GreaterThanOrEqual(left.low, right.low), Vector512.GreaterThanOrEqual(left.high, right.high));
}
