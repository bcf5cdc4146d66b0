namespace MskRock.CompilerServices;

/// <summary>A kernel with a method that it calls for each lane, or that may throw at some states.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface ICallingKernel
{
    /// <summary>Made on first use, so that each copy of a new kernel has its own.</summary>
    LaneCalls Calls { get; }
}

/// <summary>
/// The rules for a kernel's calls of such methods. A block is judged only at its end, so a term may there be asked about a state that
/// follows a bad step. If it throws, its lane gets NaN. That lane alone then fails the block, and takes it again step by step.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class LaneCalls
{
    // A state that has grown this much in one block fails it unseen, since a loop in the user's method might never end on it.
    private const double Runaway = 1e6;
    private bool isInBlock;

    /// <summary>For a kernel with so many lanes.</summary>
    public LaneCalls(ProblemShape shape, int width)
    {
        ArgumentNullException.ThrowIfNull(shape);
        (Limits, Lanes) = ([.. Enumerable.Repeat(double.MaxValue, width)], LaneSet.First(width));
        Whole = new(this, shape, [.. Enumerable.Range(0, shape.Dimension)]);
        Fast = shape.FastIndices is { } indices ? new(this, shape, indices) : Whole;
    }

    /// <summary>For a method that may use any component.</summary>
    public LaneCall Whole { get; }

    /// <summary>For the fast drift, whose calls must not cost the whole state.</summary>
    public LaneCall Fast { get; }

    /// <summary>The largest magnitude that a term may be given on each lane.</summary>
    internal double[] Limits { get; }

    /// <summary>The lanes that take part.</summary>
    internal int Lanes { get; private set; }

    /// <summary>Whether an exception only fails the block.</summary>
    public bool Forgives(Exception exception) => isInBlock && exception is not (OperationCanceledException or OutOfMemoryException);

    /// <summary>Starts an attempt from <paramref name="x"/>, which lasts until its steps have been judged.</summary>
    [MethodImpl(Jit.Hot)]
    internal void Begin(ReadOnlySpan<double> x, int lanes, bool isBlock)
    {
        (Lanes, isInBlock) = (lanes, isBlock);
        for (int lane = 0; isBlock && lane < Limits.Length; lane++)
        {
            double largest = 1;
            for (int at = lane; at < x.Length; at += Limits.Length)
            {
                largest = double.MaxNative(largest, Math.Abs(x[at]));
            }

            Limits[lane] = double.MinNative(Runaway * largest, double.MaxValue);
        }
    }

    [MethodImpl(Jit.Hot)]
    internal void End()
    {
        Limits.AsSpan(0, isInBlock ? Limits.Length : 0).Fill(double.MaxValue);
        (Lanes, isInBlock) = (LaneSet.First(Limits.Length), false);
    }
}
