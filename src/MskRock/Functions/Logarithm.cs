using static MskRock.Functions.LaneOperations;

namespace MskRock.Functions;

/// <summary>ln x = k ln 2 + ln(1 + f), where √½ ≤ 1 + f &lt; √2. The last term is 2 atanh s, where s = f / (2 + f).</summary>
internal static class Logarithm
{
    private const ulong One = 0x3FF0_0000_0000_0000, RootOfHalf = 0x3FE6_A09E_667F_3BCD, Fraction = 0x000F_FFFF_FFFF_FFFF;
    private const double SmallestNormal = 2.2250738585072014e-308, TwoTo52 = 4503599627370496;

    [MethodImpl(Jit.Inline)]
    public static T Covers<T>(T x) where T : unmanaged, IBitLanes<T> => (x >= T.Of(SmallestNormal)) & (x <= T.Of(double.MaxValue));

    /// <summary>Returns 1 + f, and gives k.</summary>
    [MethodImpl(Jit.Inline)]
    public static T Split<T>(T x, out T k) where T : unmanaged, IBitLanes<T>
    {
        // A mantissa of √2 or more carries into the exponent.
        T carried = T.AddBits(x, T.OfBits(One - RootOfHalf));
        k = ((carried >>> 52) | T.Of(TwoTo52)) - T.Of(TwoTo52 + 1023);
        return T.AddBits(carried & T.OfBits(Fraction), T.OfBits(RootOfHalf));
    }

    /// <summary>ln(1 + f). As 2s = f − s·f, the exact f leads, and the division's rounding touches only what corrects it.</summary>
    [MethodImpl(Jit.Inline)]
    public static T OfMantissa<T>(T mantissa) where T : unmanaged, IBitLanes<T>
    {
        T f = mantissa - T.Of(1), s = f / (mantissa + T.Of(1)), z = s * s;
        return f + Fma(s * z, Series(z), Negate(s) * f);
    }

    /// <summary>(2 atanh s − 2s) / s³, to 3e-18 for z = s² ≤ 0.02944.</summary>
    [MethodImpl(Jit.Inline)]
    public static T Series<T>(T z) where T : unmanaged, IBitLanes<T>
    {
        T z2 = z * z;
        T low = Fma(z2, Line(z, 0.28571428570803253, 0.22222222391794727), Line(z, 0.6666666666666666, 0.4000000000000088));
        T high = Fma(z2, Line(z, 0.13268760562036724, 0.1308675766695207), Line(z, 0.18181795631498243, 0.15386240172447838));
        return Fma(z2 * z2, high, low);
    }
}

internal readonly struct Log : IFunction
{
    [MethodImpl(Jit.Inline)]
    public static T Covers<T>(T x) where T : unmanaged, IBitLanes<T> => Logarithm.Covers(x);

    [MethodImpl(Jit.Inline)]
    public static T Of<T>(T x) where T : unmanaged, IBitLanes<T>
    {
        T rest = Logarithm.OfMantissa(Logarithm.Split(x, out T k));
        return Fma(k, T.Of(Exponential.Ln2High), Fma(k, T.Of(Exponential.Ln2Low), rest));
    }

    public static double OfLibrary(double x) => double.Log(x);
}

internal readonly struct Log2 : IFunction
{
    [MethodImpl(Jit.Inline)]
    public static T Covers<T>(T x) where T : unmanaged, IBitLanes<T> => Logarithm.Covers(x);

    [MethodImpl(Jit.Inline)]
    public static T Of<T>(T x) where T : unmanaged, IBitLanes<T>
    {
        T rest = Logarithm.OfMantissa(Logarithm.Split(x, out T k));
        return Fma(rest, T.Of(Exponential.PerLn2), k);
    }

    public static double OfLibrary(double x) => double.Log2(x);
}

internal readonly struct Log10 : IFunction
{
    [MethodImpl(Jit.Inline)]
    public static T Covers<T>(T x) where T : unmanaged, IBitLanes<T> => Logarithm.Covers(x);

    [MethodImpl(Jit.Inline)]
    public static T Of<T>(T x) where T : unmanaged, IBitLanes<T>
    {
        // log₁₀ 2 in two parts, of which the first has 42 bits.
        const double High = 0.30102999566395283, Low = 2.8363394551044964e-14, PerLn10 = 0.4342944819032518;
        T rest = Logarithm.OfMantissa(Logarithm.Split(x, out T k));
        return Fma(k, T.Of(High), Fma(rest, T.Of(PerLn10), k * T.Of(Low)));
    }

    public static double OfLibrary(double x) => double.Log10(x);
}
