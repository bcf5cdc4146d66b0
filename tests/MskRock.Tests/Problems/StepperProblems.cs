namespace MskRock.Tests.Problems;

/// <summary>Two fast modes that follow a slow one, so that x₂ is nearly e^(−t).</summary>
[SdeProblem(Dimension = 3)]
internal sealed partial class TwoModes
{
    public double A { get; set; } = 1e4;

    public double B { get; set; } = 1e3;

    public void Fast(ReadOnlySpan<double> x, Span<double> dx) => (dx[0], dx[1]) = (A * (x[2] - x[0]), B * (x[2] - x[1]));

    public void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[2] = -(x[0] + x[1]) / 2;
}

/// <summary>The same, with the rates as the last two components.</summary>
[SdeProblem(Dimension = 5)]
internal sealed partial class CarriedRates
{
    public void Fast(ReadOnlySpan<double> x, Span<double> dx) => (dx[0], dx[1]) = (x[3] * (x[2] - x[0]), x[4] * (x[2] - x[1]));

    public void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[2] = -(x[0] + x[1]) / 2;
}

[SdeProblem(Dimension = 2, Names = ["u", "v"])]
internal sealed partial class CubicFollower
{
    public void Fast(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = -1e4 * ((x[0] * x[0] * x[0]) + x[0] - x[1]);

    public void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[1] = -x[0];

    public void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[1] = 1;
}

[SdeProblem(Dimension = 2)]
internal sealed partial class SinglePrecision
{
    private void Fast(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = -1e4f * ((float)x[0] - (float)x[1]);

    private void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[1] = -(float)x[0];
}

/// <summary>A fast cycle of three, whose middle component is counted in other units, and a slow decay.</summary>
[SdeProblem(Dimension = 3)]
internal sealed partial class Cycle(double unit)
{
    public double[] Rates { get; } = [1e4, 1e4, 1e4];

    public void Fast(ReadOnlySpan<double> x, Span<double> dx)
    {
        (double a, double b, double c) = (Rates[0] * (x[0] - (x[1] / unit)), Rates[1] * ((x[1] / unit) - x[2]), Rates[2] * (x[2] - x[0]));
        (dx[0], dx[1], dx[2]) = (c - a, (a - b) * unit, b - c);
    }

    public void Slow(ReadOnlySpan<double> x, Span<double> dx) => (dx[0], dx[1], dx[2]) = (-x[0], -x[1], -x[2]);
}

/// <summary>Neither drift has a slow eigenvalue, but together they have about −k.</summary>
[SdeProblem(Dimension = 2)]
internal sealed partial class Coupled(double k)
{
    private void Fast(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = 1e7 * (x[1] - x[0]);

    private void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[1] = -k * x[0];
}

[SdeProblem(Dimension = 1)]
internal sealed partial class Floor
{
    private void Fast(ReadOnlySpan<double> x, Span<double> dx)
    {
        if (x[0] < 0)
        {
            dx[0] = -1e7 * x[0];
        }
    }

    private void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = -1;
}

[SdeProblem(Dimension = 2)]
internal sealed partial class FloorBesideDecay(double k)
{
    private void Fast(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = -k * Math.Min(x[0], 0);

    private void Slow(ReadOnlySpan<double> x, Span<double> dx) => (dx[0], dx[1]) = (-1, -60 * x[1]);
}

[SdeProblem(Dimension = 2, NoiseDimension = 1)]
internal sealed partial class SwitchFollower(double k)
{
    private void Fast(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = k * ((x[1] > 0 ? 1 : 0) - x[0]);

    private void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[1] = -x[1];

    private void Diffusion(ReadOnlySpan<double> x, ReadOnlySpan<double> dW, Span<double> gdW) => gdW[1] = dW[0];
}

[SdeProblem(Dimension = 2, NoiseDimension = 1)]
internal sealed partial class MovingWall
{
    private void Fast(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = 1e4 * Math.Max(x[1] - x[0], 0);

    private void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[1] = -x[1];

    private void Diffusion(ReadOnlySpan<double> x, ReadOnlySpan<double> dW, Span<double> gdW) => gdW[1] = dW[0];
}

[SdeProblem(Dimension = 2, NoiseDimension = 1)]
internal sealed partial class ExponentialFollower
{
    private void Fast(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = 1e4 * (1 + (x[1] * x[1]) - Math.Exp(x[0]));

    private void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[1] = -x[1];

    private void Diffusion(ReadOnlySpan<double> x, ReadOnlySpan<double> dW, Span<double> gdW) => gdW[1] = dW[0];
}

[SdeProblem(Dimension = 2)]
internal sealed partial class Harmonic(double omega)
{
    private void Slow(ReadOnlySpan<double> x, Span<double> dx) => (dx[0], dx[1]) = (x[1], -omega * omega * x[0]);
}

/// <summary>A noisy follower of an input that is switched on and off every 0.125.</summary>
[SdeProblem(Dimension = 2)]
internal sealed partial class Pulsed
{
    private void Fast(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = 1e4 * (x[1] - x[0]);

    private void Slow(double t, ReadOnlySpan<double> x, Span<double> dx) => dx[1] = (t % 0.25 < 0.125 ? 5 : 0) - x[0];

    private void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[1] = 0.3;
}

internal delegate void Plain(ReadOnlySpan<double> x, Span<double> dx);

[SdeProblem(Dimension = 2)]
internal sealed partial class OpaqueCubic(Plain fast)
{
    private void Fast(ReadOnlySpan<double> x, Span<double> dx) => fast(x, dx);

    private void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[1] = -x[0];

    private void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[1] = 1;
}

[SdeProblem(Dimension = 1)]
internal sealed partial class CubicLimit
{
    private void Slow(ReadOnlySpan<double> v, Span<double> dv)
    {
        double root = Math.Sqrt((v[0] * v[0] / 4) + (1.0 / 27));
        dv[0] = -Math.Cbrt((v[0] / 2) + root) - Math.Cbrt((v[0] / 2) - root);
    }

    private void Diffusion(ReadOnlySpan<double> v, Span<double> g) => g[0] = 1;
}

/// <summary><see cref="TwoModes"/>, whose second rate overtakes the first just after a step's end.</summary>
[SdeProblem(Dimension = 3)]
internal sealed partial class Overtaking
{
    private void Fast(double t, ReadOnlySpan<double> x, Span<double> dx) => (dx[0], dx[1]) = (1e4 * (x[2] - x[0]), (t < 0.503 ? 1e3 : 3e4) * (x[2] - x[1]));

    private void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[2] = -(x[0] + x[1]) / 2;
}

/// <summary>Both radii follow the state, the slow one reads the time too, and both components have noise.</summary>
[SdeProblem(Dimension = 2)]
internal sealed partial class TwoCubics
{
    private void Fast(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = 1e5 * (x[1] - x[0] - (x[0] * x[0] * x[0]));

    private void Slow(double t, ReadOnlySpan<double> x, Span<double> dx) => dx[1] = -400 * (2 + Math.Sin(t)) * x[1] * x[1] * x[1];

    private void Diffusion(double t, ReadOnlySpan<double> x, Span<double> g) => (g[0], g[1]) = (0.5 * x[0], 0.2 + t);
}

/// <summary>A decay whose bound gives one stage at a step of 0.01, where its rate needs two.</summary>
[SdeProblem(Dimension = 1)]
internal sealed partial class SlightlyUnderrated
{
    public double Rate { get; set; }

    private void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = -Rate * x[0];

    private static double SlowSpectralRadius(ReadOnlySpan<double> x) => 190;
}
