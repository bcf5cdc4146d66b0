namespace MskRock.Simd;

/// <summary>Twice the paths of <see cref="VectorLanes"/>, in two registers.</summary>
[method: MethodImpl(Jit.Inline)]
internal readonly struct VectorPair(Vector<double> low, Vector<double> high) : ILanes<VectorPair>
{
    private readonly Vector<double> low = low, high = high;

    public static int Count => 2 * Vector<double>.Count;

    [MethodImpl(Jit.Inline)]
    public static VectorPair Of(double value) => new(Vector.Create(value), Vector.Create(value));

    [MethodImpl(Jit.Inline)]
    public static VectorPair Mask(int lanes) => new(VectorLanes.Mask(lanes).Value, VectorLanes.Mask(lanes >> VectorLanes.Count).Value);

    [MethodImpl(Jit.Inline)]
    public static int Where(VectorPair mask) => VectorLanes.Where(new(mask.low)) | (VectorLanes.Where(new(mask.high)) << VectorLanes.Count);

    [MethodImpl(Jit.Inline)]
    public static VectorPair Select(VectorPair mask, VectorPair whenTrue, VectorPair whenFalse) => new(
        Vector.ConditionalSelect(mask.low, whenTrue.low, whenFalse.low),
        Vector.ConditionalSelect(mask.high, whenTrue.high, whenFalse.high));

    [MethodImpl(Jit.Inline)]
    public static VectorPair Abs(VectorPair value) => new(Vector.Abs(value.low), Vector.Abs(value.high));

    [MethodImpl(Jit.Inline)]
    public static VectorPair Sqrt(VectorPair value) => new(Vector.SquareRoot(value.low), Vector.SquareRoot(value.high));

    [MethodImpl(Jit.Inline)]
    public static VectorPair Max(VectorPair left, VectorPair right) =>
        new(Vector.MaxNative(left.low, right.low), Vector.MaxNative(left.high, right.high));

    [MethodImpl(Jit.Inline)]
    public static VectorPair MaxAbs(VectorPair size, VectorPair value) =>
        new(Vector.MaxNative(size.low, Vector.Abs(value.low)), Vector.MaxNative(size.high, Vector.Abs(value.high)));

    [MethodImpl(Jit.Inline)]
    public static VectorPair Min(VectorPair left, VectorPair right) =>
        new(Vector.MinNative(left.low, right.low), Vector.MinNative(left.high, right.high));

    [MethodImpl(Jit.Inline)]
    public static VectorPair operator +(VectorPair left, VectorPair right) => new(left.low + right.low, left.high + right.high);

    [MethodImpl(Jit.Inline)]
    public static VectorPair operator -(VectorPair left, VectorPair right) => new(left.low - right.low, left.high - right.high);

    [MethodImpl(Jit.Inline)]
    public static VectorPair operator *(VectorPair left, VectorPair right) => new(left.low * right.low, left.high * right.high);

    [MethodImpl(Jit.Inline)]
    public static VectorPair operator /(VectorPair left, VectorPair right) => new(left.low / right.low, left.high / right.high);

    [MethodImpl(Jit.Inline)]
    public static VectorPair operator &(VectorPair left, VectorPair right) => new(left.low & right.low, left.high & right.high);

    [MethodImpl(Jit.Inline)]
    public static VectorPair operator |(VectorPair left, VectorPair right) => new(left.low | right.low, left.high | right.high);

    [MethodImpl(Jit.Inline)]
    public static VectorPair operator <(VectorPair left, VectorPair right) =>
        new(Vector.LessThan<double>(left.low, right.low), Vector.LessThan<double>(left.high, right.high));

    [MethodImpl(Jit.Inline)]
    public static VectorPair operator >(VectorPair left, VectorPair right) =>
        new(Vector.GreaterThan<double>(left.low, right.low), Vector.GreaterThan<double>(left.high, right.high));

    [MethodImpl(Jit.Inline)]
    public static VectorPair operator <=(VectorPair left, VectorPair right) =>
        new(Vector.LessThanOrEqual<double>(left.low, right.low), Vector.LessThanOrEqual<double>(left.high, right.high));

    [MethodImpl(Jit.Inline)]
    public static VectorPair operator >=(VectorPair left, VectorPair right) =>
        new(Vector.GreaterThanOrEqual<double>(left.low, right.low), Vector.GreaterThanOrEqual<double>(left.high, right.high));
}
