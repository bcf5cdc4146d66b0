namespace MskRock.Benchmarks.Workloads;

/// <summary>The stochastic heat equation du = Δu dt + σ·u dW(x), on cells of width 1. The drift leaves the cells at the edges alone.</summary>
internal abstract class Heat(int cells, double radius)
{
    public const double Sigma = 0.001;

    public int Dimension => cells;

    /// <summary>Gershgorin's bound.</summary>
    public double Radius => radius;

    public double[] InitialState => [.. Enumerable.Range(0, cells).Select(i => 2 + Math.Sin(0.001 * i))];

    public static void Diffusion(ReadOnlySpan<double> x, Span<double> g)
    {
        for (int i = 0; i < x.Length; i++)
        {
            g[i] = Sigma * x[i];
        }
    }
}

/// <summary>On a line, by a stencil of three points.</summary>
[SdeProblem]
internal partial class HeatOnALine(int cells) : Heat(cells, 4)
{
    public static void Drift(ReadOnlySpan<double> x, Span<double> dx)
    {
        for (int i = 1; i < x.Length - 1; i++)
        {
            dx[i] = x[i - 1] + x[i + 1] - (2 * x[i]);
        }
    }
}

/// <summary>The same with its radius given, as the C++ has it.</summary>
[SdeProblem]
internal sealed partial class BoundedHeatOnALine(int cells) : HeatOnALine(cells)
{
    public double SpectralRadius(ReadOnlySpan<double> x) => Radius;
}

/// <summary>On a square, by a stencil of five points.</summary>
[SdeProblem]
internal sealed partial class HeatOnASquare(int side) : Heat(side * side, 8)
{
    public void Drift(ReadOnlySpan<double> x, Span<double> dx)
    {
        for (int row = 1; row < side - 1; row++)
        {
            for (int i = (row * side) + 1; i < ((row + 1) * side) - 1; i++)
            {
                dx[i] = x[i - side] + x[i - 1] + x[i + 1] + x[i + side] - (4 * x[i]);
            }
        }
    }

    public double SpectralRadius(ReadOnlySpan<double> x) => Radius;
}

/// <summary>On the same square, by a matrix in compressed rows.</summary>
[SdeProblem]
internal sealed partial class HeatByAMatrix : Heat
{
    private readonly int[] starts, columns;
    private readonly double[] values;

    public HeatByAMatrix(int side)
        : base(side * side, 8)
    {
        (starts, List<int> listed) = (new int[Dimension + 1], []);
        for (int i = 0; i < Dimension; i++)
        {
            bool isInside = i / side > 0 && i / side < side - 1 && i % side > 0 && i % side < side - 1;
            listed.AddRange(isInside ? [i - side, i - 1, i, i + 1, i + side] : []);
            starts[i + 1] = listed.Count;
        }

        columns = [.. listed];
        values = [.. columns.Select((_, k) => k % 5 == 2 ? -4.0 : 1)];
    }

    public void Drift(ReadOnlySpan<double> x, Span<double> dx)
    {
        for (int i = 0; i < x.Length; i++)
        {
            double sum = 0;
            for (int k = starts[i]; k < starts[i + 1]; k++)
            {
                sum += values[k] * x[columns[k]];
            }

            dx[i] = sum;
        }
    }

    public double SpectralRadius(ReadOnlySpan<double> x) => Radius;
}
