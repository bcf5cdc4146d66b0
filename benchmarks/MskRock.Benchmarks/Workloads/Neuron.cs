namespace MskRock.Benchmarks.Workloads;

/// <summary>
/// Hodgkin and Huxley's membrane, in mV and ms, driven to fire by a noisy current. The voltage and the sodium activation are fast.
/// Most of a step is the six exponentials of the gates' rates.
/// </summary>
[SdeProblem(Dimension = 4)]
internal sealed partial class Neuron
{
    public const int V = 0, M = 1, H = 2, N = 3;
    public const double Current = 10, Sigma = 1;

    public static Workload Workload => new("neuron", new Neuron().SolveEnsemble, [-65, 0.0529, 0.5961, 0.3177], 50, 1.0 / 32, 256);

    public static Workload WithMath => Workload with { Solver = new NeuronWithMath().SolveEnsemble };

    public static void Fast(ReadOnlySpan<double> x, Span<double> dx)
    {
        (double v, double m, double h, double n) = (x[V], x[M], x[H], x[N]);
        dx[V] = Membrane(v, m, h, n);
        dx[M] = (Ramp(0.1 * (v + 40)) * (1 - m)) - (4 * Math.Exp((v + 65) * (-1.0 / 18)) * m);
    }

    public static void Slow(ReadOnlySpan<double> x, Span<double> dx)
    {
        (double v, double h, double n) = (x[V], x[H], x[N]);
        dx[H] = (0.07 * Math.Exp(-0.05 * (v + 65)) * (1 - h)) - (h / (1 + Math.Exp(-0.1 * (v + 35))));
        dx[N] = (0.1 * Ramp(0.1 * (v + 55)) * (1 - n)) - (0.125 * Math.Exp(-0.0125 * (v + 65)) * n);
    }

    public static void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[V] = Sigma;

    public static double Membrane(double v, double m, double h, double n) =>
        Current - (120 * m * m * m * h * (v - 50)) - (36 * n * n * n * n * (v + 77)) - (0.3 * (v + 54.387));

    // The quotient is 0/0 at u = 0.
    private static double Ramp(double u) => Math.Abs(u) < 1e-6 ? 1 + (0.5 * u) : u / (1 - Math.Exp(-u));
}
