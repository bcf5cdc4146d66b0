using static MskRock.Functions.LaneOperations;

namespace MskRock.Functions;

/// <summary>eˣ = 2ⁿ·eʳ, where n is whole and |r| ≤ ½ ln 2.</summary>
internal static class Exponential
{
    /// <summary>Up to this magnitude of x, 2ⁿ and eˣ are normal numbers.</summary>
    public const double Largest = 708;

    /// <summary>ln 2 in two parts. The first has 42 bits, so its product with any n is exact.</summary>
    public const double Ln2High = 0.6931471805598903, Ln2Low = 5.497923018708371e-14;

    public const double Ln2 = Ln2High + Ln2Low, PerLn2 = 1.4426950408889634;

    /// <summary>Rounds n, and adds the bias that makes it the exponent field of 2ⁿ.</summary>
    public const double BiasedRounder = Rounder + 1023;

    [MethodImpl(Jit.Inline)]
    public static T Covers<T>(T x) where T : unmanaged, IBitLanes<T> => T.Abs(x) <= T.Of(Largest);

    /// <summary>Returns eʳ − 1, and gives 2ⁿ.</summary>
    [MethodImpl(Jit.Inline)]
    public static T Split<T>(T x, out T scale) where T : unmanaged, IBitLanes<T>
    {
        T biased = Line(x, BiasedRounder, PerLn2), n = biased - T.Of(BiasedRounder);
        T r = Fma(n, T.Of(-Ln2Low), Fma(n, T.Of(-Ln2High), x));
        scale = biased << 52;
        return Fma(r * r, Series(r), r);
    }

    /// <summary>eˣ − 1 for x ≥ 0, without cancellation.</summary>
    [MethodImpl(Jit.Inline)]
    public static T LessOne<T>(T x) where T : unmanaged, IBitLanes<T>
    {
        T rise = Split(x, out T scale);
        return Fma(scale, rise, scale - T.Of(1));
    }

    /// <summary>(eʳ − 1 − r) / r², to 2e-18 for |r| ≤ 0.3467.</summary>
    [MethodImpl(Jit.Inline)]
    public static T Series<T>(T r) where T : unmanaged, IBitLanes<T>
    {
        T r2 = r * r, r4 = r2 * r2;
        T low = Fma(r2, Line(r, 0.04166666666666667, 0.00833333333332612), Line(r, 0.5, 0.1666666666666667));
        T middle = Fma(r2, Line(r, 2.480158732558584e-05, 2.755725533255441e-06), Line(r, 0.0013888888888883737, 0.00019841269874873975));
        T high = Fma(r2, T.Of(2.0914707069612355e-09), Line(r, 2.7557273594799413e-07, 2.510524515390137e-08));
        return Fma(r4, Fma(r4, high, middle), low);
    }
}

internal readonly struct Exp : IFunction
{
    [MethodImpl(Jit.Inline)]
    public static T Covers<T>(T x) where T : unmanaged, IBitLanes<T> => Exponential.Covers(x);

    [MethodImpl(Jit.Inline)]
    public static T Of<T>(T x) where T : unmanaged, IBitLanes<T>
    {
        T rise = Exponential.Split(x, out T scale);
        return Fma(scale, rise, scale);
    }

    public static double OfLibrary(double x) => double.Exp(x);
}

internal readonly struct Exp2 : IFunction
{
    [MethodImpl(Jit.Inline)]
    public static T Covers<T>(T x) where T : unmanaged, IBitLanes<T> => T.Abs(x) <= T.Of(Exponential.Largest * Exponential.PerLn2);

    [MethodImpl(Jit.Inline)]
    public static T Of<T>(T x) where T : unmanaged, IBitLanes<T>
    {
        T biased = x + T.Of(Exponential.BiasedRounder), scale = biased << 52;
        T r = (x - (biased - T.Of(Exponential.BiasedRounder))) * T.Of(Exponential.Ln2);
        return Fma(scale, Fma(r * r, Exponential.Series(r), r), scale);
    }

    public static double OfLibrary(double x) => double.Exp2(x);
}
