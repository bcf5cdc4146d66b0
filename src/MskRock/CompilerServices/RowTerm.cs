using System.Runtime.Intrinsics;

namespace MskRock.CompilerServices;

/// <summary>
/// A term that can be evaluated for some rows alone. It consists of parts: loops whose turns do not depend on each other, and single
/// stores. The runtime traces it once, and so learns which turns write each row, and what they read.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class RowTerm
{
    /// <summary>Goes through all turns in order, and tells the trace their indices. It computes nothing from the state.</summary>
    public abstract void Trace(RowTrace trace);

    /// <summary>Takes some turns. The output holds their rows alone, and stores to any other row are left out.</summary>
    /// <remarks>Vector code gives its rows to the stage. Scalar code, and so the last turns that fill no vector, stores them.</remarks>
    public abstract void Evaluate(in Turns turns, double t, ReadOnlySpan<double> x, ReadOnlySpan<double> dW, Span<double> dx, in RowStage stage);

    /// <summary>The consecutive items from an index as one vector.</summary>
    [MethodImpl(Jit.Inline)]
    protected internal static ref Vector512<double> At(ReadOnlySpan<double> values, int index)
    {
        if ((uint)index > (long)values.Length - Vector512<double>.Count)
        {
            ThrowOutOfRange();
        }

        return ref Unsafe.As<double, Vector512<double>>(ref Unsafe.Add(ref MemoryMarshal.GetReference(values), (uint)index));
    }

    /// <summary>Items that lie a stride apart as one vector.</summary>
    [MethodImpl(Jit.Inline)]
    protected static Vector512<double> At(ReadOnlySpan<double> values, int index, nint stride)
    {
        if (stride == 1)
        {
            return At(values, index);
        }

        _ = values[checked((int)(index + (7 * (long)stride)))];
        ref double a = ref Unsafe.AsRef(in values[index]), b = ref Unsafe.Add(ref a, stride);
        ref double c = ref Unsafe.Add(ref a, 4 * stride), d = ref Unsafe.Add(ref b, 4 * stride);
        return Vector512.Create(
            a, b, Unsafe.Add(ref a, 2 * stride), Unsafe.Add(ref b, 2 * stride), c, d, Unsafe.Add(ref c, 2 * stride), Unsafe.Add(ref d, 2 * stride));
    }

    private static void ThrowOutOfRange() =>
        throw new InvalidOperationException("An array or an index of the problem changed during the run. Change them only between runs.");
}

/// <summary>A problem's terms by rows. Each drift that it has is here; a diffusion may not be.</summary>
/// <param name="Fast">The fast drift.</param>
/// <param name="Slow">The slow drift, or the only one.</param>
/// <param name="Diffusion">The diffusion.</param>
/// <param name="MaySplit">Whether the user gave one <c>Drift</c>, and left its split to the solver.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record RowTerms(RowTerm? Fast, RowTerm? Slow, RowTerm? Diffusion, bool MaySplit);

/// <summary>Consecutive turns of one part of a <see cref="RowTerm"/>.</summary>
/// <param name="Part">The part's number.</param>
/// <param name="Outer">The counter of the outermost loop around the part's own.</param>
/// <param name="Middle">The counter of the loop within that.</param>
/// <param name="Start">The part's own counter in the first turn.</param>
/// <param name="End">One more than that counter in the last turn.</param>
/// <param name="FirstRow">The first row that they write, at which the output starts.</param>
/// <param name="Rows">The length of the output.</param>
/// <param name="AreStraight">Whether all take the same branches, and their indices rise evenly, so that they fill vectors.</param>
/// <param name="Stride">What straight turns add to the index of an entry such as a sparse row's. Other indices rise by one.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly record struct Turns(int Part, int Outer, int Middle, int Start, int End, int FirstRow, int Rows, bool AreStraight, int Stride);
