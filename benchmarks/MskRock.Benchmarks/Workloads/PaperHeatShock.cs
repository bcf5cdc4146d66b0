namespace MskRock.Samples.HeatShock;

/// <summary>
/// Heat shock as the paper writes it, with every rate read at the state itself. The benchmarks time this form at the paper's step.
/// Steps that resolve S5 give it wider spreads than the chemistry has, so it cannot be verified to a tolerance.
/// </summary>
[SdeProblem(Dimension = 28, NoiseDimension = Reactions, NoiseDamping = NoiseDamping.Averaged)]
internal sealed partial class PaperHeatShock : HeatShockNetwork
{
    public void Slow(ReadOnlySpan<double> x, Span<double> dx)
    {
        Span<double> a = stackalloc double[Reactions];
        SlowRates(x, a);
        ApplySlow(a, dx);
    }

    public void Diffusion(ReadOnlySpan<double> x, ReadOnlySpan<double> dW, Span<double> gdW) => Noise(x, dW, gdW);
}
