namespace MskRock.Benchmarks.Workloads;

/// <summary>The README's example: a component that follows a forced, noisy one through a linear <c>Fast</c>.</summary>
[SdeProblem(Dimension = 2)]
internal sealed partial class Relaxation
{
    public double Lambda { get; init; }

    public void Fast(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = -Lambda * (x[0] - x[1]);

    public void Slow(double t, ReadOnlySpan<double> x, Span<double> dx) => dx[1] = Math.Sin(t) - x[0];

    public void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[1] = 0.3 * x[1];
}
