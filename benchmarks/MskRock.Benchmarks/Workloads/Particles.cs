namespace MskRock.Benchmarks.Workloads;

/// <summary>Two linear fast modes that follow a slow one. The caller may change their rates between steps.</summary>
[SdeProblem(Dimension = 3)]
internal sealed partial class TwoModes
{
    public double A { get; set; } = 1e4;

    public double B { get; set; } = 1e3;

    private void Fast(ReadOnlySpan<double> x, Span<double> dx) => (dx[0], dx[1]) = (A * (x[2] - x[0]), B * (x[2] - x[1]));

    private void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[2] = -(x[0] + x[1]) / 2;
}

/// <summary>The same, with each particle's rates as its last two components.</summary>
[SdeProblem(Dimension = 5)]
internal sealed partial class CarriedRates
{
    private void Fast(ReadOnlySpan<double> x, Span<double> dx) => (dx[0], dx[1]) = (x[3] * (x[2] - x[0]), x[4] * (x[2] - x[1]));

    private void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[2] = -(x[0] + x[1]) / 2;
}

/// <summary>A follower whose stiffness grows with its state.</summary>
[SdeProblem(Dimension = 2, NoiseDimension = 1)]
internal sealed partial class CubicFollower
{
    public const double Rate = 1e4;

    private void Fast(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = -Rate * ((x[0] * x[0] * x[0]) + x[0] - x[1]);

    private void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[1] = -x[0];

    private void Diffusion(ReadOnlySpan<double> x, ReadOnlySpan<double> dW, Span<double> gdW) => gdW[1] = dW[0];
}

/// <summary>The generator does not differentiate single precision, so this problem declares what the code by hand knows.</summary>
[SdeProblem(Dimension = 2)]
internal sealed partial class SinglePrecision
{
    public const float Rate = 1e4f;

    private void Fast(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = -Rate * ((float)x[0] - (float)x[1]);

    private void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[1] = -(float)x[0];

    private double FastSpectralRadius(ReadOnlySpan<double> x) => Rate;

    private double SlowSpectralRadius(ReadOnlySpan<double> x) => 0;
}
