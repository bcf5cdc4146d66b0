using MskRock.Benchmarks.Workloads;
using MskRock.Samples.HeatShock;
using static MskRock.Samples.HeatShock.HeatShockNetwork;

namespace MskRock.Benchmarks.Baselines.Library;

/// <summary>The workloads as a careful user would hand them to a general library.</summary>
internal static class LibraryProblems
{
    public static LibraryProblem TwoComponent { get; } = new(2, 2, new TwoComponent().Fast, new TwoComponent().Slow, (x, dW, gdW) =>
    {
        gdW[0] = Workloads.TwoComponent.FastNoise * x[0] * dW[0];
        gdW[1] = Workloads.TwoComponent.SlowNoise * x[1] * dW[1];
    });

    // The sample's drifts go through a scratch array, which only the generator sees through, so these are written out.
    public static LibraryProblem HeatShock { get; } = new(28, 61, (x, dx) => HeatShockFast(x, dx), HeatShockSlow, new PaperHeatShock().Diffusion)
    {
        NoiseDamping = NoiseDamping.Averaged,
        FastIndices = [S1, S3, S5, S6, S7, S10, S11, S12, S13],
    };

    private static DriftTerm HeatShockSlow => (x, dx) => ByHand.Scalar.HeatShockSlow.Evaluate(x, dx);

    private static void HeatShockFast(ReadOnlySpan<double> x, Span<double> dx)
    {
        double r5 = 0.0254 * Arithmetic.Pair(x[S1], x[S6]), r17 = 2540 * Arithmetic.Pair(x[S5], x[S11]);
        double r15 = 2.54 * Arithmetic.Pair(x[S3], x[S10]);
        (dx[S13], dx[S5], dx[S11]) = (r17, -r17, -r17);
        (dx[S12], dx[S3], dx[S10]) = (r15, -r15, -r15);
        (dx[S7], dx[S1], dx[S6]) = (r5, -r5, -r5);
    }
}
