namespace MskRock.Tests.Ensembles;

/// <summary>An Ornstein–Uhlenbeck process, its integral, a geometric Brownian motion, and the Langevin equation of birth and death.</summary>
[SdeProblem(Dimension = 4)]
internal sealed partial class Textbook
{
    public static readonly double[] Start = [2, 0, 1, 400];

    public double Rate { get; init; } = 1;

    public double Volatility { get; init; } = 0.5;

    public double Death { get; init; } = 0.5;

    private void Slow(ReadOnlySpan<double> x, Span<double> dx) => (dx[0], dx[1], dx[2], dx[3]) = (-Rate * x[0], x[0], 0.2 * x[2], 500 - (Death * x[3]));

    private void Diffusion(ReadOnlySpan<double> x, Span<double> g) => (g[0], g[2], g[3]) = (1, Volatility * x[2], Math.Sqrt(500 + (Death * x[3])));
}

/// <summary>A switch. Its stationary density is proportional to <see cref="Density"/>.</summary>
[SdeProblem(Dimension = 1)]
internal sealed partial class TiltedWells
{
    private const double Tilt = 0.1, Noise = 0.6;

    /// <summary>The integral of a function under the stationary distribution, by the midpoint rule.</summary>
    public static double Average(Func<double, double> function)
    {
        double[] places = [.. Enumerable.Range(-3000, 6000).Select(k => (k + 0.5) / 1000)];
        return places.Sum(x => function(x) * Density(x)) / places.Sum(Density);
    }

    private static double Density(double x) => Math.Exp(2 * ((x * x / 2) - (x * x * x * x / 4) + (Tilt * x)) / (Noise * Noise));

    private void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = x[0] - (x[0] * x[0] * x[0]) + Tilt;

    private void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[0] = Noise;
}

/// <summary>The README's example.</summary>
[SdeProblem(Dimension = 2)]
internal sealed partial class ForcedRelaxation
{
    public double Forcing { get; init; } = 1;

    /// <summary>A user's member that is named like one of ours.</summary>
    public double Estimate => Forcing;

    /// <summary>The mean of both components from [1, 1], to a millionth.</summary>
    public static double MeanAt(double t) => (1.5 * Math.Exp(-t)) + ((Math.Sin(t) - Math.Cos(t)) / 2);

    private void Fast(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = -1e6 * (x[0] - x[1]);

    private void Slow(double t, ReadOnlySpan<double> x, Span<double> dx) => dx[1] = (Forcing * Math.Sin(t)) - x[0];

    private void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[1] = 0.3 * x[1];
}
