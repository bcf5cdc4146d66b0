using static MskRock.Benchmarks.Workloads.Neuron;

namespace MskRock.Benchmarks.Workloads;

/// <summary>
/// The <see cref="Neuron"/> with the library's exponential. The generator leaves <c>double.ExpM1</c> to the library, where it is
/// <c>Math.Exp</c> less one, so both problems get the same generated step. A body that is not translated would call Math too,
/// but would not be pasted into the step.
/// </summary>
[SdeProblem(Dimension = 4)]
internal sealed partial class NeuronWithMath
{
    public static void Fast(ReadOnlySpan<double> x, Span<double> dx)
    {
        (double v, double m, double h, double n) = (x[V], x[M], x[H], x[N]);
        dx[V] = Membrane(v, m, h, n);
        dx[M] = (Ramp(0.1 * (v + 40)) * (1 - m)) - (4 * (double.ExpM1((v + 65) * (-1.0 / 18)) + 1) * m);
    }

    public static void Slow(ReadOnlySpan<double> x, Span<double> dx)
    {
        (double v, double h, double n) = (x[V], x[H], x[N]);
        dx[H] = (0.07 * (double.ExpM1(-0.05 * (v + 65)) + 1) * (1 - h)) - (h / (2 + double.ExpM1(-0.1 * (v + 35))));
        dx[N] = (0.1 * Ramp(0.1 * (v + 55)) * (1 - n)) - (0.125 * (double.ExpM1(-0.0125 * (v + 65)) + 1) * n);
    }

    public static void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[V] = Sigma;

    private static double Ramp(double u) => Math.Abs(u) < 1e-6 ? 1 + (0.5 * u) : -u / double.ExpM1(-u);
}
