using System.Runtime.CompilerServices;
using MskRock.Grids;
using MskRock.Simd;

namespace MskRock.Noise;

/// <summary>
/// W for a batch of paths, defined on a fixed tree of Brownian bridges, so that its value at a time never depends on which
/// other times were asked for. With τ = unit·2^e and the unit in [1, 2), the tree measures time in units: steps that differ by
/// a power of two share it. The ancestors of the last point stay cached, so a walk along the grid draws one normal a step.
/// </summary>
internal sealed class BrownianTree
{
    // The tree nears zero in strides of eight octaves, which it then halves by exponent, so that an opening ramp stays shallow.
    private const double Stride = 1.0 / 256;
    private readonly NormalSource source;
    private readonly int dimension;
    private readonly int width;
    private readonly double unit;
    private readonly double step;
    private LaneBuffer[] buffers = new LaneBuffer[16];
    private Node[] nodes = new Node[8];
    private Interval root;
    private int depth;

    public BrownianTree(int dimension, int width, TimeGrid grid)
    {
        (this.dimension, this.width) = (dimension, width);
        source = NormalSource.Create(dimension, width);
        step = Math.ScaleB(1, Math.ILogB(grid.StepSize));
        unit = grid.StepSize / step;
    }

    // Buffer 0 stays zero, 1 and 2 hold the root's ends, 3 to 5 serve below the grid, and the rest belong to the cached nodes.
    private static int NodeBuffer(int level) => 6 + level;

    public void Reset(ulong seed, long firstPath)
    {
        source.Reset(seed, firstPath);
        root = default;
    }

    /// <summary>W at a position of the grid. The buffer is good until the next call.</summary>
    [MethodImpl(Jit.Hot)]
    public LaneBuffer At(double position)
    {
        double point = position * step;
        if (point == 0)
        {
            return Buffer(0);
        }

        if (!root.Contains(point))
        {
            MoveRoot(point);
        }

        while (depth > 0 && !nodes[depth - 1].Interval.Contains(point))
        {
            depth--;
        }

        Interval interval = depth == 0 ? root : nodes[depth - 1].Interval.Part(point, nodes[depth - 1].Middle, NodeBuffer(depth - 1));
        while (point != interval.Start && point != interval.End)
        {
            double length = interval.End - interval.Start;
            bool halves = interval.End <= 2 * interval.Start;
            double middle = halves ? interval.Start + (length / 2)
                : interval.Start == 0 ? Math.Max(interval.End * Stride, double.Epsilon)
                : Math.ScaleB(1, (Math.ILogB(interval.Start) + Math.ILogB(interval.End)) / 2);
            int target = halves && length <= step ? SpareBuffer(interval) : Push(interval, middle);
            double weight = halves ? 0.5 : (middle - interval.Start) / length;
            double deviation = Math.Sqrt(unit * weight * (interval.End - middle));
            source.Bridge(middle, Buffer(interval.StartBuffer), Buffer(interval.EndBuffer), weight, deviation, Buffer(target));
            interval = interval.Part(point, middle, target);
        }

        return Buffer(point == interval.Start ? interval.StartBuffer : interval.EndBuffer);
    }

    private static int SpareBuffer(Interval interval)
    {
        int spare = 3;
        while (spare == interval.StartBuffer || spare == interval.EndBuffer)
        {
            spare++;
        }

        return spare;
    }

    // The roots are [0, 1], [1, 2], [2, 4] and so on, with independent increments.
    [MethodImpl(Jit.Hot)]
    private void MoveRoot(double point)
    {
        depth = 0;
        root = point < root.Start ? default : root;
        while (point > root.End)
        {
            root = new Interval(root.End, Math.Max(1, 2 * root.End), root.EndBuffer, root.EndBuffer == 1 ? 2 : 1);
            LaneBuffer start = Buffer(root.StartBuffer);
            source.Bridge(root.End, start, start, 0, Math.Sqrt(unit * (root.End - root.Start)), Buffer(root.EndBuffer));
        }
    }

    [MethodImpl(Jit.Inline)]
    private int Push(Interval interval, double middle)
    {
        if (depth == nodes.Length)
        {
            Array.Resize(ref nodes, 2 * depth);
            Array.Resize(ref buffers, NodeBuffer(2 * depth));
        }

        nodes[depth] = new Node(interval, middle);
        return NodeBuffer(depth++);
    }

    [MethodImpl(Jit.Inline)]
    private LaneBuffer Buffer(int index) => buffers[index].Length > 0 ? buffers[index] : buffers[index] = new LaneBuffer(dimension, width);

    private readonly record struct Node(Interval Interval, double Middle);

    private readonly record struct Interval(double Start, double End, int StartBuffer, int EndBuffer)
    {
        [MethodImpl(Jit.Inline)]
        public bool Contains(double point) => Start <= point && point <= End;

        [MethodImpl(Jit.Inline)]
        public Interval Part(double point, double middle, int middleBuffer) =>
            point <= middle ? new(Start, middle, StartBuffer, middleBuffer) : new(middle, End, middleBuffer, EndBuffer);
    }
}
