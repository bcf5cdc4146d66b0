namespace MskRock.Tests.Problems;

/// <summary>X is made at the rate 100, and becomes P or Q at 5000·X each. Each reaction has its own noise, √max(rate, 0).</summary>
[SdeProblem(Dimension = 3, NoiseDimension = 3, Names = ["X", "P", "Q"])]
internal sealed partial class Fork
{
    private void Fast(ReadOnlySpan<double> x, Span<double> dx) => (dx[0], dx[1], dx[2]) = (-10_000 * x[0], 5000 * x[0], 5000 * x[0]);

    private void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = 100;

    private void Diffusion(ReadOnlySpan<double> x, ReadOnlySpan<double> dW, Span<double> gdW)
    {
        double used = Math.Sqrt(Math.Max(5000 * x[0], 0));
        (gdW[0], gdW[1], gdW[2]) = (10 * dW[0] - used * (dW[1] + dW[2]), used * dW[1], used * dW[2]);
    }
}

/// <summary>The first component is a clock, and the second has noise while that lies between two levels.</summary>
[SdeProblem(Dimension = 2)]
internal sealed partial class LateNoise(double from, double to)
{
    private void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = 1;

    private void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[1] = x[0] > from && x[0] < to ? 1 : 0;
}

/// <summary>The first component is a clock, and the second gains 100 from a narrow bell curve in it.</summary>
[SdeProblem(Dimension = 2)]
internal sealed partial class BellInTheState
{
    private void Slow(ReadOnlySpan<double> x, Span<double> dx) =>
        (dx[0], dx[1]) = (1, 2000 / Math.Sqrt(Math.PI) * Math.Exp(-400 * (x[0] - 31) * (x[0] - 31)) - 0.01 * x[1]);
}

/// <summary>dz = (10i − 0.125)z dt + 0.5i·z dW, which keeps |z|.</summary>
[SdeProblem(Dimension = 2, NoiseDimension = 1, Names = ["re", "im"])]
internal sealed partial class Kubo
{
    private void Slow(ReadOnlySpan<double> x, Span<double> dx) => (dx[0], dx[1]) = (-0.125 * x[0] - 10 * x[1], 10 * x[0] - 0.125 * x[1]);

    private void Diffusion(ReadOnlySpan<double> x, ReadOnlySpan<double> dW, Span<double> gdW) =>
        (gdW[0], gdW[1]) = (-0.5 * x[1] * dW[0], 0.5 * x[0] * dW[0]);
}

/// <summary>The Lorenz system with noise, and beside it a component that decays from its start.</summary>
[SdeProblem(Dimension = 4)]
internal sealed partial class ShakenLorenz
{
    private void Slow(ReadOnlySpan<double> x, Span<double> dx) =>
        (dx[0], dx[1], dx[2], dx[3]) = (10 * (x[1] - x[0]), x[0] * (28 - x[2]) - x[1], x[0] * x[1] - 8.0 / 3 * x[2], -0.02 * x[3]);

    private void Diffusion(ReadOnlySpan<double> x, Span<double> g) => (g[0], g[1], g[2]) = (1, 1, 1);
}

/// <summary>dx = (x − x³)dt + 0.5 dW, moved so that the far well lies at the given level, where the path stops.</summary>
[SdeProblem(Dimension = 1)]
internal sealed partial class EscapeFromAWell(double level)
{
    private void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = x[0] + 1 - level - Math.Pow(x[0] + 1 - level, 3);

    private void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[0] = 0.5;

    [SdeEvent(Stops = true)]
    private double Escaped(ReadOnlySpan<double> x) => x[0] - level;
}

/// <summary>Cells of two fields, (u, v), interleaved. Only v moves quickly.</summary>
[SdeProblem]
internal sealed partial class Interleaved(int cells)
{
    private int Dimension => 2 * cells;

    private void Slow(double t, ReadOnlySpan<double> x, Span<double> dx)
    {
        for (int i = 0; i < cells; i++)
        {
            (dx[2 * i], dx[2 * i + 1]) = (-0.1 * x[2 * i], 3 * x[2 * i + 1]);
        }
    }
}

/// <summary>A noisy decay with an event at t = 0.5, whose handler makes NaN of some states.</summary>
[SdeProblem(Dimension = 1)]
internal sealed partial class Trapped(Func<double, bool> isForbidden)
{
    private void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = -x[0];

    private void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[0] = 0.3 * x[0];

    [SdeEvent]
    private double Trap(double t, ReadOnlySpan<double> x) => t - 0.5;

    private void OnTrap(Span<double> x) => x[0] = isForbidden(x[0]) ? double.NaN : x[0];
}

[SdeProblem(Dimension = 1)]
internal sealed partial class TwoWells
{
    private void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = x[0] - x[0] * x[0] * x[0];

    private void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[0] = 0.5;
}
