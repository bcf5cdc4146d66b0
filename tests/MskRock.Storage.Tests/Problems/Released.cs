namespace MskRock.Storage.Tests.Problems;

// The files in Data were written from these problems, so their names and methods must stay as they are.

/// <summary>Two Brownian motions with drift, each of which reaches about its <see cref="Scales"/> at t = 1.</summary>
[SdeProblem(Dimension = 2)]
internal sealed partial class Drifting
{
    public double[] Scales { get; init; } = [1500, 1500];

    private void Slow(ReadOnlySpan<double> x, Span<double> dx)
    {
        dx[0] = Scales[0];
        dx[1] = Scales[1];
    }

    private void Diffusion(ReadOnlySpan<double> x, Span<double> g)
    {
        g[0] = Scales[0] / 3;
        g[1] = Scales[1] / 3;
    }
}

[ReactionNetwork("births.ant")]
internal sealed partial class SplitByTheGenerator;
