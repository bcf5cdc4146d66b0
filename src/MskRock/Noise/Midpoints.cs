namespace MskRock.Noise;

/// <summary>
/// Finds W at those ends of a block's steps that halve an interval of the tree within the block, which is nearly all of them.
/// Their normals are drawn together, and then bridged level by level. The last level takes the differences while it has W at hand.
/// </summary>
internal sealed class Midpoints<T>(NormalSource source, BrownianTree tree, int dimension, int used, int mostSteps)
    where T : unmanaged, ILanes<T>
{
    private readonly double[] points = new double[mostSteps - 1], deviations = new double[mostSteps - 1];
    private readonly LaneBuffer normals = new((mostSteps - 1) * used, T.Count);
    private (long First, int Steps, double Stride) listed;
    private int count;

    /// <summary>Replaces W at the start of each step by the step's scaled increment. Rows that are not midpoints must be set.</summary>
    [MethodImpl(Jit.Hot)]
    public void ToIncrements(in Stretch steps, long first, double scale, Span<T> w)
    {
        if (steps.Steps == 1)
        {
            Subtract(w, 0, 1, T.Of(scale));
            return;
        }

        if (listed != (first, steps.Steps, steps.Stride))
        {
            listed = (first, (int)steps.Steps, steps.Stride);
            List();
        }

        source.Draw(points.AsSpan(0, count), deviations, 0, used, normals.Flat);

        // The JIT drops the loops over a single component.
        if (dimension == 1)
        {
            Bisect(w, 1, 1, T.Of(scale));
        }
        else
        {
            Bisect(w, dimension, used, T.Of(scale));
        }
    }

    [MethodImpl(Jit.Inline)]
    private static T Middle(T left, T right, T normal) => left + (T.Of(0.5) * (right - left)) + normal;

    [MethodImpl(Jit.Inline)]
    private int LongestReach() => 1 << BitOperations.Log2((uint)listed.Steps) >> 1;

    // The row at which the first interval of the tree with this length starts. None that starts at zero is halved.
    [MethodImpl(Jit.Inline)]
    private int FirstStart(int length) => listed.First == 0 ? length : (int)(-listed.First & (length - 1));

    [MethodImpl(Jit.Hot)]
    private void List()
    {
        (long first, int steps, double spacing, int n) = (listed.First, listed.Steps, listed.Stride * tree.Step, 0);
        for (int reach = LongestReach(); reach > 0; reach /= 2)
        {
            double deviation = tree.MidpointDeviation(reach * spacing);
            for (int middle = FirstStart(2 * reach) + reach; middle + reach <= steps; middle += 2 * reach, n++)
            {
                (points[n], deviations[n]) = ((first + middle) * spacing, deviation);
            }
        }

        count = n;
    }

    // Takes the normals in the order of the list.
    [MethodImpl(Jit.Inline)]
    private void Bisect(Span<T> w, int components, int drawn, T scale)
    {
        ReadOnlySpan<T> normal = normals.As<T>();
        int n = 0;
        for (int reach = LongestReach(); reach > 1; reach /= 2)
        {
            for (int half = reach * components, end = (FirstStart(2 * reach) * components) + (2 * half); end < w.Length; end += 2 * half)
            {
                for (int i = 0; i < drawn; i++)
                {
                    ref T right = ref w[end + i], middle = ref Unsafe.Subtract(ref right, half);
                    middle = Middle(Unsafe.Subtract(ref middle, half), right, normal[n++]);
                }
            }
        }

        int row = FirstStart(2);
        Subtract(w, 0, row, scale);
        for (; row + 2 <= listed.Steps; row += 2)
        {
            for (int i = 0; i < drawn; i++)
            {
                ref T end = ref w[((row + 2) * components) + i], second = ref Unsafe.Subtract(ref end, components);
                ref T first = ref Unsafe.Subtract(ref second, components);
                T left = first, right = end, middle = Middle(left, right, normal[n++]);
                (first, second) = ((middle - left) * scale, (right - middle) * scale);
            }
        }

        Subtract(w, row, listed.Steps, scale);
    }

    // For steps that have W at both ends already.
    [MethodImpl(Jit.Inline)]
    private void Subtract(Span<T> w, int firstRow, int endRow, T scale)
    {
        for (int at = firstRow * dimension; at < endRow * dimension; at++)
        {
            w[at] = (w[at + dimension] - w[at]) * scale;
        }
    }
}
