namespace MskRock.Coverage;

[SdeProblem(Dimension = 2, Names = ["fast", "slow"])]
internal sealed partial class StiffPair
{
    public const double Rate = 1e5, FastNoise = 200, SlowNoise = 0.5;

    private void Fast(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = Rate * (x[1] - x[0]);

    private void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[1] = -x[0];

    private void Diffusion(ReadOnlySpan<double> x, Span<double> g) => (g[0], g[1]) = (FastNoise, SlowNoise);
}

[SdeProblem(Dimension = 1)]
internal sealed partial class GeometricMotion
{
    private void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = x[0];

    private void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[0] = 0.5 * x[0];
}

[SdeProblem(Dimension = 1)]
internal sealed partial class SquareRootProcess
{
    public const double Rate = 0.1, Level = 0.1, Sigma = 0.17;

    private void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = Rate * (Level - x[0]);

    private void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[0] = Sigma * Math.Sqrt(Math.Max(x[0], 0));
}

[SdeProblem(Dimension = 1)]
internal sealed partial class DoubleWell
{
    public const double Sigma = 0.5;

    private void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = x[0] - (x[0] * x[0] * x[0]);

    private void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[0] = Sigma;
}

/// <summary>dz = (10i − 0.125)z dt + 0.5i·z dW, whose solution is exp(10it + 0.5iW).</summary>
[SdeProblem(Dimension = 2, NoiseDimension = 1, Names = ["re", "im"])]
internal sealed partial class Rotation
{
    private void Slow(ReadOnlySpan<double> x, Span<double> dx) => (dx[0], dx[1]) = ((-0.125 * x[0]) - (10 * x[1]), (10 * x[0]) - (0.125 * x[1]));

    private void Diffusion(ReadOnlySpan<double> x, ReadOnlySpan<double> dW, Span<double> gdW) =>
        (gdW[0], gdW[1]) = (-0.5 * x[1] * dW[0], 0.5 * x[0] * dW[0]);
}

[SdeProblem(Dimension = 2, Names = ["u", "v"])]
internal sealed partial class SquaredNoise
{
    public const double Rate = 1e4;

    private void Fast(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = -Rate * x[0];

    private void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[1] = (x[0] * x[0]) - x[1];

    private void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[0] = Math.Sqrt(2 * Rate);
}
