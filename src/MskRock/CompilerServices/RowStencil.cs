using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace MskRock.CompilerServices;

/// <summary>
/// Three vectors of the state that slide along it with a loop of a <see cref="RowTerm"/>. A stencil's neighbours are shifted out of them,
/// since loads limit such a loop, and one that straddles two cache lines counts twice.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public ref struct RowStencil
{
    internal const int Width = 8;
    private Vector512<double> before, here, after;
    private ref double middle;

    /// <summary>Starts one move before a centre.</summary>
    [MethodImpl(Jit.Inline)]
    public RowStencil(ReadOnlySpan<double> x, int centre) => (here, after) = (RowTerm.At(x, centre - Width), RowTerm.At(x, centre));

    /// <summary>Moves to a centre one vector further on.</summary>
    [MethodImpl(Jit.Inline)]
    public void MoveTo(ReadOnlySpan<double> x, int centre)
    {
        ref Vector512<double> next = ref RowTerm.At(x, centre + Width);
        (before, here, after) = (here, after, next);
        middle = ref Unsafe.As<Vector512<double>, double>(ref Unsafe.Subtract(ref next, 1));
    }

    /// <summary>The consecutive items from a constant offset, which is less than a vector either way.</summary>
    [MethodImpl(Jit.Inline)]
    public readonly Vector512<double> At(int offset) => !Avx512F.IsSupported ? Vector512.LoadUnsafe(ref Unsafe.Add(ref middle, offset))
        : offset == 0 ? here : offset < 0 ? Shift(before, here, offset + Width) : Shift(here, after, offset);

#pragma warning disable CA1857 // The count is a constant once this is inlined.
    [MethodImpl(Jit.Inline)]
    private static Vector512<double> Shift(Vector512<double> low, Vector512<double> high, int count) =>
        Avx512F.AlignRight64(high.AsInt64(), low.AsInt64(), (byte)count).AsDouble();
#pragma warning restore CA1857
}
