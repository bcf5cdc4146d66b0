namespace MskRock.Samples.Race;

/// <summary>Put your own problem here: every contender reads it from this file. Its noise is diagonal, and no term reads the time.</summary>
[SdeProblem]
internal sealed partial class Problem
{
    public const int Dimension = 2;
    public const double EndTime = 1;

    /// <summary>The root mean square error of the end states that each contender must reach.</summary>
    public const double TargetError = 0.02;

    /// <summary>Euler's method takes so many steps for the reference. They must be stable, and have many divisors.</summary>
    public const int ReferenceSteps = 4096 * 15;

    public static ReadOnlySpan<double> Start => [0.5, 0.625];

    public void Fast(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = -1e4 * ((x[0] * x[0] * x[0]) + x[0] - x[1]);

    public void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[1] = -x[0];

    public void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[1] = 1;

    /// <summary>The spectral radii, for the code by hand, with room for their growth within a step. The generator derives its own.</summary>
    public static (double Fast, double Slow) Radii(ReadOnlySpan<double> x) => (1.4 * 1e4 * ((3 * x[0] * x[0]) + 1), 0);
}
