namespace MskRock.Benchmarks.Workloads;

/// <summary>
/// The stochastic heat equation du = u'' dt + 0.1·u dW(x) by finite volumes, between insulated ends. Cells have width 1, but for
/// a patch in the middle that narrows to 1/32. A larger mesh is a longer rod, so every size takes the same stages.
/// </summary>
[SdeProblem]
internal sealed partial class GradedMesh
{
    private const int PatchCells = 32;
    private const double Refinement = 32;
    private readonly double[] inverseWidth, conductance;
    private readonly int[] patch;
    private readonly int first, last;
    private readonly double patchRadius;

    public GradedMesh(int cells)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(cells, PatchCells + 4);
        (Dimension, first) = (cells, (cells - PatchCells) / 2);
        last = first + PatchCells - 1;
        patch = [.. Enumerable.Range(first, PatchCells)];
        inverseWidth = [.. Enumerable.Range(0, cells).Select(i => Math.Pow(Refinement, Math.Clamp(Math.Min(i - first, last - i) / 10.0, 0, 1)))];

        // Face i lies between the cells i and i + 1.
        conductance = [.. Enumerable.Range(0, cells - 1).Select(i => 2 / ((1 / inverseWidth[i]) + (1 / inverseWidth[i + 1])))];
        patchRadius = patch.Max(i => 2 * inverseWidth[i] * (conductance[i - 1] + conductance[i]));
    }

    public int Dimension { get; }

    public ReadOnlySpan<int> FastIndices => patch;

    public double[] InitialState => [.. Enumerable.Range(0, Dimension).Select(i => 2 + Math.Sin(0.1 * (i - first)))];

    /// <summary>The flow through the faces within the patch.</summary>
    public void Fast(ReadOnlySpan<double> x, Span<double> dx)
    {
        for (int i = first; i < last; i++)
        {
            double flow = conductance[i] * (x[i + 1] - x[i]);
            dx[i] += inverseWidth[i] * flow;
            dx[i + 1] -= inverseWidth[i + 1] * flow;
        }
    }

    /// <summary>The flow through the other faces, all of which join cells of width 1.</summary>
    public void Slow(ReadOnlySpan<double> x, Span<double> dx)
    {
        Rod(x, dx, 0, first);
        Rod(x, dx, last, Dimension - 1);
    }

    public void Diffusion(ReadOnlySpan<double> x, Span<double> g)
    {
        for (int i = 0; i < Dimension; i++)
        {
            g[i] = 0.1 * Math.Sqrt(inverseWidth[i]) * x[i];
        }
    }

    // Gershgorin's bounds.
    public double FastSpectralRadius(ReadOnlySpan<double> x) => patchRadius;

    public double SlowSpectralRadius(ReadOnlySpan<double> x) => 4;

    private static void Rod(ReadOnlySpan<double> x, Span<double> dx, int left, int right)
    {
        dx[left] = x[left + 1] - x[left];
        for (int i = left + 1; i < right; i++)
        {
            dx[i] = x[i - 1] + x[i + 1] - (2 * x[i]);
        }

        dx[right] = x[right - 1] - x[right];
    }
}

/// <summary>The same equation in the same words, as one drift that the solver splits.</summary>
[SdeProblem]
internal sealed partial class GradedMeshWithOneDrift(GradedMesh mesh)
{
    public int Dimension => mesh.Dimension;

    public void Drift(ReadOnlySpan<double> x, Span<double> dx)
    {
        mesh.Slow(x, dx);
        mesh.Fast(x, dx);
    }

    public void Diffusion(ReadOnlySpan<double> x, Span<double> g) => mesh.Diffusion(x, g);
}
