using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;

namespace MskRock.Functions;

/// <summary>What the functions need besides <see cref="IBitLanes{T}"/>.</summary>
internal static class LaneOperations
{
    /// <summary>1.5·2⁵². Adding it rounds a number to a whole one, and leaves that in the lowest bits of the sum.</summary>
    public const double Rounder = 6755399441055744;

    public const ulong SignBit = 0x8000_0000_0000_0000;

    /// <summary>a·b + c, rounded once where the processor can. It is the same at every width.</summary>
    [MethodImpl(Jit.Inline)]
    public static T Fma<T>(T a, T b, T c)
        where T : unmanaged, IBitLanes<T> => typeof(T) == typeof(WideLanes)
        ? Unsafe.BitCast<Vector512<double>, T>(Vector512.MultiplyAddEstimate(
            Unsafe.BitCast<T, Vector512<double>>(a), Unsafe.BitCast<T, Vector512<double>>(b), Unsafe.BitCast<T, Vector512<double>>(c)))
        : Unsafe.BitCast<Vector<double>, T>(Vector.MultiplyAddEstimate(
            Unsafe.BitCast<T, Vector<double>>(a), Unsafe.BitCast<T, Vector<double>>(b), Unsafe.BitCast<T, Vector<double>>(c)));

    /// <summary>constant + slope·x: two terms of a polynomial.</summary>
    [MethodImpl(Jit.Inline)]
    public static T Line<T>(T x, double constant, double slope)
        where T : unmanaged, IBitLanes<T> => Fma(x, T.Of(slope), T.Of(constant));

    /// <summary>a·b + c without the product's rounding, on any processor. The two must nearly cancel.</summary>
    [MethodImpl(Jit.Inline)]
    public static T Residual<T>(T a, T b, T c)
        where T : unmanaged, IBitLanes<T> =>
        System.Runtime.Intrinsics.X86.Fma.IsSupported || AdvSimd.Arm64.IsSupported ? Fma(a, b, c) : ResidualByHalves(a, b, c);

    [MethodImpl(Jit.Inline)]
    public static T Negate<T>(T x)
        where T : unmanaged, IBitLanes<T> => x ^ T.OfBits(SignBit);

    [MethodImpl(Jit.Inline)]
    public static T SignOf<T>(T x)
        where T : unmanaged, IBitLanes<T> => x & T.OfBits(SignBit);

    [MethodImpl(Jit.Inline)]
    public static double FirstLane<T>(T x)
        where T : unmanaged, IBitLanes<T> => typeof(T) == typeof(WideLanes)
        ? Unsafe.BitCast<T, Vector512<double>>(x).ToScalar()
        : Unsafe.BitCast<T, Vector<double>>(x).ToScalar();

    // Dekker's product: halves of 26 bits multiply exactly.
    [MethodImpl(Jit.Hot)]
    private static T ResidualByHalves<T>(T a, T b, T c)
        where T : unmanaged, IBitLanes<T>
    {
        T splitter = T.Of((1 << 27) + 1), wideA = a * splitter, wideB = b * splitter;
        T highA = wideA - (wideA - a), highB = wideB - (wideB - b), lowA = a - highA, lowB = b - highB;
        return (highA * highB) + c + (highA * lowB) + (lowA * highB) + (lowA * lowB);
    }
}
