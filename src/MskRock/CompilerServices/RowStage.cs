using System.Runtime.Intrinsics;

namespace MskRock.CompilerServices;

/// <summary>
/// The update of a first-order stage: delta = push·force + momentum·delta, and to = from + delta. A <see cref="RowTerm"/> hands it the rows
/// that it finishes, so that the term and the update are one pass.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly ref struct RowStage
{
    private readonly double push, momentum;
    private readonly ref double delta, from, to;

    [MethodImpl(Jit.Inline)]
    internal RowStage(double push, double momentum, Span<double> delta, ReadOnlySpan<double> from, Span<double> to)
        : this(push, momentum, ref MemoryMarshal.GetReference(delta), ref MemoryMarshal.GetReference(from), ref MemoryMarshal.GetReference(to))
    {
    }

    /// <summary>No stage: the rows are stored as they are.</summary>
    [MethodImpl(Jit.Inline)]
    internal RowStage(Span<double> output) => to = ref MemoryMarshal.GetReference(output);

    [MethodImpl(Jit.Inline)]
    private RowStage(double push, double momentum, ref double delta, ref double from, ref double to)
    {
        (this.push, this.momentum) = (push, momentum);
        this.delta = ref delta;
        this.from = ref from;
        this.to = ref to;
    }

    /// <summary>Takes a vector of finished rows, which the runtime has found to lie within the output.</summary>
    [MethodImpl(Jit.Inline)]
    public void Finish(nuint row, Vector512<double> force)
    {
        // Outside the branch, the JIT takes these out of the caller's loop.
        (Vector512<double> ofForce, Vector512<double> ofDelta) = (Vector512.Create(push), Vector512.Create(momentum));
        if (!Unsafe.IsNullRef(ref delta))
        {
            force = Vector512.MultiplyAddEstimate(ofForce, force, ofDelta * Vector512.LoadUnsafe(ref delta, row));
            force.StoreUnsafe(ref delta, row);
            force = Vector512.LoadUnsafe(ref from, row) + force;
        }

        force.StoreUnsafe(ref to, row);
    }

    /// <summary>The same stage, counted from a later row.</summary>
    [MethodImpl(Jit.Inline)]
    internal RowStage From(int row) => new(push, momentum, ref Unsafe.Add(ref delta, row), ref Unsafe.Add(ref from, row), ref Unsafe.Add(ref to, row));

    /// <summary>Updates the rows from <paramref name="first"/> on, whose force was stored. It clears that for the next term.</summary>
    [MethodImpl(Jit.Hot)]
    internal void Take(int first, Span<double> force)
    {
        RowStage stage = this;
        Span<Vector512<double>> vectors = MemoryMarshal.Cast<double, Vector512<double>>(force);
        foreach (ref Vector512<double> rows in vectors)
        {
            stage.Finish((uint)first, rows);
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
