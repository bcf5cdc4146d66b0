namespace MskRock.Noise;

/// <summary>Receives the bridges that lead to a point, on values of W in numbered slots. Slot 0 is zero.</summary>
internal abstract class Bridges
{
    /// <summary>The target will hold left + weight·(right − left) + deviation·normal.</summary>
    public abstract void Add(double point, int left, int right, double weight, double deviation, int target);
}

/// <summary>
/// W for a batch of paths, defined on a fixed tree of Brownian bridges, so that its value at a time never depends on which
/// other times were asked for. With τ = unit·2^e and the unit in [1, 2), the tree measures time in units: steps that differ by
/// a power of two share it. The ancestors of the last point stay cached, so a walk along the grid draws one normal a step.
/// </summary>
internal sealed class BrownianTree
{
    /// <summary>Enough for the most steps that a grid may have.</summary>
    public const int UsualSlots = 64;

    // The tree nears zero in strides of eight octaves, which it then halves by exponent, so that an opening ramp stays shallow.
    private const double Stride = 1.0 / 256;

    // Slot 0 stays zero, 1 and 2 hold the root's ends, the next three serve below the grid, and the rest belong to the cached nodes.
    private const int FirstSpareSlot = 3, FirstNodeSlot = 6;
    private readonly Bridges bridges;
    private readonly double unit, finest;
    private Node[] nodes = new Node[UsualSlots];
    private Node root;
    private int depth;

    /// <summary>Intervals no longer than the grid's <paramref name="finestStride"/> are not cached, so retries need no more memory.</summary>
    public BrownianTree(Bridges bridges, double stepSize, double finestStride = 1)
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

        if (point < root.Start || point > root.End)
        {
            MoveRoot(point);
        }

        while (depth > 0 && (point < nodes[depth - 1].Start || point > nodes[depth - 1].End))
        {
            depth--;
        }

        ref Node node = ref depth == 0 ? ref root : ref nodes[depth - 1];
        (double start, double end, int startSlot, int endSlot) = (node.Start, node.End, node.StartSlot, node.EndSlot);
        for (bool isKnown = depth > 0; point != start && point != end; isKnown = false)
        {
            (double middle, int slot) = isKnown ? (node.Middle, FirstNodeSlot + depth - 1) : Bridge(start, end, startSlot, endSlot);
            (start, end, startSlot, endSlot) = point <= middle ? (start, middle, startSlot, slot) : (middle, end, slot, endSlot);
        }

        return point == start ? startSlot : endSlot;
    }

    private static int SpareSlot(int startSlot, int endSlot)
    {
        int spare = FirstSpareSlot;
        while (spare == startSlot || spare == endSlot)
        {
            spare++;
        }

        return spare;
    }

    // Queues the bridge to the point at which the tree divides an interval.
    [MethodImpl(Jit.Inline)]
    private (double Middle, int Slot) Bridge(double start, double end, int startSlot, int endSlot)
    {
        bool halves = end <= 2 * start;
        double middle = halves ? start + ((end - start) / 2)
            : start == 0 ? Math.Max(end * Stride, double.Epsilon)
            : Math.ScaleB(1, (Math.ILogB(start) + Math.ILogB(end)) / 2);
        int slot = halves && end - start <= finest ? SpareSlot(startSlot, endSlot) : Cache(new(start, end, startSlot, endSlot, middle));
        double weight = halves ? 0.5 : (middle - start) / (end - start);
        bridges.Add(middle, startSlot, endSlot, weight, Math.Sqrt(unit * weight * (end - middle)), slot);
        return (middle, slot);
    }

    // The roots are [0, 1], [1, 2], [2, 4] and so on, with independent increments.
    [MethodImpl(Jit.Hot)]
    private void MoveRoot(double point)
    {
        (root, depth) = (point < root.Start ? default : root, 0);
        while (point > root.End)
        {
            root = new Node(root.End, Math.Max(1, 2 * root.End), root.EndSlot, root.EndSlot == 1 ? 2 : 1);
            bridges.Add(root.End, root.StartSlot, root.StartSlot, 0, Math.Sqrt(unit * (root.End - root.Start)), root.EndSlot);
        }
    }

    [MethodImpl(Jit.Inline)]
    private int Cache(Node node)
    {
        if (depth == nodes.Length)
        {
            Array.Resize(ref nodes, 2 * depth);
        }

        nodes[depth] = node;
        return FirstNodeSlot + depth++;
    }

    private readonly record struct Node(double Start, double End, int StartSlot, int EndSlot, double Middle = 0);
}
