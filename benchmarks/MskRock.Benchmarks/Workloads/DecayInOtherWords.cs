namespace MskRock.Benchmarks.Workloads;

/// <summary>The <see cref="Decay"/> with its drift behind a delegate, which cannot be translated.</summary>
[SdeProblem(Dimension = 1)]
internal sealed partial class DelegateDecay(Func<double, double> drift)
{
    public void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = drift(x[0]);

    public static void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[0] = Decay.Sigma;
}

/// <summary>The <see cref="Decay"/> with a helper that is given a field by <c>in</c>.</summary>
[SdeProblem(Dimension = 1)]
internal sealed partial class HelperDecay
{
    private readonly double rate = 1;

    public void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = Loss(rate, x[0]);

    public static void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[0] = Decay.Sigma;

    private static double Loss(in double k, double y) => -k * y;
}
