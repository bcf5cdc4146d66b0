namespace MskRock.Jumps;

/// <summary>
/// Exact jumps for a large network, by rejection (Thanh, Priami and Zunino, 2014). A tree sums a bound on each rate, which holds while
/// the populations that it reads stay in their windows. So most jumps evaluate one rate, however many read the species that they change.
/// </summary>
internal sealed class TreeJumper : Jumper
{
    // A window reaches two roots of a population to either side, which holds its noise, but stays between these shares of it.
    // A wider one has more candidates rejected, and a narrower one more updates.
    private const double LeastReach = 1.0 / 64, MostReach = 0.5;
    private const int Draws = 64;
    private readonly IJumpKernel kernel;
    private readonly JumpShape shape;
    private readonly int leaves;
    private readonly double[] tree, highest, waits = new double[Draws], choices = new double[Draws];
    private readonly (int Node, double Depth)[] candidates = new (int, double)[Draws];
    private readonly Window[] windows;
    private readonly bool[] hasRoom;
    private readonly ChangeTable changes;
    private int drawn;

    // The time of the last candidate or restart, and the time that the laws are given.
    private double since, seen;

    public TreeJumper(IJumpKernel kernel, Run run)
        : base(kernel, run, 1)
    {
        (this.kernel, shape, int dimension) = (kernel, run.Shape.Jumps!, run.Shape.Dimension);
        leaves = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(1, shape.Kinds.Length));
        (tree, highest, changes) = (new double[2 * leaves], new double[dimension], new(shape, 1));
        windows = [.. Enumerable.Repeat(new Window(0, 0, 0, 0, 1), 2 * dimension)];

