using System.Runtime.Intrinsics;
using static MskRock.Functions.LaneOperations;

namespace MskRock.Functions;

/// <summary>xʸ: a product if y is small and whole, and otherwise e^(y ln x), with that exponent in two parts.</summary>
internal static class Power
{
    // Each factor adds a rounding, and Hill coefficients are rarely larger.
    private const int MostFactors = 8;

    // The series of the logarithm has only the precision of a double. While y times it is below this, its rounding is a fraction
    // of the result's last place. That holds for every base if |y| ≤ 18.
    private const double LargestSeries = 1.0 / 16;

    /// <summary>T is a double or a vector of them.</summary>
    [MethodImpl(Jit.Hot)]
    public static T Of<T>(T x, T y)
        where T : unmanaged
    {
        if (typeof(T) == typeof(double))
        {
            return Unsafe.BitCast<double, T>(OfScalars(Unsafe.BitCast<T, double>(x), Unsafe.BitCast<T, double>(y)));
        }

        return typeof(T) == typeof(Vector512<double>)
            ? Unsafe.BitCast<WideLanes, T>(OfLanes(Unsafe.BitCast<T, WideLanes>(x), Unsafe.BitCast<T, WideLanes>(y)))
            : Unsafe.BitCast<VectorLanes, T>(OfLanes(Unsafe.BitCast<T, VectorLanes>(x), Unsafe.BitCast<T, VectorLanes>(y)));
    }

    [MethodImpl(Jit.Inline)]
    private static double OfScalars(double x, double y)
    {
        if (CountsFactors(y, out int factors))
        {
            return (double)Product(new OneLane(x), factors);
        }

        VectorLanes value = ByLogarithm(VectorLanes.Of(x), VectorLanes.Of(y), out VectorLanes holds);
        return VectorLanes.Where(holds) != 0 ? FirstLane(value) : Math.Pow(x, y);
    }

    [MethodImpl(Jit.Inline)]
    private static T OfLanes<T>(T x, T y)
        where T : unmanaged, IBitLanes<T>
    {
        int all = LaneSet.First(T.Count);
        double first = FirstLane(y);
        if (CountsFactors(first, out int factors) && T.Where(T.Abs(y - T.Of(first)) <= default(T)) == all)
        {
            return Product(x, factors);
        }

        // A lane whose exponent counts factors gets the product, whatever its neighbours' exponents are.
        T nearestCount = T.Min(T.Max(y + T.Of(Rounder) - T.Of(Rounder), default), T.Of(MostFactors));
        T values = ByLogarithm(x, y, out T holds);
        int others = T.Where(holds & (T.Abs(y - nearestCount) > default(T))) ^ all;
        return others == 0 ? values : LaneByLane(x, y, values, others);
    }

    [MethodImpl(Jit.Hot)]
    private static T LaneByLane<T>(T x, T y, T values, int lanes)
        where T : unmanaged
    {
        foreach (int lane in LaneSet.Each(lanes))
        {
            (double value, double exponent) = (LaneSet.At(ref x, lane), LaneSet.At(ref y, lane));
            LaneSet.At(ref values, lane) =
                CountsFactors(exponent, out int factors) ? (double)Product(new OneLane(value), factors) : Math.Pow(value, exponent);
        }

        return values;
    }

    [MethodImpl(Jit.Inline)]
    private static bool CountsFactors(double y, out int factors)
    {
        factors = double.ConvertToIntegerNative<int>(y);
        return factors == y && (uint)factors <= MostFactors;
    }

    // The generator writes out cubes and fourth powers, and groups their factors as here.
    [MethodImpl(Jit.Inline)]
    private static T Product<T>(T x, int factors)
        where T : unmanaged, ILanes<T>
    {
        T square = x * x, fourth = square * square;
        return factors switch
        {
            0 => T.Of(1),
            1 => x,
            2 => square,
            3 => square * x,
            4 => fourth,
            5 => fourth * x,
            6 => fourth * square,
            7 => fourth * (square * x),
            _ => fourth * fourth,
        };
    }

    // Before the last rounding the error is under half a unit in the last place, so a power that a double can hold is exact.
    [MethodImpl(Jit.Inline)]
    private static T ByLogarithm<T>(T x, T y, out T holds)
        where T : unmanaged, IBitLanes<T>
    {
        // ln x = k ln 2 + 2s + series. What s lost to rounding follows from f − s·(2 + f).
        T one = T.Of(1), mantissa = Logarithm.Split(x, out T k), f = mantissa - one;
        T s = f / (mantissa + one), twice = s + s, z = s * s, series = y * s * z * Logarithm.Series(z);
        T lost = Residual(Negate(s), f, f - twice) * Fma(z, z, one + z) * (one - s);
        T whole = k * T.Of(Exponential.Ln2High), logHigh = whole + twice;
        T logLow = Fma(k, T.Of(Exponential.Ln2Low), whole - logHigh + twice + lost);

        T high = y * logHigh, small = Fma(y, logLow, Residual(y, logHigh, Negate(high))), exponent = high + series;

        // Without fused products, the small part is NaN for a huge y.
        holds = Logarithm.Covers(x) & Exponential.Covers(exponent + small) & (T.Abs(series) <= T.Of(LargestSeries));

        // The exponent is n ln 2 + r, and the result is 2ⁿ·(1 + r + r²·…), where 1 + rHigh is summed without rounding.
        T biased = Line(exponent, Exponential.BiasedRounder, Exponential.PerLn2), n = biased - T.Of(Exponential.BiasedRounder);
        T rHigh = Fma(n, T.Of(-Exponential.Ln2High), high), rLow = Fma(n, T.Of(-Exponential.Ln2Low), small) + series, r = rHigh + rLow;
        T lead = one + rHigh;
        return (lead + Fma(r * r, Exponential.Series(r), one - lead + rHigh + rLow)) * (biased << 52);
    }
}
