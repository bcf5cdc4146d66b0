namespace MskRock.Tests.Problems;

/// <summary>A micrometre bead in an optical trap, in SI units. Its velocity relaxes 30,000 times as fast as its position.</summary>
[SdeProblem(Dimension = 2)]
internal sealed partial class Bead
{
    public const double Mass = 1.1e-14, Friction = 1.885e-8, Spring = 1e-6, Energy = 1.380649e-23 * 300;

    /// <summary>The spreads of position and velocity, by equipartition.</summary>
    public static double[] Spreads => [Math.Sqrt(Energy / Spring), Math.Sqrt(Energy / Mass)];

    private void Fast(ReadOnlySpan<double> x, Span<double> dx) => dx[1] = -Friction / Mass * x[1];

    private void Slow(ReadOnlySpan<double> x, Span<double> dx) => (dx[0], dx[1]) = (x[1], -Spring / Mass * x[0]);

    private void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[1] = Math.Sqrt(2 * Friction * Energy) / Mass;
}

/// <summary>A well so flat at its bottom that the path without noise never moves.</summary>
[SdeProblem(Dimension = 2)]
internal sealed partial class QuinticWell
{
    private void Slow(ReadOnlySpan<double> x, Span<double> dx)
    {
        double offset = x[0] - 0.5, square = offset * offset;
        (dx[0], dx[1]) = (x[1], -12000 * square * square * offset - 0.1 * x[1]);
    }

    private void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[1] = Math.Sqrt(0.2);
}

/// <summary>du = −λ(u − 1)dt + √(2λ)/2·dW₁ is fast, and drives dv = (u − v)dt + dW₂/10.</summary>
[SdeProblem(Dimension = 2)]
internal sealed partial class DrivenByFastNoise(double lambda)
{
    /// <summary>The exact means and spreads from (0, 0).</summary>
    public (double[] Means, double[] Spreads) At(double t)
    {
        double gain = 1 / (lambda - 1), power = lambda / 2;
        double shared = Integral(2) - 2 * Integral(lambda + 1) + Integral(2 * lambda);
        return (
            [1 - Math.Exp(-lambda * t), 1 - gain * (lambda * Math.Exp(-t) - Math.Exp(-lambda * t))],
            [Math.Sqrt(power * Integral(2 * lambda)), Math.Sqrt(power * gain * gain * shared + 0.01 * Integral(2))]);

        double Integral(double rate) => (1 - Math.Exp(-rate * t)) / rate;
    }

    private void Fast(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = -lambda * (x[0] - 1);

    private void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[1] = x[0] - x[1];

    private void Diffusion(ReadOnlySpan<double> x, Span<double> g) => (g[0], g[1]) = (Math.Sqrt(lambda / 2), 0.1);
}

/// <summary>Cox, Ingersoll and Ross with 2κθ = σ²/2, which breaks Feller's condition, so that paths touch zero.</summary>
[SdeProblem(Dimension = 1)]
internal sealed partial class TouchingZero
{
    public const double Rate = 1, Level = 0.25, Sigma = 1;

    private void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = Rate * (Level - Math.Max(x[0], 0));

    private void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[0] = Sigma * Math.Sqrt(Math.Max(x[0], 0));
}

[SdeProblem(Dimension = 3)]
internal sealed partial class Lorenz
{
    private void Slow(ReadOnlySpan<double> x, Span<double> dx) =>
        (dx[0], dx[1], dx[2]) = (10 * (x[1] - x[0]), x[0] * (28 - x[2]) - x[1], x[0] * x[1] - 8.0 / 3 * x[2]);
}

/// <summary>A rotation of unit speed, whose |x|² has the mean |x₀|² + 2σ²t.</summary>
[SdeProblem(Dimension = 2)]
internal sealed partial class NoisyRotation(double sigma)
{
    private void Slow(ReadOnlySpan<double> x, Span<double> dx) => (dx[0], dx[1]) = (x[1], -x[0]);

    private void Diffusion(ReadOnlySpan<double> x, Span<double> g) => (g[0], g[1]) = (sigma, sigma);
}
