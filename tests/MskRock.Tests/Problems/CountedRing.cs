namespace MskRock.Tests.Problems;

/// <summary>The heat equation on a ring of unit cells with unit noise, which tells of each evaluation of its drift.</summary>
[SdeProblem]
internal sealed partial class CountedRing(int cells, Action onDrift)
{
    private int Dimension => cells;

    private void Slow(ReadOnlySpan<double> x, Span<double> dx)
    {
        onDrift();
        for (int i = 0; i < cells; i++)
        {
            dx[i] = x[i == 0 ? cells - 1 : i - 1] - 2 * x[i] + x[i == cells - 1 ? 0 : i + 1];
        }
    }

    private static void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g.Fill(1);
}
