namespace MskRock.Samples.ParticleFilter;

/// <summary>A sensor u follows a signal v very quickly, and steers it back to zero. Only u is measured, with an error.</summary>
[SdeProblem(Dimension = 2, NoiseDimension = 1, Names = ["u", "v"])]
internal sealed partial class Sensor
{
    public const double Rate = 1e5, MeasurementError = 0.3, Interval = 0.1;

    private void Fast(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = Rate * (x[1] - x[0]);

    private void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[1] = -x[0];

    private void Diffusion(ReadOnlySpan<double> x, ReadOnlySpan<double> dW, Span<double> gdW) => gdW[1] = dW[0];
}
