namespace MskRock.Stepping;

/// <summary>Takes one step of each of many states, which lie one row after another.</summary>
internal abstract class RowStepper
{
    /// <summary>Steps the rows that it can, and lists the others, which it leaves as they were.</summary>
    public abstract void Step(double t, double h, Span<double> all, ReadOnlySpan<double> dW, List<int> others);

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

    // Rows take turns among so many counters for each bin, or each would wait for the one before.
    private const int Counters = 4;

    // So many values are put on lanes at a time, since a processor must wait to read a vector that it has just written in parts.
    private const int ValuesAtOnce = 1024;
    private readonly StepSpace<T> space;
    private readonly BoundedStep<T, IKernel>? bounded;
    private readonly ICheckedStep<T>? guarded;
    private readonly int size, noises, rowsAtOnce;
    private readonly LaneBuffer states, increments, keys = new(Chunk / T.Count, T.Count), innerStiffness = new(Chunk / T.Count, T.Count);
    private readonly int[] listed = new int[Chunk + T.Count], sorted = new int[Chunk + (Bins * T.Count)], places = new int[Chunk], binEnds = new int[Bins];
    private readonly ushort[] bins = new ushort[Bins * Counters];

    public RowStepper(IKernel kernel, Scheme scheme, Audit audit)
    {
        (size, noises) = (scheme.Shape.Dimension, scheme.Shape.NoiseDimension);
        int batches = T.Count == 1 || !BoundedStep<T, IKernel>.Suits(scheme) ? 1 : Math.Max(1, ValuesAtOnce / ((size + noises) * T.Count));
        space = new(kernel, scheme, audit, batches);
        (rowsAtOnce, states, increments) = (batches * T.Count, new(batches * size, T.Count), new(batches * noises, T.Count));
        bounded = BoundedStep<T, IKernel>.Suits(scheme) ? new(kernel, space) : null;
        guarded = bounded is null ? ICheckedStep<T>.For(space, mayContinue: false) : null;
    }

    [MethodImpl(Jit.Hot)]
    public override void Step(double t, double h, Span<double> all, ReadOnlySpan<double> dW, List<int> others)
    {
        for (int first = 0, rows = all.Length / size; first < rows; first += Chunk)
        {
            int count = List(all, dW, first, Math.Min(Chunk, rows - first), others);
            Take(t, h, all, dW, bounded is { IsUniform: false } ? Sort(t, h, all, count) : InBatches(listed, count), others);
        }
    }

    // Spare lanes repeat the last row.
    [MethodImpl(Jit.Inline)]
    private static ReadOnlySpan<int> InBatches(int[] order, int count)
    {
        order.AsSpan(count, -count & (T.Count - 1)).Fill(order[Math.Max(0, count - 1)]);
        return order.AsSpan(0, Rounded(count));
    }

    private static int Rounded(int count) => (count + T.Count - 1) & -T.Count;

    [MethodImpl(Jit.Hot)]
    private void Take(double t, double h, Span<double> all, ReadOnlySpan<double> dW, ReadOnlySpan<int> order, List<int> others)
    {
        for (int done = 0; done < order.Length; done += rowsAtOnce)
        {
            ReadOnlySpan<int> rows = order.Slice(done, Math.Min(rowsAtOnce, order.Length - done));
            LaneRows.Gather(all, size, rows, states.As<T>());
            LaneRows.Gather(dW, noises, rows, increments.As<T>());
            Span<int> doubted = places.AsSpan(0, rows.Length / T.Count);
            Span<T> x = states.As<T>()[..(doubted.Length * size)], ends = guarded is null ? space.Ends : guarded.Result;
            bounded?.Take(t, h, x, increments.As<T>(), doubted);
            doubted[0] = guarded?.Take(t, h, x, increments.As<T>(), LaneSet.First(T.Count)) ?? doubted[0];
            for (int k = 0; doubted[k..].IndexOfAnyExcept(0) is >= 0 and int skipped; k++)
            {
                // A row in doubt stays as it was.
                k += skipped;
                for (int i = k * size; i < (k + 1) * size; i++)
                {
                    ends[i] = T.Select(T.Mask(doubted[k]), x[i], ends[i]);
                }

                foreach (int lane in LaneSet.Each(doubted[k]))
                {
                    // A spare lane repeats the row before it.
                    if (rows[(k * T.Count) + lane] is int row && (others is not [.., int last] || row != last))
                    {
                        others.Add(row);
                    }
                }
            }

            LaneRows.Scatter<T>(all, size, rows, ends);
        }
    }

