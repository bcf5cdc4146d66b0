namespace MskRock.Tests.Problems;

/// <summary>du = −λu·dt + √(2λ)·dW has a variance of 1, and drives v′ = a·(u² − v) + b·u·v.</summary>
[SdeProblem(Dimension = 2)]
internal sealed partial class RectifiedNoise(double lambda, double a, double b)
{
    private void Fast(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = -lambda * x[0];

    private void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[1] = a * (x[0] * x[0] - x[1]) + b * x[0] * x[1];

    private void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[0] = Math.Sqrt(2 * lambda);
}

/// <summary>Noise of the strength 10·exp(−((t − 3.33)/0.01)²), and a steady one.</summary>
[SdeProblem(Dimension = 1)]
internal sealed partial class NoiseBurst(double steady)
{
    private void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = 0;

    private void Diffusion(double t, ReadOnlySpan<double> x, Span<double> g) => g[0] = steady + 10 * Math.Exp(-1e4 * (t - 3.33) * (t - 3.33));
}

/// <summary>x″ = −400x − x′ + Ẇ, whose velocity settles at a variance of 1/2.</summary>
[SdeProblem(Dimension = 2)]
internal sealed partial class ShakenSpring
{
    private void Slow(ReadOnlySpan<double> x, Span<double> dx) => (dx[0], dx[1]) = (x[1], -400 * x[0] - x[1]);

    private void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[1] = 1;
}
