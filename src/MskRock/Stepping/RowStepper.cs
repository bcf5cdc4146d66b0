namespace MskRock.Stepping;

/// <summary>Takes one step of each of many states, which lie one row after another.</summary>
internal abstract class RowStepper
{
    /// <summary>Steps the rows that it can, and lists the others, which it leaves as they were.</summary>
    public abstract void Step(double t, double h, Span<double> states, ReadOnlySpan<double> dW, List<int> others);

    public sealed class Factory(Scheme scheme, Audit audit) : ILaneFactory<RowStepper>
    {
        public RowStepper Create<T>(IKernel kernel)
            where T : unmanaged, ILanes<T> => new RowStepper<T>(kernel, scheme, audit);
    }
}

/// <summary>
/// Puts rows on lanes. All lanes wait for the one with the most stages, and each change of count rewrites a table, so rows that need
/// the same counts go together. A row's result is the same in any company.
/// </summary>
internal sealed class RowStepper<T> : RowStepper
    where T : unmanaged, ILanes<T>
{
    // Rows are sorted so many at a time, into so many bins. Counts that share a bin cost only time.
    private const int Chunk = 4096, Bins = 1024, BinsOfAnOuterCount = 67;
    private readonly StepSpace<T> space;
    private readonly BoundedStep<T, IKernel>? bounded;
    private readonly ICheckedStep<T>? guarded;
    private readonly LaneBuffer x, noise, keys = new(Chunk / T.Count, T.Count), innerStiffness = new(Chunk / T.Count, T.Count);

    // Each bin is a list: its last row, and for each row the one before it. Rows count from 1 here, and from the start of their chunk.
    private readonly int[] last = new int[Bins], before = new int[Chunk + 1], order = new int[Chunk + T.Count];
    private readonly List<int> usedBins = new(Bins);

    public RowStepper(IKernel kernel, Scheme scheme, Audit audit)
    {
        (space, x, noise) = (new(kernel, scheme, audit), new(scheme.Shape.Dimension, T.Count), new(scheme.Shape.NoiseDimension, T.Count));
        bounded = BoundedStep<T, IKernel>.Suits(scheme) ? new(kernel, space) : null;
        guarded = bounded is null ? ICheckedStep<T>.For(space, mayContinue: false) : null;
    }

    [MethodImpl(Jit.Hot)]
    public override void Step(double t, double h, Span<double> states, ReadOnlySpan<double> dW, List<int> others)
    {
        for (int first = 0, rows = states.Length / x.Items; first < rows; first += Chunk)
        {
            int count = List(states, dW, first, Math.Min(Chunk, rows - first), others);
            if (bounded is { IsUniform: false })
            {
                Sort(t, h, states, first, count);
            }

            for (int done = 0; done < count; done += T.Count)
            {
                ReadOnlySpan<int> batch = Batch(done, count);
                LaneRows.Gather(states, batch, x.As<T>());
                LaneRows.Gather(dW, batch, noise.As<T>());
                int lanes = LaneSet.First(Math.Min(T.Count, count - done));
                int left = lanes & (bounded?.Take(t, h, x.As<T>(), noise.As<T>()) ?? guarded!.Take(t, h, x.As<T>(), noise.As<T>(), lanes));
                LaneRows.Scatter(bounded is null ? guarded!.Result : space.End, batch, lanes & ~left, states);
                foreach (int lane in LaneSet.Each(left))
                {
                    others.Add(batch[lane]);
                }
            }
        }
    }

    // Puts the finite rows in the order, and returns their number. The user's code is to see no others.
    [MethodImpl(Jit.Hot)]
    private int List(ReadOnlySpan<double> states, ReadOnlySpan<double> dW, int first, int rows, List<int> others)
    {
        if (AreFinite(states, dW, first, rows))
        {
            for (int k = 0; k < rows; k++)
            {
                order[k] = first + k;
            }

            return rows;
        }

        int count = 0;
        for (int row = first; row < first + rows; row++)
        {
            if (AreFinite(states, dW, row, 1))
            {
                order[count++] = row;
            }
            else
            {
                others.Add(row);
            }
        }

        return count;
    }

    [MethodImpl(Jit.Hot)]
    private bool AreFinite(ReadOnlySpan<double> states, ReadOnlySpan<double> dW, int first, int rows) =>
        Require.FirstNotFinite(states.Slice(first * x.Items, rows * x.Items)) < 0
        && Require.FirstNotFinite(dW.Slice(first * noise.Items, rows * noise.Items)) < 0;

    // Spare lanes repeat the last row.
    [MethodImpl(Jit.Inline)]
    private ReadOnlySpan<int> Batch(int done, int count)
    {
        if (done + T.Count > count)
        {
            order.AsSpan(count, T.Count).Fill(order[count - 1]);
        }

        return order.AsSpan(done, T.Count);
    }

    [MethodImpl(Jit.Hot)]
    private void Sort(double t, double h, ReadOnlySpan<double> states, int first, int count)
    {
        // Each loop is short, so that the processor can overlap its turns.
        Span<T> outer = keys.As<T>()[..((count + T.Count - 1) / T.Count)], inner = innerStiffness.As<T>();
        for (int k = 0; k < outer.Length; k++)
        {
            LaneRows.Gather(states, Batch(k * T.Count, count), x.As<T>());
            (outer[k], inner[k]) = bounded!.Stiffness(t, h, x.As<T>());
        }

        space.Stages.ToKeys(outer, inner, BinsOfAnOuterCount);
        (int[] last, int[] before, int[] order) = (this.last, this.before, this.order);
        usedBins.Clear();
        ReadOnlySpan<double> found = keys.Flat[..count];
        for (int k = 0; k < found.Length; k++)
        {
            int bin = double.ConvertToIntegerNative<int>(found[k]) & (Bins - 1), row = order[k] - first + 1;
            if ((before[row] = last[bin]) == 0)
            {
                usedBins.Add(bin);
            }

            last[bin] = row;
        }

        int at = 0;
        foreach (int bin in usedBins)
        {
            for (int row = last[bin]; row != 0; row = before[row])
            {
                order[at++] = first + row - 1;
            }

            last[bin] = 0;
        }
    }
}
