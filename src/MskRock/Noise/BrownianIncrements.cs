using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MskRock.Grids;
using MskRock.Simd;

namespace MskRock.Noise;

/// <summary>
/// The increments ΔW of a batch of paths, a block of steps at a time. The tree gives W where a block's octaves and aligned parts end.
/// Between those ends it is all midpoints, which are drawn together and then bridged level by level.
/// </summary>
internal sealed class BrownianIncrements<T>
    where T : unmanaged, ILanes<T>
{
    private readonly int dimension;
    private readonly double brownianStep;
    private readonly NormalSource source = NormalSource.Create(T.Count);
    private readonly BridgeQueue bridges;
    private readonly BrownianTree tree;
    private readonly double[] points, deviations;
    private readonly LaneBuffer block, half, atEnd;
    private double endPosition;
    private (double From, double To, long Steps) listed;

    public BrownianIncrements(int dimension, Grid grid, int mostSteps)
    {
        (this.dimension, brownianStep) = (dimension, grid.BrownianStep);
        bridges = new BridgeQueue(source, dimension, T.Count);
        tree = new BrownianTree(bridges, brownianStep, grid.FinestStride);
        (points, deviations) = (new double[mostSteps], new double[mostSteps]);
        (block, atEnd) = (new(mostSteps * dimension, T.Count), new(dimension, T.Count));

        // The rest of a block is still needed while one of its steps is split.
        half = mostSteps == 1 ? block : new(dimension, T.Count);
    }

    public void Reset(ulong seed, long firstPath)
    {
        source.Reset(seed, firstPath);
        tree.Reset();
        endPosition = double.NaN;
    }

    /// <summary>The increments of one step of the grid after another.</summary>
    public ReadOnlySpan<T> OfBlock(in Stretch steps) => Draw(steps, block);

    /// <summary>The increment of a part of one of the block's steps, on the same Brownian path.</summary>
    public ReadOnlySpan<T> OfPart(in Stretch step) => Draw(step, half);

    [MethodImpl(Jit.Hot)]
    private ReadOnlySpan<T> Draw(in Stretch steps, LaneBuffer rows)
    {
        Span<T> before = atEnd.As<T>(), w = rows.As<T>()[..((int)steps.Steps * dimension)];
        if (steps.From != endPosition)
        {
            Read(steps.From, atEnd);
        }

        if (steps.Steps == 1)
        {
            Read(steps.To, rows);
        }
        else
        {
            Fill(steps, before, w);
        }

        T scale = T.Of(Math.Sqrt(steps.Pace / brownianStep));
        for (int i = 0; i < before.Length; i++)
        {
            T last = before[i];
            for (int at = i; (uint)at < (uint)w.Length; at += before.Length)
            {
                (w[at], last) = ((w[at] - last) * scale, w[at]);
            }

            before[i] = last;
        }

        endPosition = steps.To;
        return w;
    }

    // Sets row k of the block to W at the end of step k.
    [MethodImpl(Jit.Hot)]
    private void Fill(in Stretch steps, ReadOnlySpan<T> start, Span<T> w)
    {
        (int count, long first) = ((int)steps.Steps, (long)(steps.From / steps.Stride));
        if (listed != (steps.From, steps.To, count))
        {
            ListMidpoints(first, count, steps.Stride * tree.Step);
            listed = (steps.From, steps.To, count);
        }

        source.Draw(points.AsSpan(0, count - 1), deviations, 0, dimension, MemoryMarshal.Cast<T, double>(w));
        for (int done = 0; done < count;)
        {
            done += PartLength(first + done, count - done);
            bridges.Deliver(tree.Find(steps.From + (done * steps.Stride)), block, done - 1);
        }

        bridges.Flush();
        for (int done = 0, length; done < count; done += length)
        {
            length = PartLength(first + done, count - done);
            if (length > 1)
            {
                Bisect(done == 0 ? start : w.Slice((done - 1) * dimension, dimension), w.Slice(done * dimension, length * dimension));
            }
        }
    }

    // The longest run of steps from this one that is an interval of the tree.
    [MethodImpl(Jit.Inline)]
    private static int PartLength(long step, int most) =>
        step == 0 ? 1 : 1 << Math.Min(BitOperations.TrailingZeroCount(step), BitOperations.Log2((uint)most));

    [MethodImpl(Jit.Hot)]
    private void ListMidpoints(long first, int count, double spacing)
    {
        for (int level = 1; level < count; level *= 2)
        {
            int k = (int)((level - first - 1) & ((2 * level) - 1));
            double point = (first + k + 1) * spacing, deviation = tree.MidpointDeviation(level * spacing);
            for (; k < count; k += 2 * level, point += 2 * level * spacing)
            {
                (points[k], deviations[k]) = (point, deviation);
            }
        }
    }

    // The last row holds W, and each of the others its midpoint's normal.
    [MethodImpl(Jit.Hot)]
    private static void Bisect(ReadOnlySpan<T> start, Span<T> w)
    {
        for (int i = 0; i < start.Length; i++)
        {
            for (int reach = w.Length / 2; reach >= start.Length; reach /= 2)
            {
                T left = start[i];
                for (int at = reach + reach - start.Length + i; (uint)at < (uint)w.Length; at += 2 * reach)
                {
                    ref T right = ref w[at], middle = ref Unsafe.Subtract(ref right, reach);
                    (middle, left) = (left + (T.Of(0.5) * (right - left)) + middle, right);
                }
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private void Read(double position, LaneBuffer target)
    {
        bridges.Deliver(tree.Find(position), target, 0);
        bridges.Flush();
    }
}