    // Lists the finite rows, and returns their number. The user's code is to see no others.
    [MethodImpl(Jit.Hot)]
    private int List(ReadOnlySpan<double> all, ReadOnlySpan<double> dW, int first, int rows, List<int> others)
    {
        if (AreFinite(all, dW, first, rows))
        {
            for (int k = 0; k < rows; k += Vector<int>.Count)
            {
                Vector.CreateSequence(first + k, 1).CopyTo(listed, k);
            }

            return rows;
        }

        int count = 0;
        for (int row = first; row < first + rows; row++)
        {
            if (AreFinite(all, dW, row, 1))
            {
                listed[count++] = row;
            }
            else
            {
                others.Add(row);
            }
        }

        return count;
    }

    [MethodImpl(Jit.Hot)]
    private bool AreFinite(ReadOnlySpan<double> all, ReadOnlySpan<double> dW, int first, int rows) =>
        Require.FirstNotFinite(all.Slice(first * size, rows * size)) < 0 && Require.FirstNotFinite(dW.Slice(first * noises, rows * noises)) < 0;

    [MethodImpl(Jit.Hot)]
    private ReadOnlySpan<double> Keys(double t, double h, ReadOnlySpan<double> all, int count)
    {
        Span<T> outer = keys.As<T>(), inner = innerStiffness.As<T>();
        ReadOnlySpan<int> order = InBatches(listed, count);
        int batch = 0;
        for (int done = 0; done < order.Length; done += rowsAtOnce)
        {
            ReadOnlySpan<int> rows = order.Slice(done, Math.Min(rowsAtOnce, order.Length - done));
            LaneRows.Gather(all, size, rows, states.As<T>());
            int batches = rows.Length / T.Count;
            bounded!.Stiffness(t, h, states.As<T>()[..(batches * size)], outer.Slice(batch, batches), inner.Slice(batch, batches));
            batch += batches;
        }

        space.Stages.ToKeys(outer[..batch], inner, BinsOfAnOuterCount);
        return keys.Flat[..count];
    }

    // A counting sort. Each key is a whole number in the low bits of a double.
    [MethodImpl(Jit.Hot)]
    private ReadOnlySpan<int> Sort(double t, double h, ReadOnlySpan<double> all, int count)
    {
        ReadOnlySpan<long> found = MemoryMarshal.Cast<double, long>(Keys(t, h, all, count));
        Span<ushort> bins = this.bins.AsSpan(0, Bins * Counters);
        Span<int> places = this.places.AsSpan(0, found.Length);
        for (int k = 0; k < found.Length; k++)
        {
            int bin = (((int)found[k] * Counters) + (k & (Counters - 1))) & ((Bins * Counters) - 1);
            places[k] = (bins[bin]++ << 16) | bin;
        }

        // Where a batch is quickest with one count for all lanes, each bin gets whole batches.
        (int start, int padded) = (0, 0);
        for (int bin = 0, left = count; left > 0;)
        {
            bin += bins[bin..].IndexOfAnyExcept<ushort>(0) & -Counters;
            for (int end = bin + Counters; bin < end; bin++)
            {
                (bins[bin], start, left) = ((ushort)start, start + bins[bin], left - bins[bin]);
            }

            if (bounded!.SharesStages || left == 0)
            {
                (binEnds[padded++], start) = (start, Rounded(start));
            }
        }

        Span<int> rows = listed.AsSpan(0, places.Length), order = sorted;
        for (int k = 0; k < rows.Length; k++)
        {
            order[bins[places[k] & ((Bins * Counters) - 1)] + (places[k] >> 16)] = rows[k];
        }

        bins.Clear();
        foreach (int end in binEnds.AsSpan(0, padded))
        {
            InBatches(sorted, end);
        }

        return order[..start];
    }
}
