using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace MskRock.CompilerServices;

/// <summary>Helpers for generated vector code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Lanes
{
    /// <summary>The consecutive components from <paramref name="index"/> as one vector. The caller has checked the range.</summary>
    [MethodImpl(Jit.Inline)]
    public static ref Vector<double> At(ReadOnlySpan<double> values, int index) =>
        ref Unsafe.As<double, Vector<double>>(ref Unsafe.Add(ref MemoryMarshal.GetReference(values), index));

    /// <summary>
    /// The bytes that the caller must take from the stack for its callees' vectors to be aligned there. The JIT lays them out as if it
    /// were so, and otherwise each that it spills straddles two cache lines.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static unsafe int StackPadding<T>()
        where T : unmanaged
    {
        T vector = default;
        return (int)((nuint)(&vector) % (nuint)sizeof(T));
    }

    /// <summary>a·b − c, rounded as <c>MultiplyAddEstimate</c> rounds. In a loop, the JIT would negate c apart.</summary>
    [MethodImpl(Jit.Inline)]
    public static Vector<double> MultiplySubtract(Vector<double> a, Vector<double> b, Vector<double> c) => Fma.IsSupported && Vector<double>.Count == 4
        ? Fma.MultiplySubtract(a.AsVector256(), b.AsVector256(), c.AsVector256()).AsVector()
        : Vector.MultiplyAddEstimate(a, b, -c);

    /// <inheritdoc cref="MultiplySubtract(Vector{double}, Vector{double}, Vector{double})"/>
    [MethodImpl(Jit.Inline)]
    public static Vector512<double> MultiplySubtract(Vector512<double> a, Vector512<double> b, Vector512<double> c) =>
        Avx512F.IsSupported ? Avx512F.FusedMultiplySubtract(a, b, c) : Vector512.MultiplyAddEstimate(a, b, -c);

    /// <inheritdoc cref="MultiplySubtract(Vector{double}, Vector{double}, Vector{double})"/>
    [MethodImpl(Jit.Inline)]
    public static Vector128<double> MultiplySubtract(Vector128<double> a, Vector128<double> b, Vector128<double> c) =>
        Fma.IsSupported ? Fma.MultiplySubtract(a, b, c) : Vector128.MultiplyAddEstimate(a, b, -c);

    /// <summary>The lanes above a floor and up to a limit.</summary>
    [MethodImpl(Jit.Inline)]
    public static Vector<double> IsWithin(Vector<double> value, double floor, double limit) =>
        Vector.GreaterThan<double>(value, Vector.Create(floor)) & Vector.LessThanOrEqual<double>(value, Vector.Create(limit));

    /// <inheritdoc cref="IsWithin(Vector{double}, double, double)"/>
    [MethodImpl(Jit.Inline)]
    public static Vector512<double> IsWithin(Vector512<double> value, double floor, double limit) =>
        Vector512.GreaterThan(value, Vector512.Create(floor)) & Vector512.LessThanOrEqual(value, Vector512.Create(limit));

    /// <summary>Makes the JIT put aside all that it holds in vector registers, where there are only 16. It would rather spill what a loop works on.</summary>
    [MethodImpl(Jit.Inline)]
    public static void FreeRegisters()
    {
        if (X86Base.IsSupported && !Avx512F.IsSupported)
        {
            Nothing();
        }

        [MethodImpl(Jit.Hot)]
        static void Nothing()
        {
        }
    }

    /// <summary>Makes the JIT read memory again, instead of keeping what it has read in registers or on the stack. On x86 it is no instruction.</summary>
    [MethodImpl(Jit.Inline)]
    public static void ForgetLoads()
    {
        if (X86Base.IsSupported)
        {
            Volatile.ReadBarrier();
        }
    }

    /// <summary>The nearest floats, as doubles.</summary>
    [MethodImpl(Jit.Inline)]
    public static Vector<double> RoundToSingle(Vector<double> value) => Vector.WidenLower(Vector.Narrow(value, value));

    /// <inheritdoc cref="RoundToSingle(Vector{double})"/>
    [MethodImpl(Jit.Inline)]
    public static Vector512<double> RoundToSingle(Vector512<double> value) => Vector512.WidenLower(Vector512.Narrow(value, value));

    /// <summary>One lane of a vector.</summary>
    [MethodImpl(Jit.Inline)]
    public static ref double Slot<T>(ref T vector, int lane)
        where T : unmanaged => ref LaneSet.At(ref vector, lane);

    /// <summary>A condition as one lane of a mask.</summary>
    public static double Mask(bool holds) => BitConverter.Int64BitsToDouble(holds ? -1 : 0);

    /// <summary>One lane of a mask as a condition.</summary>
    public static bool IsSet(double mask) => BitConverter.DoubleToInt64Bits(mask) != 0;

    /// <summary>The sign as a real.</summary>
    public static double Sign(double value) => Math.Sign(value);
}
