using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Experiments.Channel.Meshing;

namespace Experiments.Channel.Galerkin;

/// <summary>The matrix A of the discrete Laplacian Δ_H. Both methods spend their time in <see cref="Apply"/>.</summary>
internal sealed class Laplacian
{
    private readonly Row[] rows;
    private readonly Block[] blocks;

    public Laplacian(Mesh mesh)
    {
        (int[] numbers, double[][,] distinct) = Stencils.Of(mesh);
        const int BlocksOfAStencil = InteriorPenalty.Columns / Basis.Size;
        rows = [.. numbers.Select((number, e) =>
            new Row(BlocksOfAStencil * number, Stencils.Offset(mesh, e, 0), Stencils.Offset(mesh, e, 1), Stencils.Offset(mesh, e, 2)))];
        blocks = [.. distinct.SelectMany(stencil => Enumerable.Range(0, InteriorPenalty.Columns)
            .Select(j => Vector256.Create(stencil[j, 0], stencil[j, 1], stencil[j, 2], 0)).Chunk(Basis.Size).Select(three => new Block(three[0], three[1], three[2])))];
    }

    public int Elements => rows.Length;

    public int Dimension => Basis.Size * rows.Length;

    /// <summary>Writes the rows of A·x that belong to a range of elements, and touches no other part of the result.</summary>
    public void Apply(ReadOnlySpan<double> x, Span<double> result, Range elements)
    {
        // The loop goes without bounds checks: the constructor made every offset, and these are the only other lengths.
        ArgumentOutOfRangeException.ThrowIfNotEqual(x.Length, Dimension);
        ArgumentOutOfRangeException.ThrowIfNotEqual(result.Length, Dimension);
        ref double input = ref MemoryMarshal.GetReference(x);
        ref double output = ref MemoryMarshal.GetReference(result);
        nint own = Basis.Size * elements.Start.GetOffset(rows.Length);
        ReadOnlySpan<Row> range = rows.AsSpan(elements);
        for (int i = 0; i < range.Length;)
        {
            // A row of the lattice shares one stencil, which stays in registers for the whole run.
            int stencil = range[i].Stencil;
            Block self = blocks[stencil], first = blocks[stencil + 1], second = blocks[stencil + 2], third = blocks[stencil + 3];
            do
            {
                ref readonly Row row = ref range[i];
                Vector256<double> sum = self.Times(ref input, own) + first.Times(ref input, row.First)
                    + (second.Times(ref input, row.Second) + third.Times(ref input, row.Third));
                sum.GetLower().StoreUnsafe(ref output, (nuint)own);
                Unsafe.Add(ref output, own + 2) = sum.GetElement(2);
                own += Basis.Size;
            }
            while (++i < range.Length && range[i].Stencil == stencil);
        }
    }

    private readonly record struct Row(int Stencil, int First, int Second, int Third);

    /// <summary>A 3 × 3 matrix, by columns.</summary>
    private readonly struct Block(Vector256<double> a, Vector256<double> b, Vector256<double> c)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector256<double> Times(ref double x, nint offset)
        {
            Vector256<double> sum = a * Vector256.Create(Unsafe.Add(ref x, offset));
            sum = Vector256.MultiplyAddEstimate(b, Vector256.Create(Unsafe.Add(ref x, offset + 1)), sum);
            return Vector256.MultiplyAddEstimate(c, Vector256.Create(Unsafe.Add(ref x, offset + 2)), sum);
        }
    }
}
