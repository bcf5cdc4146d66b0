namespace MskRock.Worker;

/// <summary>A noisy neuron with a random start, which falls silent if it sinks too low.</summary>
[SdeProblem(Dimension = 1)]
internal sealed partial class Spiker
{
    public static readonly SolverOptions Options = new()
    {
        Tolerance = 0.1,
        Seed = 5,
        SaveAt = [1],
        RandomStart = (random, x) => x[0] = 0.5 * random.NextDouble(),
    };

    public Ensemble Run(long paths, SolverOptions options, CancellationToken cancellation = default) =>
        SolveEnsemble([0], 0, 2, paths, options, cancellation);

    private void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = 1.2 - x[0];

    private void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[0] = 0.5;

    [SdeEvent]
    private double Spike(ReadOnlySpan<double> x) => x[0] - 1;

    private void OnSpike(Span<double> x) => x[0] = 0;

    [SdeEvent(Stops = true)]
    private double Silenced(ReadOnlySpan<double> x) => -0.1 - x[0];
}
