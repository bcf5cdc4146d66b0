using Experiments.Channel.Galerkin;
using MskRock;

namespace Experiments.Channel;

/// <summary>The channel in plain C#, with no bounds on its radii.</summary>
internal abstract class PlainChannel(HeatEquation equation)
{
    public int Dimension => Equation.Laplacian.Dimension;

    public int NoiseDimension => Equation.Noise.Dimension;

    protected HeatEquation Equation { get; } = equation;

    protected PlainLaplacian Laplacian { get; } = new(equation.Mesh.Mesh);

    protected void Diffusion(ReadOnlySpan<double> x, ReadOnlySpan<double> dW, Span<double> gdW) => Equation.Noise.Multiply(x, dW, gdW);
}

/// <summary>Split as in the paper, by the distance from the channel.</summary>
[SdeProblem]
internal sealed partial class ChannelSplitByHand(HeatEquation equation) : PlainChannel(equation)
{
    private void Fast(ReadOnlySpan<double> x, Span<double> dx) => Laplacian.Apply(x, dx, 0, Equation.Mesh.FastCount);

    private void Slow(double t, ReadOnlySpan<double> x, Span<double> dx)
    {
        Laplacian.Apply(x, dx, Equation.Mesh.FastCount, Equation.Laplacian.Elements);
        Equation.AddSourcePlainly(t, dx);
    }
}

/// <summary>Left to the solver to split.</summary>
[SdeProblem]
internal sealed partial class ChannelWithOneDrift(HeatEquation equation) : PlainChannel(equation)
{
    private void Drift(double t, ReadOnlySpan<double> x, Span<double> dx)
    {
        Laplacian.Apply(x, dx, 0, Equation.Laplacian.Elements);
        Equation.AddSourcePlainly(t, dx);
    }
}
