namespace MskRock.Tests.Events;

/// <summary>Brownian motion with a drift, above a wall at 0. The second component adds up the wall's pushes.</summary>
[SdeProblem(Dimension = 2)]
internal sealed partial class WalledWalk
{
    public double Drift { get; init; }

    /// <summary>0 puts the walk on the wall, and 1 at its mirror image.</summary>
    public double Bounce { get; init; }

    private void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = Drift;

    private static void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[0] = 1;

    [SdeEvent]
    private static double Wall(ReadOnlySpan<double> x) => -x[0];

    private void OnWall(Span<double> x)
    {
        x[1] -= x[0];
        x[0] *= -Bounce;
    }
}

/// <summary>A price under Heston's model, which is knocked out at a barrier. With no volatility of variance it is Black and Scholes's.</summary>
[SdeProblem(Dimension = 2, NoiseDimension = 2)]
internal sealed partial class KnockOut
{
    public double Barrier { get; init; } = 120;

    public double Xi { get; init; }

    private static void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[1] = 2 * (0.04 - x[1]);

    private void Diffusion(ReadOnlySpan<double> x, ReadOnlySpan<double> dW, Span<double> dx)
    {
        double volatility = Math.Sqrt(Math.Max(x[1], 0));
        dx[0] = volatility * x[0] * dW[0];
        dx[1] = Xi * volatility * ((-0.6 * dW[0]) + (0.8 * dW[1]));
    }

    [SdeEvent(Stops = true)]
    private double Out(ReadOnlySpan<double> x) => x[0] - Barrier;
}
