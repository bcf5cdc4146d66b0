namespace MskRock.Simd;

/// <summary>A single path in a plain double.</summary>
[method: MethodImpl(Jit.Inline)]
internal readonly struct OneLane(double value) : ILanes<OneLane>
{
    private readonly double value = value;

    public static int Count => 1;

    private long Bits => BitConverter.DoubleToInt64Bits(value);

    [MethodImpl(Jit.Inline)]
    public static OneLane Of(double value) => new(value);

    [MethodImpl(Jit.Inline)]
    public static OneLane Mask(int lanes) => FromBits(-(long)(lanes & 1));

    [MethodImpl(Jit.Inline)]
    public static int Where(OneLane mask) => mask.Bits < 0 ? 1 : 0;

    [MethodImpl(Jit.Inline)]
    public static OneLane Select(OneLane mask, OneLane whenTrue, OneLane whenFalse) => mask.Bits < 0 ? whenTrue : whenFalse;

    [MethodImpl(Jit.Inline)]
    public static OneLane Abs(OneLane value) => new(Math.Abs(value.value));

    [MethodImpl(Jit.Inline)]
    public static OneLane Sqrt(OneLane value) => new(Math.Sqrt(value.value));

    [MethodImpl(Jit.Inline)]
    public static OneLane Max(OneLane left, OneLane right) => new(double.MaxNative(left.value, right.value));

    [MethodImpl(Jit.Inline)]
    public static OneLane MaxAbs(OneLane size, OneLane value) => Max(size, Abs(value));

    [MethodImpl(Jit.Inline)]
    public static OneLane Min(OneLane left, OneLane right) => new(double.MinNative(left.value, right.value));

    [MethodImpl(Jit.Inline)]
    public static explicit operator double(OneLane lane) => lane.value;

    [MethodImpl(Jit.Inline)]
    public static OneLane operator +(OneLane left, OneLane right) => new(left.value + right.value);

    [MethodImpl(Jit.Inline)]
    public static OneLane operator -(OneLane left, OneLane right) => new(left.value - right.value);

    [MethodImpl(Jit.Inline)]
    public static OneLane operator *(OneLane left, OneLane right) => new(left.value * right.value);

    [MethodImpl(Jit.Inline)]
    public static OneLane operator /(OneLane left, OneLane right) => new(left.value / right.value);

    [MethodImpl(Jit.Inline)]
    public static OneLane operator &(OneLane left, OneLane right) => FromBits(left.Bits & right.Bits);

    [MethodImpl(Jit.Inline)]
    public static OneLane operator |(OneLane left, OneLane right) => FromBits(left.Bits | right.Bits);

    [MethodImpl(Jit.Inline)]
    public static OneLane operator <(OneLane left, OneLane right) => Mask(left.value < right.value ? 1 : 0);

    [MethodImpl(Jit.Inline)]
    public static OneLane operator >(OneLane left, OneLane right) => Mask(left.value > right.value ? 1 : 0);

    [MethodImpl(Jit.Inline)]
    public static OneLane operator <=(OneLane left, OneLane right) => Mask(left.value <= right.value ? 1 : 0);

    [MethodImpl(Jit.Inline)]
    public static OneLane operator >=(OneLane left, OneLane right) => Mask(left.value >= right.value ? 1 : 0);

    [MethodImpl(Jit.Inline)]
    private static OneLane FromBits(long bits) => new(BitConverter.Int64BitsToDouble(bits));
}
