using System.Diagnostics.CodeAnalysis;

namespace MskRock;

/// <summary>
/// The Brownian motion that the solver uses for one path, for comparing with exact solutions. It does not depend on the
/// problem, the scheme, the save times or the end time, and step sizes that differ by a power of two share it.
/// An instance is not safe to use from two threads at once.
/// </summary>
public sealed class BrownianPath
{
    private readonly TimeGrid grid;
    private readonly BridgeQueue<OneLane> bridges;
    private readonly BrownianTree tree;

    /// <summary>Creates the motion that a solve with these arguments would use.</summary>
    /// <param name="seed">The options' seed.</param>
    /// <param name="path">The path's number.</param>
    /// <param name="t0">The start, where W is zero.</param>
    /// <param name="stepSize">The options' step size.</param>
    /// <param name="dimension">The number of Wiener processes.</param>
    [SuppressMessage("ApiDesign", "RS0027", Justification = "It is released, and the longer overload has no optional parameter.")]
    public BrownianPath(ulong seed, long path, double t0, double stepSize, int dimension = 1)
        : this(seed, path, t0, stepSize, dimension, NoiseStream.Portable)
    {
    }

    /// <summary>Creates the motion that a solve with these arguments would use.</summary>
    /// <param name="seed">The options' seed.</param>
    /// <param name="path">The path's number.</param>
    /// <param name="t0">The start, where W is zero.</param>
    /// <param name="stepSize">The options' step size.</param>
    /// <param name="dimension">The number of Wiener processes.</param>
    /// <param name="stream">The options' noise stream.</param>
    public BrownianPath(ulong seed, long path, double t0, double stepSize, int dimension, NoiseStream stream)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(path);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(dimension);
        Require.Finite(t0);
        Require.StepSize(stepSize);
        Require.That(Enum.IsDefined(stream), (int)stream, "NoiseStream.Portable or NoiseStream.Fast", nameof(stream));
        (grid, var source) = (new TimeGrid(t0, stepSize), NormalSource.Create(1, stream, [.. Enumerable.Range(0, dimension)]));
        source.Reset(seed, path);
        bridges = new(source, dimension, rowLength: dimension) { Rows = new(dimension, 1) };
        tree = new(bridges, stepSize);
    }

    /// <summary>W(t), for any t from the start on, in any order.</summary>
    public double[] At(double t)
    {
        Require.Finite(t);
        ArgumentOutOfRangeException.ThrowIfLessThan(t, grid.Start);
        double position = grid.PositionOf(t);
        if (!(position <= TimeGrid.MostSteps))
        {
            throw new ArgumentOutOfRangeException(nameof(t), t, "This time is more than 2^50 steps from the start. Use a larger step size.");
        }

        bridges.Deliver(tree.Find(position), 0);
        bridges.Flush();
        return bridges.Rows.Flat.ToArray();
    }
}
