using Experiments.Channel.Noise;

namespace Experiments.Channel;

/// <summary>Everything that selects one run of the narrow channel, whose width is δ = 2^−Exponent.</summary>
internal sealed record ChannelSetup(double MeshSize, int Exponent, NoiseKind Noise, ulong Seed)
{
    public const int PaperSteps = 10;

    public int Steps { get; init; } = PaperSteps;

    public double Width => Math.ScaleB(1, -Exponent);

    public HeatEquation Discretize() => new(new(Width, MeshSize), Noise);
}
