using static MskRock.Functions.LaneOperations;

namespace MskRock.Functions;

/// <summary>|x| = n·π/2 + r, where n is whole and |r| ≤ π/4.</summary>
internal static class Trigonometric
{
    // π/2 in four parts. The first three have 33 bits, so their products with an n below 2²⁰ are exact.
    private const double First = 1.5707963267341256, Second = 6.077100506303966e-11, Third = 2.0222662487111665e-21;
    private const double Fourth = 8.4784276603689e-32, Largest = 1.6e6;

    [MethodImpl(Jit.Inline)]
    public static T Covers<T>(T x) where T : unmanaged, IBitLanes<T> => T.Abs(x) <= T.Of(Largest);

    /// <summary>Gives sin r and cos r, and returns n in the lowest bits.</summary>
    [MethodImpl(Jit.Inline)]
    public static T Split<T>(T x, out T sine, out T cosine) where T : unmanaged, IBitLanes<T>
    {
        T size = T.Abs(x), quarters = Line(size, Rounder, 2 / Math.PI), n = quarters - T.Of(Rounder);
        T r = Fma(n, T.Of(-Fourth), Fma(n, T.Of(-Third), Fma(n, T.Of(-Second), Fma(n, T.Of(-First), size))));
        T z = r * r, z2 = z * z;

        // (sin r − r) / r³ to 3e-17, and (cos r − 1 + z/2) / z² to 2e-18, for z ≤ 0.617.
        T odd = Fma(z2, Line(z, -2.5051131372218632e-08, 1.5918095236696272e-10), Line(z, -0.000198412698367542, 2.7557316100283695e-06));
        T even = Fma(z2, Line(z, 2.087614597263508e-09, -1.1382611119025631e-11), Line(z, 2.480158729876295e-05, -2.755731727031051e-07));
        sine = Fma(r * z, Fma(z2, odd, Line(z, -0.16666666666666666, 0.008333333333330946)), r);
        cosine = Fma(z2, Fma(z2, even, Line(z, 0.041666666666666664, -0.0013888888888887395)), Line(z, 1, -0.5));
        return quarters;
    }

    /// <summary>sin(n·π/2 + r).</summary>
    [MethodImpl(Jit.Inline)]
    public static T Turn<T>(T quarters, T sine, T cosine) where T : unmanaged, IBitLanes<T> =>
        T.Select(IsEven(quarters), sine, cosine) ^ SignOf(quarters << 62);

    /// <summary>The lowest bit of n becomes the sign of a 1.</summary>
    [MethodImpl(Jit.Inline)]
    public static T IsEven<T>(T quarters) where T : unmanaged, IBitLanes<T> => ((quarters << 63) | T.Of(1)) > default(T);
}

internal readonly struct Sin : IFunction
{
    [MethodImpl(Jit.Inline)]
    public static T Covers<T>(T x) where T : unmanaged, IBitLanes<T> => Trigonometric.Covers(x);

    [MethodImpl(Jit.Inline)]
    public static T Of<T>(T x) where T : unmanaged, IBitLanes<T>
    {
        T quarters = Trigonometric.Split(x, out T sine, out T cosine);
        return Trigonometric.Turn(quarters, sine, cosine) ^ SignOf(x);
    }

    public static double OfLibrary(double x) => double.Sin(x);
}

internal readonly struct Cos : IFunction
{
    [MethodImpl(Jit.Inline)]
    public static T Covers<T>(T x) where T : unmanaged, IBitLanes<T> => Trigonometric.Covers(x);

    [MethodImpl(Jit.Inline)]
    public static T Of<T>(T x) where T : unmanaged, IBitLanes<T>
    {
        T quarters = Trigonometric.Split(x, out T sine, out T cosine);
        return Trigonometric.Turn(quarters + T.Of(1), sine, cosine);
    }

    public static double OfLibrary(double x) => double.Cos(x);
}

internal readonly struct Tan : IFunction
{
    [MethodImpl(Jit.Inline)]
    public static T Covers<T>(T x) where T : unmanaged, IBitLanes<T> => Trigonometric.Covers(x);

    [MethodImpl(Jit.Inline)]
    public static T Of<T>(T x) where T : unmanaged, IBitLanes<T>
    {
        T isEven = Trigonometric.IsEven(Trigonometric.Split(x, out T sine, out T cosine));
        return (T.Select(isEven, sine, Negate(cosine)) / T.Select(isEven, cosine, sine)) ^ SignOf(x);
    }

    public static double OfLibrary(double x) => double.Tan(x);
}
