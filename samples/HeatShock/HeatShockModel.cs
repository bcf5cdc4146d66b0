namespace MskRock.Samples.HeatShock;

/// <summary>
/// Heat shock as a Langevin equation whose solution is that of the chemistry. S1, S3 and S5 are fast, and have about a molecule or less.
/// Their own noise takes them below zero again and again, and √max(rate, 0) would then make every reaction that uses them too noisy.
/// So the noise reads them at their equilibrium: what makes them, divided by the rate at which each molecule is used.
/// </summary>
[SdeProblem(Dimension = 28, NoiseDimension = Reactions, NoiseDamping = NoiseDamping.Averaged, Names =
[
    "S1", "S2", "S3", "S4", "S5", "S6", "S7", "S8", "S9", "S10", "S11", "S12", "S13", "S14",
    "S15", "S16", "S17", "S18", "S19", "S20", "S21", "S22", "S23", "S24", "S25", "S26", "S27", "S28",
])]
internal sealed partial class HeatShockModel : HeatShockNetwork
{
    public void Slow(ReadOnlySpan<double> x, Span<double> dx)
    {
        Span<double> a = stackalloc double[Reactions];
        SlowRates(x, a);

        // These stay linear in S1, so that only its mean matters. A guard against two negative factors would rectify its noise.
        (a[0], a[2]) = (2.54 * x[S1] * x[S2], 0.254 * x[S1] * x[S4]);
        ApplySlow(a, dx);
    }

    public void Diffusion(ReadOnlySpan<double> x, ReadOnlySpan<double> dW, Span<double> gdW)
    {
        Span<double> settled = stackalloc double[28];
        for (int i = 0; i < settled.Length; i++)
        {
            settled[i] = x[i];
        }

        settled[S1] = 10 * x[S7] / (0.0254 * x[S6]);
        settled[S3] = (x[S8] + x[S12]) / ((0.000254 * x[S6]) + (2.54 * x[S10]));
        settled[S5] = (x[S9] + (1000 * x[S13])) / ((0.000254 * x[S6]) + (2540 * x[S11]));
        Noise(settled, dW, gdW);
    }
}
