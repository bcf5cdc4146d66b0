namespace MskRock.Storage.Tests.Problems;

// The files Data/version-1-functions*.mskrock were written from these problems, so their names and methods must stay as they are.

/// <summary>A gene that represses itself by a Hill law, and decays at a rate that grows with its level.</summary>
[SdeProblem(Dimension = 1)]
internal sealed partial class Repressed
{
    public double Hill { get; init; } = 2.7;

    private void Slow(double t, ReadOnlySpan<double> x, Span<double> dx) =>
        dx[0] = ((2 + Math.Sin(t)) / (1 + Math.Pow(Math.Abs(x[0]), Hill))) - Math.Exp(x[0] / 4);

    private void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[0] = 0.1 * Math.Log(2 + Math.Pow(x[0], 4));
}

/// <summary>Its parameters and its start follow from Exp, Log and Pow, and a run's identity holds their every bit.</summary>
[ReactionNetwork("arrhenius.ant")]
internal sealed partial class Arrhenius;
