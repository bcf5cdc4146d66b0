namespace MskRock.Benchmarks.Workloads;

/// <summary>Bistable cells on a square lattice, and one more component that follows the first cell at any rate.</summary>
[SdeProblem(Dimension = Cells + 1)]
internal sealed partial class Lattice(double rate)
{
    public const int Side = 6, Cells = Side * Side;

    public void Fast(ReadOnlySpan<double> x, Span<double> dx) => dx[Cells] = rate * (x[0] - (x[Cells] * (1 + (0.1 * x[Cells] * x[Cells]))));

    public void Slow(ReadOnlySpan<double> x, Span<double> dx)
    {
        for (int i = 0; i < Cells; i++)
        {
            int row = i - (i % Side);
            double around = x[(i + Side) % Cells] + x[(i + Cells - Side) % Cells] + x[row + ((i + 1) % Side)] + x[row + ((i + Side - 1) % Side)];
            dx[i] = around - (x[i] * (3 + (x[i] * x[i])));
        }

        dx[1] += 0.1 * x[Cells];
    }

    public void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[0] = 0.1;
}
