using System.Numerics;
using System.Runtime.CompilerServices;
using MskRock.Grids;
using MskRock.Simd;

namespace MskRock.Noise;

/// <summary>
/// Fills in W at those ends of a block's steps that halve an interval of the tree within the block, which is nearly all of them.
/// Their normals are drawn together, and then bridged level by level.
/// </summary>
internal sealed class Midpoints<T>(NormalSource source, BrownianTree<T> tree, int dimension, int mostSteps)
    where T : unmanaged, ILanes<T>
{
    // Components are taken in groups with about so many normals, which then stay in the nearest cache.
    private const int Room = 128;
    private readonly double[] points = new double[mostSteps - 1], deviations = new double[mostSteps - 1];
    private readonly LaneBuffer normals = new((mostSteps - 1) * GroupOf(dimension, mostSteps), T.Count);
    private (double From, double To, long Steps) listed;
    private int count;

    /// <summary>Row k of <paramref name="w"/> is for W after k steps. Those that are not midpoints must be set.</summary>
    [MethodImpl(Jit.Hot)]
    public void Fill(in Stretch steps, long first, Span<T> w)
    {
        if (listed != (steps.From, steps.To, steps.Steps))
        {
            List(first, (int)steps.Steps, steps.Stride * tree.Step);
            listed = (steps.From, steps.To, steps.Steps);
        }

        for (int component = 0, group = GroupOf(dimension, mostSteps); component < dimension; component += group)
        {
            int components = Math.Min(group, dimension - component);
            source.Draw(points.AsSpan(0, count), deviations, component, components, normals.Flat);

            // The JIT drops the loop over a single component.
            if (dimension == 1)
            {
                Bisect(first, (int)steps.Steps, w, 1);
            }
            else
            {
                Bisect(first, (int)steps.Steps, w[component..], components);
            }
        }
    }

    private static int GroupOf(int dimension, int steps) => Math.Min(dimension, Math.Max(1, Room / 4 / steps) * 4);

    [MethodImpl(Jit.Inline)]
    private static int LongestReach(int steps) => 1 << BitOperations.Log2((uint)steps) >> 1;

    // The row at which the first interval of the tree with this length starts. None that starts at zero is halved.
    [MethodImpl(Jit.Inline)]
    private static int FirstStart(long first, int length) => first == 0 ? length : (int)(-first & (length - 1));

    [MethodImpl(Jit.Hot)]
    private void List(long first, int steps, double spacing)
    {
        int n = 0;
        for (int reach = LongestReach(steps); reach > 0; reach /= 2)
        {
            double deviation = tree.MidpointDeviation(reach * spacing);
            for (int middle = FirstStart(first, 2 * reach) + reach; middle + reach <= steps; middle += 2 * reach, n++)
            {
                (points[n], deviations[n]) = ((first + middle) * spacing, deviation);
            }
        }

        count = n;
    }

    // Some components, in the order of the list.
    [MethodImpl(Jit.Inline)]
    private void Bisect(long first, int steps, Span<T> w, int components)
    {
        ReadOnlySpan<T> normal = normals.As<T>();
        for (int reach = LongestReach(steps), n = 0; reach > 0; reach /= 2)
        {
            int half = reach * dimension, start = FirstStart(first, 2 * reach) * dimension;
            for (int end = start + (2 * half); (uint)end < (uint)w.Length; end += 2 * half)
            {
                for (int i = 0; i < components; i++)
                {
                    ref T right = ref w[end + i], middle = ref Unsafe.Subtract(ref right, half);
                    T left = Unsafe.Subtract(ref middle, half);
                    middle = left + (T.Of(0.5) * (right - left)) + normal[n++];
                }
            }
        }
    }
}
