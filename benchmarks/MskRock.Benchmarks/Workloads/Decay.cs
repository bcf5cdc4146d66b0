namespace MskRock.Benchmarks.Workloads;

/// <summary>dX = −X dt + 0.3 dW. Its step is so cheap that a run is nearly all noise and driver.</summary>
[SdeProblem(Dimension = 1)]
internal sealed partial class Decay
{
    public const double Sigma = 0.3;

    public void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = -x[0];

    public void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[0] = Sigma;
}
