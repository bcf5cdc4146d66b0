namespace MskRock.Noise;

/// <summary>
/// Turns 64 random bits into two independent normals: 40 bits for the radius, which reaches 7.5, and 24 for the angle.
/// It uses only correctly rounded operations and no fused ones, so every machine gets the same bits. The polynomials are
/// Chebyshev fits, good to 1e-11. Each phase is a short loop, so that the processor overlaps their long chains of operations.
/// </summary>
internal static class BoxMuller
{
    private const ulong One = 0x3FF0_0000_0000_0000, Fraction = 0x000F_FFFF_FFFF_FFFF, Sign = 0x8000_0000_0000_0000;
    private const double Root2 = 1.4142135623730951, Log2 = 0.6931471805599453, TwoTo52 = 4503599627370496;

    /// <summary>Writes −ln U, for U from the top 40 bits. The <paramref name="room"/> is scratch.</summary>
    [MethodImpl(Jit.Hot)]
    public static void SquaredRadii<T>(ReadOnlySpan<T> bits, Span<T> squares, Span<T> room)
        where T : unmanaged, IBitLanes<T>
    {
        squares = squares[..bits.Length];
        room = room[..bits.Length];
        for (int i = 0; i < bits.Length; i++)
        {
            T uniform = T.MaskedXor(bits[i] >>> 12, T.OfBits(Fraction - 0xFFF), T.OfBits(One | 0x800)) - T.Of(1);
            T exponent = T.Of(TwoTo52 + 1023) - ((uniform >>> 52) | T.Of(TwoTo52));
            T mantissa = T.MaskedXor(uniform, T.OfBits(Fraction), T.OfBits(One));
            squares[i] = (exponent * T.Of(Log2)) - T.Of(Log2 / 2);
            room[i] = (mantissa - T.Of(Root2)) / (mantissa + T.Of(Root2));
        }

        for (int i = 0; i < bits.Length; i++)
        {
            // ln(mantissa / √2) = 2·atanh(s)
            T s = room[i], z = s * s, z2 = z * z;
            T series = T.Of(1.9999999999999472) + (T.Of(0.6666666667957926) * z)
                + (z2 * (T.Of(0.3999999489183238) + (T.Of(0.28572166145875727) * z)
                + (z2 * (T.Of(0.2217424991007749) + (T.Of(0.19608095639753054) * z)))));
            squares[i] -= s * series;
        }
    }

    /// <summary>
    /// Writes the two normals of each, <paramref name="stride"/> apart, and of the second ones only as many as
    /// <paramref name="withSecond"/>. With a stride of one, those may replace the squared radii.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static void Normals<T>(
        ReadOnlySpan<T> bits, ReadOnlySpan<T> squares, ReadOnlySpan<T> deviations,
        Span<T> firsts, Span<T> seconds, int stride, int withSecond)
        where T : unmanaged, IBitLanes<T>
    {
        squares = squares[..bits.Length];
        deviations = deviations[..bits.Length];
        for (int i = 0; i < bits.Length; i++)
        {
            T radius = T.Sqrt(squares[i]) * deviations[i];
            (T first, T second) = Direction(bits[i]);
            firsts[i * stride] = radius * first;
            if (i < withSecond)
            {
                seconds[i * stride] = radius * second;
            }
        }
    }

    // √2·cos θ and √2·sin θ, for θ from the low 24 bits.
    [MethodImpl(Jit.Inline)]
    private static (T First, T Second) Direction<T>(T bits)
        where T : unmanaged, IBitLanes<T>
    {
        // Within the first quadrant θ = π/4 + φ, with φ = u·π/2. Bits 22 and 23 choose the quadrant.
        T u = T.MaskedXor(bits << 30, T.OfBits(Fraction), T.OfBits(One | (1UL << 29))) - T.Of(1.5);
        T z = u * u, z2 = z * z;
        T sine = u * (T.Of(1.5707963267881) + (T.Of(-0.6459640961467954) * z)
            + (z2 * (T.Of(0.07969258272563062) + (T.Of(-0.004681266256726245) * z) + (T.Of(0.00015820630355647733) * z2))));
        T cosine = T.Of(0.9999999999999444) + (T.Of(-1.2337005501201592) * z)
            + (z2 * (T.Of(0.25366950715370434) + (T.Of(-0.020863468002244645) * z)
            + (z2 * (T.Of(0.0009191617369539572) + (T.Of(-2.4850963357813638e-05) * z)))));
        return (T.MaskedXor(bits << 41, T.OfBits(Sign), cosine - sine), T.MaskedXor(bits << 40, T.OfBits(Sign), cosine + sine));
    }
}
