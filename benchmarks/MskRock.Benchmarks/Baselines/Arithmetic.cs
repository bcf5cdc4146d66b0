using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MskRock.Benchmarks.Baselines;

/// <summary>The operations of the code by hand, on one lane and on vectors.</summary>
internal static class Arithmetic
{
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    public static int LanesOf<T>() => Unsafe.SizeOf<T>() / sizeof(double);

    [MethodImpl(Inline)]
    public static T Of<T>(double value)
        where T : struct =>
        typeof(T) == typeof(double) ? Unsafe.BitCast<double, T>(value)
        : typeof(T) == typeof(Vector<double>) ? Unsafe.BitCast<Vector<double>, T>(Vector.Create(value))
        : Unsafe.BitCast<Vector512<double>, T>(Vector512.Create(value));

    /// <summary>A view of a constant length, so that the JIT drops the bounds checks.</summary>
    [MethodImpl(Inline)]
    public static Span<T> View<T>(ReadOnlySpan<double> values, int length) =>
        MemoryMarshal.CreateSpan(ref Unsafe.As<double, T>(ref MemoryMarshal.GetReference(values)), length);

    /// <summary>One column of as many rows as there are lanes.</summary>
    [MethodImpl(Inline)]
    public static T Load<T>(ReadOnlySpan<double> rows, int column, int width)
        where T : struct
    {
        ref double first = ref Unsafe.Add(ref MemoryMarshal.GetReference(rows), column);
        return LanesOf<T>() switch
        {
            1 => Unsafe.BitCast<double, T>(first),
            2 => Unsafe.BitCast<Vector128<double>, T>(Vector128.Create(first, Unsafe.Add(ref first, width))),
            4 => Unsafe.BitCast<Vector256<double>, T>(Four(ref first, width)),
            _ => Unsafe.BitCast<Vector512<double>, T>(Vector512.Create(Four(ref first, width), Four(ref Unsafe.Add(ref first, 4 * width), width))),
        };

        [MethodImpl(Inline)]
        static Vector256<double> Four(ref double first, int width) =>
            Vector256.Create(first, Unsafe.Add(ref first, width), Unsafe.Add(ref first, 2 * width), Unsafe.Add(ref first, 3 * width));
    }

    [MethodImpl(Inline)]
    public static void Store<T>(T value, Span<double> rows, int column, int width)
        where T : struct
    {
        for (int lane = 0; lane < LanesOf<T>(); lane++)
        {
            Unsafe.Add(ref MemoryMarshal.GetReference(rows), column + (lane * width)) = Unsafe.Add(ref Unsafe.As<T, double>(ref value), lane);
        }
    }

    [MethodImpl(Inline)]
    public static double Largest<T>(T value)
        where T : struct
    {
        double largest = Unsafe.As<T, double>(ref value);
        for (int lane = 1; lane < LanesOf<T>(); lane++)
        {
            largest = double.MaxNative(largest, Unsafe.Add(ref Unsafe.As<T, double>(ref value), lane));
        }

        return largest;
    }

    [MethodImpl(Inline)]
    public static double Max(double a, double b) => double.MaxNative(a, b);

    [MethodImpl(Inline)]
    public static Vector<double> Max(Vector<double> a, Vector<double> b) => Vector.MaxNative(a, b);

    [MethodImpl(Inline)]
    public static Vector512<double> Max(Vector512<double> a, Vector512<double> b) => Vector512.MaxNative(a, b);

    [MethodImpl(Inline)]
    public static double Fma(double a, double b, double c) => double.MultiplyAddEstimate(a, b, c);

    [MethodImpl(Inline)]
    public static Vector512<double> Fma(Vector512<double> a, Vector512<double> b, Vector512<double> c) => Vector512.MultiplyAddEstimate(a, b, c);

    [MethodImpl(Inline)]
    public static Vector512<double> Fma(double a, Vector512<double> b, Vector512<double> c) => Fma(Vector512.Create(a), b, c);

    [MethodImpl(Inline)]
    public static Vector<double> Fma(Vector<double> a, Vector<double> b, Vector<double> c) => Vector.MultiplyAddEstimate(a, b, c);

    [MethodImpl(Inline)]
    public static Vector<double> Fma(double a, Vector<double> b, Vector<double> c) => Fma(Vector.Create(a), b, c);

    [MethodImpl(Inline)]
    public static double Sqrt(double a) => Math.Sqrt(a);

    [MethodImpl(Inline)]
    public static Vector<double> Sqrt(Vector<double> a) => Vector.SquareRoot(a);

    [MethodImpl(Inline)]
    public static Vector512<double> Sqrt(Vector512<double> a) => Vector512.Sqrt(a);

    /// <summary>The product, or zero if both factors are negative.</summary>
    [MethodImpl(Inline)]
    public static double Pair(double a, double b) => double.MaxNative(a, b) < 0 ? 0 : a * b;

    /// <inheritdoc cref="Pair(double, double)"/>
    [MethodImpl(Inline)]
    public static Vector512<double> Pair(Vector512<double> a, Vector512<double> b) =>
        Vector512.ConditionalSelect(Vector512.LessThan(Vector512.MaxNative(a, b), default), default, a * b);

    /// <summary>total − weight·Pair(a, b), with the test kept out of the chain of dependent operations.</summary>
    [MethodImpl(Inline)]
    public static double LessProduct(double total, double weight, double a, double b) => b < 0 && a < 0 ? total : Fma(-(weight * a), b, total);

    /// <inheritdoc cref="LessProduct(double, double, double, double)"/>
    [MethodImpl(Inline)]
    public static Vector512<double> LessProduct(Vector512<double> total, Vector512<double> weight, Vector512<double> a, Vector512<double> b) =>
        Vector512.ConditionalSelect(Vector512.LessThan(Vector512.MaxNative(a, b), default), total, Fma(-(weight * a), b, total));

    /// <summary>How often a reaction fires in a step: rate·h + √max(rate, 0)·dW.</summary>
    [MethodImpl(Inline)]
    public static double Firings(double rate, double h, double dW) => Fma(Math.Sqrt(double.MaxNative(rate, 0)), dW, rate * h);

    /// <inheritdoc cref="Firings(double, double, double)"/>
    [MethodImpl(Inline)]
    public static Vector512<double> Firings(Vector512<double> rate, double h, Vector512<double> dW) =>
        Fma(Vector512.Sqrt(Vector512.MaxNative(rate, default)), dW, rate * h);

    /// <summary>Turns rates into firings. One path is vectorized across its reactions.</summary>
    [MethodImpl(Inline)]
    public static void Fire(Span<double> rates, double h, ReadOnlySpan<double> dW)
    {
        int vectors = Vector512.IsHardwareAccelerated ? rates.Length / Vector512<double>.Count : 0;
        Span<Vector512<double>> a = View<Vector512<double>>(rates, vectors), w = View<Vector512<double>>(dW, vectors);
        for (int i = 0; i < a.Length; i++)
        {
            a[i] = Firings(a[i], h, w[i]);
        }

        for (int i = vectors * Vector512<double>.Count; i < rates.Length; i++)
        {
            rates[i] = Firings(rates[i], h, dW[i]);
        }
    }
}
