namespace MskRock.Noise;

/// <summary>
/// Turns a Philox block into four normals of single precision, which are in place of its words. A and B give two radii, and C and D
/// their angles. An angle takes 24 bits and leaves 8 to its radius, which so reaches 7.4. Every machine gets the same bits.
/// </summary>
internal static class SingleBoxMuller<T>
    where T : unmanaged, IBitLanes<T>
{
    private const uint One = 0x3F80_0000, RootOfHalf = 0x3F35_04F3, Fraction = 0x007F_FFFF, Sign = 0x8000_0000, TwoTo15 = 0x4700_0000;
    private const float Log2 = 0.6931472f, TwoTo23 = 1 << 23;

    /// <summary>Each phase is a short loop, so that the processor overlaps their long chains of operations.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Transform(Span<Philox.Block<T>> blocks)
    {
        Uniforms(blocks);
        Radii(blocks);
        Normals(blocks);
    }

    // Writes U = 2^(−e)·m with m between √½ and √2. It leaves e·2²³ in A, (m − 1)/(m + 1) in B, and the angles' bits in C.
    [MethodImpl(Jit.Hot)]
    private static void Uniforms(Span<Philox.Block<T>> blocks)
    {
        foreach (ref Philox.Block<T> block in blocks)
        {
            T angles = Singles<T>.OfWords(block.C, block.D), whole = Singles<T>.OfIntegers(Singles<T>.OfWords(block.A, block.B));
            T part = Singles<T>.Subtract(T.MaskedXor(angles, Bits(0xFF), Bits(TwoTo15)), Of(32768 - (1f / 512)));
            T shifted = T.AddBits(Singles<T>.Add(whole, part) & Bits(~Sign), Bits(One - RootOfHalf));
            T mantissa = T.AddBits(shifted & Bits(Fraction), Bits(RootOfHalf));
            block.A = Singles<T>.Subtract(Of((127 + 31) * TwoTo23), Singles<T>.OfIntegers(shifted & Bits(~Fraction)));
            block.B = Singles<T>.Divide(Singles<T>.Subtract(mantissa, Of(1)), Singles<T>.Add(mantissa, Of(1)));
            block.C = angles;
        }
    }

    // Leaves √(−ln U) in A, from ln m = 2·atanh(B).
    [MethodImpl(Jit.Hot)]
    private static void Radii(Span<Philox.Block<T>> blocks)
    {
        foreach (ref Philox.Block<T> block in blocks)
        {
            T s = block.B, z = Singles<T>.Multiply(s, s);
            T series = Singles<T>.Fma(Singles<T>.Fma(z, Of(-0.412949092f), Of(-0.666522667f)), z, Of(-2.00000024f));
            block.A = Singles<T>.Sqrt(Singles<T>.Fma(s, series, Singles<T>.Multiply(block.A, Of(Log2 / TwoTo23))));
        }
    }

    // Within the first quadrant θ = π/4 + u·π/2, and √2·cos θ and √2·sin θ are a difference and a sum. The top two bits choose the quadrant.
    [MethodImpl(Jit.Hot)]
    private static void Normals(Span<Philox.Block<T>> blocks)
    {
        foreach (ref Philox.Block<T> block in blocks)
        {
            T bits = block.C, u = Singles<T>.Subtract(T.MaskedXor(bits >>> 7, Bits(Fraction - 1), Bits(One | 1)), Of(1.5f)), z = Singles<T>.Multiply(u, u);
            T sine = Singles<T>.Multiply(u, Cubic(z, 1.57079632f, -0.645963478f, 0.0796802176f, -0.00460214921f));
            T cosine = Cubic(z, 1, -1.23369701f, 0.253598571f, -0.0204081584f), radius = block.A;
            T firsts = T.MaskedXor(bits << 1, Bits(Sign), Singles<T>.Multiply(radius, Singles<T>.Subtract(cosine, sine)));
            T seconds = T.MaskedXor(bits, Bits(Sign), Singles<T>.Multiply(radius, Singles<T>.Add(cosine, sine)));
            block.A = Singles<T>.Lower(firsts);
            block.B = Singles<T>.Upper(firsts);
            block.C = Singles<T>.Lower(seconds);
            block.D = Singles<T>.Upper(seconds);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static T Cubic(T z, float constant, float linear, float square, float cube) =>
        Singles<T>.Fma(Singles<T>.Fma(Singles<T>.Fma(z, Of(cube), Of(square)), z, Of(linear)), z, Of(constant));

    [MethodImpl(Jit.Inline)]
    private static T Of(float value) => Singles<T>.Of(value);

    [MethodImpl(Jit.Inline)]
    private static T Bits(uint bits) => Singles<T>.OfBits(bits);
}
