using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace MskRock.Rows;

/// <summary>
/// The arithmetic of a stage on one window, beside <see cref="RowStage"/>. Both repeat the operations of the generator's <c>StepScheme</c>,
/// so that rows and lanes give the same bits. All spans have the window's length.
/// </summary>
internal static class Updates
{
    private static int Width => Vector512<double>.Count;

    /// <summary>A second-order stage after the first. It replaces the offset before last by the newer one, and clears the force.</summary>
    [MethodImpl(Jit.Hot)]
    public static void SecondOrder(
        in SecondOrderStage<double> row, double h, Span<double> force, ReadOnlySpan<double> noise, ReadOnlySpan<double> euler,
        ReadOnlySpan<double> last, Span<double> newer, ReadOnlySpan<double> start, Span<double> to)
    {
        int i = 0;
        (Vector512<double> step, Vector512<double> ofLast) = (Vector512.Create(h), Vector512.Create(row.Last));
        (Vector512<double> ofEuler, Vector512<double> ofForce) = (Vector512.Create(row.FirstWeight), Vector512.Create(row.Weight));
        for (var ofOlder = Vector512.Create(row.BeforeLast); i <= to.Length - Width; i += Width)
        {
            Vector512<double> sum = Vector512.MultiplyAddEstimate(ofLast, At(last, i), At(newer, i) * ofOlder);
            sum = Vector512.MultiplyAddEstimate(ofEuler, At(euler, i), sum);
            sum = Vector512.MultiplyAddEstimate(ofForce, Vector512.MultiplyAddEstimate(step, At(force, i), At(noise, i)), sum);
            (At(newer, i), At(to, i), At(force, i)) = (sum, At(start, i) + sum, default);
        }

        for (; i < to.Length; i++)
        {
            double sum = double.MultiplyAddEstimate(row.FirstWeight, euler[i], double.MultiplyAddEstimate(row.Last, last[i], newer[i] * row.BeforeLast));
            sum = double.MultiplyAddEstimate(row.Weight, double.MultiplyAddEstimate(h, force[i], noise[i]), sum);
            (newer[i], to[i], force[i]) = (sum, start[i] + sum, 0);
        }
    }

    /// <summary>to = factor·values + addend.</summary>
    [MethodImpl(Jit.Hot)]
    public static void MultiplyAdd(double factor, ReadOnlySpan<double> values, ReadOnlySpan<double> addend, Span<double> to)
    {
        int i = 0;
        for (var a = Vector512.Create(factor); i <= to.Length - Width; i += Width)
        {
            At(to, i) = Vector512.MultiplyAddEstimate(a, At(values, i), At(addend, i));
        }

        for (; i < to.Length; i++)
        {
            to[i] = double.MultiplyAddEstimate(factor, values[i], addend[i]);
        }
    }

    /// <summary>to = left + right, which the fused operation gives exactly.</summary>
    public static void Add(ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<double> to) => MultiplyAdd(1, left, right, to);

    /// <summary>to = factor·values, or that times the weights if there are any.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Scale(double factor, ReadOnlySpan<double> values, Span<double> to, ReadOnlySpan<double> weights = default)
    {
        int i = 0;
        for (var a = Vector512.Create(factor); i <= to.Length - Width; i += Width)
        {
            At(to, i) = At(values, i) * (weights.IsEmpty ? a : a * At(weights, i));
        }

        for (; i < to.Length; i++)
        {
            to[i] = values[i] * (weights.IsEmpty ? factor : factor * weights[i]);
        }
    }

    /// <summary>Asks for some consecutive values to be brought to the second cache, where the processor takes such hints.</summary>
    [MethodImpl(Jit.Inline)]
    public static unsafe void Prefetch(ReadOnlySpan<double> values, int start, int end)
    {
        for (int i = start; Sse.IsSupported && i < Math.Min(end, values.Length); i += Width)
        {
            Sse.Prefetch1(Unsafe.AsPointer(ref At(values, i)));
        }
    }

    [MethodImpl(Jit.Inline)]
    private static ref Vector512<double> At(ReadOnlySpan<double> values, int index) =>
        ref Unsafe.As<double, Vector512<double>>(ref Unsafe.Add(ref MemoryMarshal.GetReference(values), (uint)index));
}
