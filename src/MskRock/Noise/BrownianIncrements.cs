using System.Runtime.CompilerServices;
using MskRock.Grids;
using MskRock.Simd;

namespace MskRock.Noise;

/// <summary>The increments ΔW of a batch of paths. A step that is redone in halves gets halves of the same increment.</summary>
internal sealed class BrownianIncrements<T>(int dimension, TimeGrid grid)
    where T : unmanaged, ILanes<T>
{
    private readonly BrownianTree? tree = dimension == 0 ? null : new BrownianTree(dimension, T.Count, grid);
    private readonly LaneBuffer copy = new(dimension, T.Count);
    private readonly LaneBuffer increments = new(dimension, T.Count);
    private LaneBuffer last;
    private double position;

    public void Reset(ulong seed, long firstPath)
    {
        tree?.Reset(seed, firstPath);
        position = double.NaN;
    }

    [MethodImpl(Jit.Hot)]
    public ReadOnlySpan<double> Between(double from, double to)
    {
        if (tree is null)
        {
            return [];
        }

        // Both ends of a step of the grid stay in the tree. Any other start may be overwritten on the way to the end.
        LaneBuffer first = from == position ? last : tree.At(from);
        if (to - from != 1 || from != (long)from)
        {
            first.Flat.CopyTo(copy.Flat);
            first = copy;
        }

        last = tree.At(to);
        Span<T> start = first.As<T>(), end = last.As<T>(), change = increments.As<T>();
        for (int i = 0; i < change.Length; i++)
        {
            change[i] = end[i] - start[i];
        }

        position = to;
        return increments.Flat;
    }
}
