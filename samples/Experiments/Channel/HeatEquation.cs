using Experiments.Channel.Galerkin;
using Experiments.Channel.Meshing;
using Experiments.Channel.Noise;

namespace Experiments.Channel;

/// <summary>The terms of du = (Δu + b) dt + u dW on the narrow channel, discretized in space.</summary>
internal sealed class HeatEquation
{
    public const double StepSize = 0.01;

    private readonly double[] source;

    public HeatEquation(ChannelDomain domain, NoiseKind noise)
    {
        Mesh = ChannelMesh.Build(domain);
        Laplacian = new(Mesh.Mesh);
        Noise = noise == NoiseKind.Diagonal ? new DiagonalNoise(Mesh.Mesh) : new CorrelatedNoise(Mesh.Mesh);
        source = Quadrature.Project(Mesh.Mesh, p => Math.Exp(-5 * Math.Pow((p - ChannelDomain.UpperCentre).Length, 2)));
    }

    public ChannelMesh Mesh { get; }

    public Laplacian Laplacian { get; }

    public NoiseField Noise { get; }

    public void AddSource(double t, Span<double> dx) => Vectors.AddMultiple(dx, Pulse(t), source);

    /// <summary>The same in plain C#.</summary>
    public void AddSourcePlainly(double t, Span<double> dx)
    {
        double pulse = Pulse(t);
        for (int i = 0; i < dx.Length; i++)
        {
            dx[i] += pulse * source[i];
        }
    }

    private static double Pulse(double t) => Math.Pow(Math.Sin(10 * Math.PI * t), 2);
}
