namespace MskRock.Samples.Switching;

/// <summary>
/// The chemical Langevin equation of a gene that its own protein activates. The protein is stable near 22 and near 113 molecules,
/// and noise carries it from one state to the other. The mRNA turns over a thousand times faster.
/// </summary>
[SdeProblem(Dimension = 2)]
internal sealed partial class GeneSwitch
{
    public const double Off = 22, On = 90;
    private const int Rna = 0, Protein = 1;
    private const double Turnover = 1000;

    /// <summary>The mRNA that a level of protein sustains.</summary>
    public static double Sustained(double protein)
    {
        double ratio = protein / 58, activation = ratio * ratio * ratio * ratio;
        return 20 + (100 * activation / (1 + activation));
    }

    private static void Fast(ReadOnlySpan<double> x, Span<double> dx) => dx[Rna] = Turnover * (Sustained(x[Protein]) - x[Rna]);

    private static void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[Protein] = x[Rna] - x[Protein];

    // Making and losing a species are independent, so their noises add in variance.
    private static void Diffusion(ReadOnlySpan<double> x, Span<double> g)
    {
        g[Rna] = Math.Sqrt(Turnover * (Sustained(x[Protein]) + Math.Max(x[Rna], 0)));
        g[Protein] = Math.Sqrt(Math.Max(x[Rna], 0) + Math.Max(x[Protein], 0));
    }

    [SdeEvent(Stops = true)]
    private static double Switched(ReadOnlySpan<double> x) => x[Protein] - On;
}
