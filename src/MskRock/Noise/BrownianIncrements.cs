namespace MskRock.Noise;

/// <summary>
/// The increments ΔW of a batch of paths, a block of steps at a time. The tree gives W where a block's octaves and aligned parts end,
/// and all between those ends is <see cref="Midpoints{T}"/>.
/// </summary>
internal sealed class BrownianIncrements<T> : Increments<T>
    where T : unmanaged, ILanes<T>
{
    private readonly int dimension;
    private readonly double brownianStep;
    private readonly NormalSource source;
    private readonly BridgeQueue<T> bridges;
    private readonly BrownianTree tree;
    private readonly Midpoints<T> midpoints;

    // If there are gaps among the processes that are drawn, all else here knows only those.
    private readonly Spread? spread;

    // Row k holds W after k steps, until the next step's increment replaces it. So the last row is still there for the steps that follow.
    private readonly LaneBuffer block, half;
    private (double Position, bool IsInHalf, int Start) last;

    // Short paths are a single block. The tree and the queue are then still set up for it when the next batch begins.
    private Stretch onlyBlock;

    /// <summary>Only some Wiener <paramref name="processes"/> are drawn, in rising order. The portable stream allows no gaps among them.</summary>
    public BrownianIncrements(NoiseStream stream, int all, int[] processes, Grid grid, int mostSteps)
    {
        int used = processes.Length;
        spread = processes[^1] >= used ? new(processes, all, new(mostSteps * all, T.Count), new(all, T.Count)) : null;
        (source, dimension, brownianStep) = (NormalSource.Create(T.Count, stream, processes), spread is null ? all : used, grid.BrownianStep);
        bridges = new(source, used, rowLength: dimension);
        tree = new(bridges, brownianStep, grid.FinestStride);
        midpoints = new(source, tree, dimension, used, mostSteps);
        block = new((mostSteps + 1) * dimension, T.Count);

        // The rest of a block is still needed while one of its steps is split.
        half = mostSteps == 1 ? block : new(2 * dimension, T.Count);
    }

    public override void Reset(ulong seed, long firstPath)
    {
        source.Reset(seed, firstPath);
        (bridges.Flushes, last.Position) = (0, double.NaN);
    }

    public override ReadOnlySpan<T> OfBlock(in Stretch steps) => Draw(steps, inHalf: false);

    public override ReadOnlySpan<T> OfPart(in Stretch step) => Draw(step, inHalf: true);

    // The longest run of steps from this one that is an interval of the tree.
    [MethodImpl(Jit.Inline)]
    private static int PartLength(long step, int most) =>
        step == 0 ? 1 : 1 << Math.Min(BitOperations.TrailingZeroCount(step), BitOperations.Log2((uint)most));

    [MethodImpl(Jit.Hot)]
    private ReadOnlySpan<T> Draw(in Stretch steps, bool inHalf)
    {
        (int count, long first) = ((int)steps.Steps, (long)(steps.From / steps.Stride));
        bridges.Rows = inHalf ? half : block;
        Span<T> w = bridges.Rows.As<T>()[..((count + 1) * dimension)];
        if (bridges.Flushes == 0 && steps == onlyBlock)
        {
            bridges.Repeat();
        }
        else
        {
            FindEnds(steps, first, w);
        }

        midpoints.ToIncrements(steps, first, Math.Sqrt(steps.Pace / brownianStep), w);
        last = (steps.To, inHalf, count * dimension);
        return spread is null ? w[..^dimension] : spread.Of(w[..^dimension], inHalf);
    }

    // Sets the rows that are not midpoints.
    [MethodImpl(Jit.Hot)]
    private void FindEnds(in Stretch steps, long first, Span<T> w)
    {
        if (bridges.Flushes == 0)
        {
            tree.Reset();
        }

        if (steps.From == last.Position)
        {
            (last.IsInHalf ? half : block).As<T>().Slice(last.Start, dimension).CopyTo(w);
        }
        else
        {
            bridges.Deliver(tree.Find(steps.From), 0);
        }

        int count = (int)steps.Steps;
        for (int done = PartLength(first, count); done < count; done += PartLength(first + done, count - done))
        {
            bridges.Deliver(tree.Find(steps.From + (done * steps.Stride)), done);
        }

        bridges.Deliver(tree.Find(steps.To), count);
        bridges.Flush();
        onlyBlock = bridges.Flushes == 1 ? steps : default;
    }

    // Puts the increments of some processes in their places among all.
    private sealed class Spread(int[] processes, int all, LaneBuffer block, LaneBuffer half)
    {
        [MethodImpl(Jit.Hot)]
        public ReadOnlySpan<T> Of(ReadOnlySpan<T> drawn, bool inHalf)
        {
            Span<T> rows = (inHalf ? half : block).As<T>()[..(drawn.Length / processes.Length * all)];
            for (int i = 0; i < processes.Length; i++)
            {
                for (int from = i, to = processes[i]; from < drawn.Length; from += processes.Length, to += all)
                {
                    rows[to] = drawn[from];
                }
            }

            return rows;
        }
    }
}
