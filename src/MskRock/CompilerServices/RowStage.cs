using System.Runtime.Intrinsics;

namespace MskRock.CompilerServices;

/// <summary>
/// The update of a first-order stage: delta = push·force + momentum·delta, and to = from + delta. A <see cref="RowTerm"/> hands it the rows
/// that it finishes, so that the term and the update are one pass. The default is no stage, and stores those rows as they are.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly ref struct RowStage
{
    private readonly double push, momentum;
    private readonly ref double delta, from, to;

    [MethodImpl(Jit.Inline)]
    internal RowStage(double push, double momentum, Span<double> delta, ReadOnlySpan<double> from, Span<double> to)
    {
        (this.push, this.momentum) = (push, momentum);
        this.delta = ref MemoryMarshal.GetReference(delta);
        this.from = ref MemoryMarshal.GetReference(from);
        this.to = ref MemoryMarshal.GetReference(to);
    }

    /// <summary>Takes a vector of finished rows, whose place in the output is <paramref name="held"/>.</summary>
    [MethodImpl(Jit.Inline)]
    public void Finish(ref Vector512<double> held, int row, Vector512<double> force)
    {
        if (Unsafe.IsNullRef(ref to))
        {
            held = force;
            return;
        }

        Vector512<double> increment = Vector512.MultiplyAddEstimate(Vector512.Create(push), force, momentum * Vector512.LoadUnsafe(ref delta, (uint)row));
        (Vector512.LoadUnsafe(ref from, (uint)row) + increment).StoreUnsafe(ref to, (uint)row);
        increment.StoreUnsafe(ref delta, (uint)row);
    }

    /// <summary>Updates the rows from <paramref name="first"/> on, whose force was stored. It clears that for the next term.</summary>
    [MethodImpl(Jit.Hot)]
    internal void Take(int first, Span<double> force)
    {
        RowStage stage = this;
        Span<Vector512<double>> vectors = MemoryMarshal.Cast<double, Vector512<double>>(force);
        foreach (ref Vector512<double> rows in vectors)
        {
            stage.Finish(ref rows, first, rows);
            (rows, first) = (default, first + Vector512<double>.Count);
        }

        foreach (ref double row in force[(vectors.Length * Vector512<double>.Count)..])
        {
            ref double increment = ref Unsafe.Add(ref delta, first);
            Unsafe.Add(ref to, first) = Unsafe.Add(ref from, first) + (increment = double.MultiplyAddEstimate(push, row, momentum * increment));
            (row, first) = (0, first + 1);
        }
    }
}
