namespace MskRock.Noise;

/// <summary>
/// Finds W at those ends of a block's steps that halve an interval of the tree within the block, which is nearly all of them.
/// Their normals are drawn together, and then bridged level by level. The last level takes the differences while it has W at hand.
/// </summary>
internal sealed class Midpoints<T>(NormalSource source, BrownianTree tree, int dimension, int used, int mostSteps)
    where T : unmanaged, ILanes<T>
{
    private readonly LaneBuffer normals = new((mostSteps - 1) * used, T.Count);
    private (long First, int Steps) block;

    /// <summary>Replaces W at the start of each step by the step's scaled increment. Rows that are not midpoints must be set.</summary>
    [MethodImpl(Jit.Hot)]
    public void ToIncrements(in Stretch steps, long first, double scale, Span<T> w)
    {
        if (steps.Steps == 1)
        {
            Subtract(w, 0, 1, T.Of(scale));
            return;
        }

        block = (first, (int)steps.Steps);
        Draw(steps.Stride * tree.Step);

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
    private int LongestReach() => 1 << BitOperations.Log2((uint)block.Steps) >> 1;

    // The row at which the first interval of the tree with this length starts. None that starts at zero is halved.
    [MethodImpl(Jit.Inline)]
    private int FirstStart(int length) => block.First == 0 ? length : (int)(-block.First & (length - 1));

    // Lists the midpoints level by level. A level's last vector may run over, into the next one's room.
    [MethodImpl(Jit.Hot)]
    private void Draw(double spacing)
    {
        (long first, int steps, int count) = (block.First, block.Steps, 0);
        Span<double> points = stackalloc double[steps + Vector<double>.Count], deviations = stackalloc double[points.Length];
        for (int reach = LongestReach(); reach > 0; reach /= 2)
        {
            int start = FirstStart(2 * reach), end = count + (Math.Max(0, steps - start) >> BitOperations.Log2((uint)(2 * reach)));
            Vector<double> middles = Vector.CreateSequence<double>(first + start + reach, 2 * reach), deviation = new(tree.MidpointDeviation(reach * spacing));
            for (int n = count; n < end; n += Vector<double>.Count, middles += new Vector<double>(2 * reach * Vector<double>.Count))
            {
                (middles * spacing).CopyTo(points[n..]);
                deviation.CopyTo(deviations[n..]);
            }

            count = end;
        }

        source.Draw(points[..count], deviations, 0, used, normals.Flat);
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
        for (; row + 2 <= block.Steps; row += 2)
        {
            for (int i = 0; i < drawn; i++)
            {
                ref T end = ref w[((row + 2) * components) + i], second = ref Unsafe.Subtract(ref end, components);
                ref T first = ref Unsafe.Subtract(ref second, components);
                T left = first, right = end, middle = Middle(left, right, normal[n++]);
                (first, second) = ((middle - left) * scale, (right - middle) * scale);
            }
        }

        Subtract(w, row, block.Steps, scale);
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
