namespace MskRock.Jumps;

/// <summary>
/// Exact jumps for a large network, by rejection (Thanh, Priami and Zunino, 2014). A tree sums a bound on each rate, which holds while
/// the populations that it reads stay in their windows. So most jumps evaluate one rate, however many read the species that they change.
/// </summary>
internal sealed class TreeJumper : Jumper
{
    // A window reaches this share of a population to either side. A wider one has more candidates rejected, and a narrower one more updates.
    private const double Reach = 0.125;
    private const int Draws = 64;
    private readonly IJumpKernel kernel;
    private readonly JumpShape shape;
    private readonly int leaves;
    private readonly double[] tree, counts, highest, reaches, waits = new double[Draws], choices = new double[Draws];
    private readonly (double Low, double High)[] windows;
    private int drawn;

    // The time of the last candidate or restart, and the time that the laws are given.
    private double since, seen;

    public TreeJumper(IJumpKernel kernel, Run run)
        : base(kernel, run, 1)
    {
        (this.kernel, shape, int dimension) = (kernel, run.Shape.Jumps!, run.Shape.Dimension);
        leaves = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(1, shape.Kinds.Length));
        (tree, counts, highest, windows) = (new double[2 * leaves], new double[dimension], new double[dimension], new (double, double)[dimension]);

        // Only a rising rate is bounded by its value at the windows' tops, so a population that another reads has no room.
        reaches = [.. shape.Readers.Select(readers => readers.Length > 0 && readers.All(j => shape.Kinds[j] == RateKind.Rising) ? Reach : 0)];
    }

    public override void Restart(int lane, bool isNew)
    {
        JumpPath path = Paths[0];
        (since, seen, drawn) = (path.Now, path.Seen(path.Now), isNew ? Draws : drawn + 1);
        for (int i = 0; i < counts.Length; i++)
        {
            counts[i] = shape.Count(i, path.State[i]);
            Centre(i);
        }

        for (int j = 0; j < shape.Kinds.Length; j++)
        {
            tree[leaves + j] = kernel.Rate(j, seen, highest);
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
        for (int done = 0; done < MostJumpsAtOnce; done++)
        {
            if (drawn >= Draws)
            {
                Draw(path);
            }

            double total = tree[1];
            if (!(total <= double.MaxValue))
            {
                path.FailByRate(seen, highest);
                return;
            }

            if (!(total * (path.Until - since) > waits[drawn]))
            {
                path.Now = path.Until;
                return;
            }

            path.Now = since = Math.Clamp(since + (waits[drawn] / total), path.Now, path.Until);
            (int channel, double depth) = Find(choices[drawn++] * total);
            if (depth < tree[leaves + channel] && depth < kernel.Rate(channel, seen, path.State))
            {
                Jump(path, channel);
                if (shape.JumpsTrigger && path.IsTriggered(since))
                {
                    return;
                }
            }
        }
    }

    private void Draw(JumpPath path)
    {
        JumpDraws.Fill(
            Vector.CreateSequence(path.Position, JumpDraws.Stride), (ulong)Vector<ulong>.Count * JumpDraws.Stride, 1 / shape.SystemSize,
            MemoryMarshal.Cast<double, Vector<double>>(waits.AsSpan()), MemoryMarshal.Cast<double, Vector<double>>(choices.AsSpan()));
        (drawn, path.Position) = (0, path.Position + unchecked(Draws * JumpDraws.Stride));
    }

    // The channel whose bound holds a point of the sum, and where in that bound it lies. A branch here would be a coin toss.
    [MethodImpl(Jit.Inline)]
    private (int Channel, double Depth) Find(double point)
    {
        int node = 1;
        while (node < leaves)
        {
            double left = tree[2 * node];
            int isRight = point >= left ? 1 : 0;
            (point, node) = (point - (isRight * left), (2 * node) + isRight);
        }

        return (node - leaves, point);
    }

    [MethodImpl(Jit.Hot)]
    private void Jump(JumpPath path, int channel)
    {
        path.Jumps++;
        foreach ((int i, double molecules) in shape.Changes[channel])
        {
            path.State[i] = shape.Amount(i, counts[i] += molecules);
        }

        foreach ((int i, _) in shape.Changes[channel])
        {
            if (counts[i] < windows[i].Low || counts[i] > windows[i].High)
            {
                Centre(i);
                foreach (int reader in shape.Readers[i])
                {
                    Set(reader, kernel.Rate(reader, seen, highest));
                }
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private void Centre(int i)
    {
        double room = Math.Floor(reaches[i] * Math.Max(counts[i], 0));
        (windows[i], highest[i]) = ((counts[i] - room, counts[i] + room), shape.Amount(i, counts[i] + room));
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
}
