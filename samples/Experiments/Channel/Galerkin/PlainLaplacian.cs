using Experiments.Channel.Meshing;

namespace Experiments.Channel.Galerkin;

/// <summary>The matrix of <see cref="Laplacian"/> in plain C#, which the generator can read, and so take by rows.</summary>
internal sealed class PlainLaplacian
{
    private const int Blocks = 4;
    private readonly int[] stencils, columns;
    private readonly double[] weights;

    public PlainLaplacian(Mesh mesh)
    {
        (stencils, double[][,] distinct) = Stencils.Of(mesh);
        weights = [.. distinct.SelectMany(stencil => stencil.Cast<double>())];
        columns = [.. Enumerable.Range(0, mesh.Count).SelectMany(e => Enumerable.Range(0, 3).Select(edge => Stencils.Offset(mesh, e, edge)).Prepend(Basis.Size * e))];
    }

    /// <summary>Writes the rows of A·x that belong to a range of elements.</summary>
    public void Apply(ReadOnlySpan<double> x, Span<double> result, int first, int end)
    {
        for (int element = first; element < end; element++)
        {
            double a = 0, b = 0, c = 0;
            for (int block = 0; block < Blocks; block++)
            {
                int column = columns[Blocks * element + block], w = 9 * (Blocks * stencils[element] + block);
                double u = x[column], v = x[column + 1], z = x[column + 2];
                a += weights[w] * u + weights[w + 3] * v + weights[w + 6] * z;
                b += weights[w + 1] * u + weights[w + 4] * v + weights[w + 7] * z;
                c += weights[w + 2] * u + weights[w + 5] * v + weights[w + 8] * z;
            }

            (result[3 * element], result[3 * element + 1], result[3 * element + 2]) = (a, b, c);
        }
    }
}
