namespace MskRock.Simd;

/// <summary>
/// One double for each sample path of a batch. The drivers are written once over this, and every operation gives the same
/// bits at every width. A comparison gives all ones in the lanes where it holds; a set of lanes is an int with a bit for each.
/// </summary>
internal interface ILanes<T>
    where T : unmanaged, ILanes<T>
{
    static abstract int Count { get; }

    static abstract T Of(double value);

    static abstract T Mask(int lanes);

    static abstract int Where(T mask);

    static abstract T Select(T mask, T whenTrue, T whenFalse);

    static abstract T Abs(T value);

    static abstract T Sqrt(T value);

    /// <summary>The result for a NaN is unspecified.</summary>
    static abstract T Max(T left, T right);

    /// <summary>The result for a NaN is unspecified.</summary>
    static abstract T Min(T left, T right);

    /// <summary>The larger of a size and a value's magnitude. The result for a NaN is unspecified.</summary>
    static abstract T MaxAbs(T size, T value);

    static abstract T operator +(T left, T right);

    static abstract T operator -(T left, T right);

    static abstract T operator *(T left, T right);

    static abstract T operator /(T left, T right);

    static abstract T operator &(T left, T right);

    static abstract T operator |(T left, T right);

    static abstract T operator <(T left, T right);

    static abstract T operator >(T left, T right);

    static abstract T operator <=(T left, T right);

    static abstract T operator >=(T left, T right);
}

/// <summary>The same lanes seen as 64-bit integers, for the random numbers.</summary>
internal interface IBitLanes<T> : ILanes<T>
    where T : unmanaged, IBitLanes<T>
{
    static abstract T OfBits(ulong bits);

    static abstract T AddBits(T left, T right);

    /// <summary>The full products of the lanes' low 32 bits.</summary>
    static abstract T MultiplyWords(T left, T right);

    /// <summary>One instruction with AVX-512, which the JIT does not find by itself.</summary>
    static abstract T Xor(T first, T second, T third);

    /// <summary>(value &amp; mask) ^ other, which is one instruction too.</summary>
    static abstract T MaskedXor(T value, T mask, T other);

    static abstract T operator ^(T left, T right);

    static abstract T operator <<(T value, int count);

    static abstract T operator >>>(T value, int count);
}