        // Only a rising rate is bounded by its value at the windows' tops, so a population that another reads has no room.
        hasRoom = [.. shape.Readers.Select(readers => readers.All(j => shape.Kinds[j] == RateKind.Rising))];
    }

    public override void Restart(int lane, bool isNew)
    {
        JumpPath path = Paths[0];
        (since, seen, drawn) = (path.Now, path.Seen(path.Now), isNew ? Draws : drawn + 1);
        for (int i = 0; i < highest.Length; i++)
        {
            Centre(i, shape.Count(i, path.State[i]));
        }

        for (int j = 0; j < shape.Kinds.Length; j++)
        {
            tree[leaves + j] = Bound(j);
        }

        for (int node = leaves - 1; node > 0; node--)
        {
            tree[node] = tree[2 * node] + tree[(2 * node) + 1];
        }
    }

    [MethodImpl(Jit.Hot)]
    public override void Advance(int lanes)
    {
        JumpPath path = Paths[0];
        Span<double> x = path.Padded;
        (double t, double until, double total) = (since, path.Until, tree[1]);
        (int found, int ahead, bool goesOn) = (0, 1, true);
        for (int done = 0; goesOn && done < MostJumpsAtOnce; done++, drawn++)
        {
            if (drawn >= found || drawn >= Draws)
            {
                if (!((total = tree[1]) <= double.MaxValue))
                {
                    path.FailByRate(seen, highest);
                    return;
                }

                (found, ahead) = (Find(path, ahead), Math.Min(2 * ahead, Draws / 4));
            }

            if (!(total * (until - t) > waits[drawn]))
            {
                (path.Now, since) = (until, t);
                return;
            }

            t = double.MinNative(t + (waits[drawn] / total), until);
            (int node, double depth) = candidates[drawn];
            if (depth < tree[node] && depth < kernel.Rate(node - leaves, seen, x))
            {
                path.Jumps++;
                if (Change(node - leaves, x))
                {
                    Update(node - leaves);
                    (found, ahead) = (0, Math.Max(1, ahead / 4));
                }

                goesOn = !(shape.JumpsTrigger && path.IsTriggered(t));
            }
        }

        (path.Now, since) = (Math.Max(path.Now, t), t);
    }

    private void Draw(JumpPath path)
    {
        Vector<ulong> positions = Vector.CreateSequence(path.Position, JumpDraws.Stride);
        JumpDraws.Fill(new(ref positions), (ulong)Vector<ulong>.Count * JumpDraws.Stride, 1 / shape.SystemSize, waits, choices);
        (drawn, path.Position) = (0, path.Position + unchecked(Draws * JumpDraws.Stride));
    }

    // Finds the leaves of the next draws, and where in each bound they lie. They go down the tree side by side and without a branch, so that
    // none waits for another. They hold until a bound changes. Returns the draw after the last.
    [MethodImpl(Jit.Hot)]
    private int Find(JumpPath path, int count)
    {
        if (drawn >= Draws)
        {
            Draw(path);
        }

        Span<(int Node, double Depth)> next = candidates.AsSpan(drawn, Math.Min(count, Draws - drawn));
        for (int k = 0; k < next.Length; k++)
        {
            next[k] = (1, choices[drawn + k] * tree[1]);
        }

        ref long sums = ref Unsafe.As<double, long>(ref tree[0]);
        for (int level = 1; level < leaves; level *= 2)
        {
            foreach (ref (int Node, double Depth) each in next)
            {
                // Numbers that are not negative have the order of their bits.
                long left = Unsafe.Add(ref sums, 2 * each.Node), isLeft = (Unsafe.As<double, long>(ref each.Depth) - left) >> 63;
                each = ((2 * each.Node) + 1 + (int)isLeft, each.Depth - BitConverter.Int64BitsToDouble(left & ~isLeft));
            }
        }

        return drawn + next.Length;
    }

    // Returns whether a population has left its window.
    [MethodImpl(Jit.Inline)]
    private bool Change(int channel, Span<double> x)
    {
        bool hasLeft = false;
        foreach ((int i, double molecules) in changes.Of(channel))
        {
            ref Window window = ref windows[i];
            double count = window.Count += molecules;
            hasLeft |= (count < window.Low) | (count > window.High);
            x[i] = double.MaxNative(count, window.Floor) / window.Size;
        }

        return hasLeft;
    }

    [MethodImpl(Jit.Hot)]
    private void Update(int channel)
    {
        // All windows move first, since a rate may read several.
        Span<bool> hasMoved = stackalloc bool[shape.Changes[channel].Length];
        for (int k = 0; k < hasMoved.Length; k++)
        {
            int i = shape.Changes[channel][k].Component;
            if (hasMoved[k] = windows[i].Count < windows[i].Low || windows[i].Count > windows[i].High)
            {
                Centre(i, windows[i].Count);
            }
        }

        for (int k = 0; k < hasMoved.Length; k++)
        {
            foreach (int reader in hasMoved[k] ? shape.Readers[shape.Changes[channel][k].Component] : [])
            {
                Set(reader, Bound(reader));
            }
        }
    }

    // A bound of −0 would come last in the order of bits.
    private double Bound(int channel) => Math.Abs(kernel.Rate(channel, seen, highest));

    [MethodImpl(Jit.Inline)]
    private void Centre(int i, double count)
    {
        JumpComponent component = shape.Components[i];
        double room = hasRoom[i] && count > 0 ? Math.Floor(Math.Clamp(2 * Math.Sqrt(count), LeastReach * count, MostReach * count)) : 0;
        windows[i] = new(count, count - room, count + room, component.Role == Role.Population ? 0 : double.NegativeInfinity, component.Size);
        highest[i] = shape.Amount(i, count + room);
    }

    // Each sum is taken anew from its two parts, so no rounding builds up.
    [MethodImpl(Jit.Inline)]
    private void Set(int channel, double bound)
    {
        int node = leaves + channel;
        if (tree[node] != bound)
        {
            for (tree[node] = bound; node > 1; node /= 2)
            {
                tree[node / 2] = bound += tree[node ^ 1];
            }
        }
    }

    /// <summary>A component in molecules, the ends of its window, the least that it is shown as, and the molecules in its unit.</summary>
    private record struct Window(double Count, double Low, double High, double Floor, double Size);
}
