using System.Runtime.CompilerServices;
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

    // Slot 0 stays zero, 1 and 2 hold the root's ends, the next three serve below the grid, and the rest belong to the cached nodes.
    private const int FirstSpareSlot = 3, FirstNodeSlot = 6;
    private readonly BridgeQueue bridges;
    private readonly double unit, finest;
    private readonly List<(Interval Interval, double Middle)> nodes = [];
    private Interval root;

    /// <summary>Intervals no longer than the grid's <paramref name="finestStride"/> are not cached, so retries need no more memory.</summary>
    public BrownianTree(BridgeQueue bridges, double stepSize, double finestStride = 1)
    {
        this.bridges = bridges;
        Step = Math.ScaleB(1, Math.ILogB(stepSize));
        (unit, finest) = (stepSize / Step, finestStride * Step);
    }

    /// <summary>The distance on the tree from one whole position to the next.</summary>
    public double Step { get; }

    public void Reset() => root = default;

    /// <summary>The standard deviation of W at the middle of an interval, given its ends.</summary>
    public double MidpointDeviation(double halfLength) => Math.Sqrt(unit * 0.5 * halfLength);

    /// <summary>Queues the bridges that lead to a position, and returns the slot that will hold W there until the next call.</summary>
    [MethodImpl(Jit.Hot)]
    public int Find(double position)
    {
        double point = position * Step;
        if (point == 0)
        {
            return 0;
        }

        if (!root.Contains(point))
        {
            MoveRoot(point);
        }

        while (nodes.Count > 0 && !nodes[^1].Interval.Contains(point))
        {
            nodes.RemoveAt(nodes.Count - 1);
        }

        Interval interval = nodes.Count == 0 ? root : nodes[^1].Interval.Part(point, nodes[^1].Middle, FirstNodeSlot + nodes.Count - 1);
        while (point != interval.Start && point != interval.End)
        {
            double length = interval.End - interval.Start;
            bool halves = interval.End <= 2 * interval.Start;
            double middle = halves ? interval.Start + (length / 2)
                : interval.Start == 0 ? Math.Max(interval.End * Stride, double.Epsilon)
                : Math.ScaleB(1, (Math.ILogB(interval.Start) + Math.ILogB(interval.End)) / 2);
            int slot = halves && length <= finest ? SpareSlot(interval) : Cache(interval, middle);
            double weight = halves ? 0.5 : (middle - interval.Start) / length;
            bridges.Add(middle, interval.StartSlot, interval.EndSlot, weight, Math.Sqrt(unit * weight * (interval.End - middle)), slot);
            interval = interval.Part(point, middle, slot);
        }

        return point == interval.Start ? interval.StartSlot : interval.EndSlot;
    }

    private static int SpareSlot(Interval interval)
    {
        int spare = FirstSpareSlot;
        while (spare == interval.StartSlot || spare == interval.EndSlot)
        {
            spare++;
        }

        return spare;
    }

    // The roots are [0, 1], [1, 2], [2, 4] and so on, with independent increments.
    [MethodImpl(Jit.Hot)]
    private void MoveRoot(double point)
    {
        nodes.Clear();
        root = point < root.Start ? default : root;
        while (point > root.End)
        {
            root = new Interval(root.End, Math.Max(1, 2 * root.End), root.EndSlot, root.EndSlot == 1 ? 2 : 1);
            bridges.Add(root.End, root.StartSlot, root.StartSlot, 0, Math.Sqrt(unit * (root.End - root.Start)), root.EndSlot);
        }
    }

    [MethodImpl(Jit.Inline)]
    private int Cache(Interval interval, double middle)
    {
        nodes.Add((interval, middle));
        return FirstNodeSlot + nodes.Count - 1;
    }

    private readonly record struct Interval(double Start, double End, int StartSlot, int EndSlot)
    {
        [MethodImpl(Jit.Inline)]
        public bool Contains(double point) => Start <= point && point <= End;

        [MethodImpl(Jit.Inline)]
        public Interval Part(double point, double middle, int middleSlot) =>
            point <= middle ? new(Start, middle, StartSlot, middleSlot) : new(middle, End, middleSlot, EndSlot);
    }
}
