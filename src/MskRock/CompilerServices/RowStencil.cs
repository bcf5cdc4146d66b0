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
    private ref Vector512<double> middle;

    /// <summary>Starts one move before a centre, and checks that the state has room for the whole vectors of so many rows.</summary>
    [MethodImpl(Jit.Inline)]
    public RowStencil(ReadOnlySpan<double> x, int centre, int rows)
    {
        _ = ref RowTerm.At(x, centre + (rows & -Width));
        middle = ref RowTerm.At(x, centre - Width);
        (here, after) = (middle, Unsafe.Add(ref middle, 1));
    }

    /// <summary>Moves one vector further on.</summary>
    [MethodImpl(Jit.Inline)]
    public void Move()
    {
        middle = ref Unsafe.Add(ref middle, 1);
        (before, here, after) = (here, after, Unsafe.Add(ref middle, 1));
    }

    /// <summary>The consecutive items from a constant offset, which is less than a vector either way.</summary>
    [MethodImpl(Jit.Inline)]
    public readonly Vector512<double> At(int offset) => !Avx512F.IsSupported ? Vector512.LoadUnsafe(ref Unsafe.Add(ref Unsafe.As<Vector512<double>, double>(ref middle), offset))
        : offset == 0 ? here : offset < 0 ? Shift(before, here, offset + Width) : Shift(here, after, offset);

#pragma warning disable CA1857 // The count is a constant once this is inlined.
    [MethodImpl(Jit.Inline)]
    private static Vector512<double> Shift(Vector512<double> low, Vector512<double> high, int count) =>
        Avx512F.AlignRight64(high.AsInt64(), low.AsInt64(), (byte)count).AsDouble();
#pragma warning restore CA1857
}
