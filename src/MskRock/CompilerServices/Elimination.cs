namespace MskRock.CompilerServices;

/// <summary>
/// A sparse LU factorization and its solves, as lists of sums on one array of cells. Markowitz's rule chooses the pivots from the pattern
/// alone, so all lanes follow the same lists. The cells start with the matrix's entries, which stay as they are. All others start as zero.
/// </summary>
internal sealed class Elimination
{
    private readonly CellSums factor, solve;
    private readonly int shiftCell, minusOne, firstInverse;

    public Elimination(int[][] pattern)
    {
        (int size, Entries) = (pattern.Length, pattern.Sum(row => row.Length));
        (int zero, shiftCell, minusOne, firstInverse) = (Entries, Entries + 1, Entries + 2, Entries + 3);
        (RightSide, Solution, int cells) = (firstInverse + size, firstInverse + (2 * size), firstInverse + (3 * size));

        // What has come together so far for each place in the matrix, and for each row of the right side.
        (Dictionary<int, CellSum> places, CellSum[] sides) = ([], [.. pattern.Select((_, i) => new CellSum(RightSide + i, RightSide + i, []))]);
        (List<int>[] rows, List<int>[] columns) = ([.. pattern.Select(_ => new List<int>())], [.. pattern.Select(_ => new List<int>())]);
        CellSum At(int row, int column, int source = -1)
        {
            if (places.TryAdd((row * size) + column, new(source, source < 0 ? zero : source, [])) && row != column)
            {
                rows[row].Add(column);
                columns[column].Add(row);
            }

            return places[(row * size) + column];
        }

        List<(int, int, int)> couplings = [];
        for (int row = 0, entry = 0; row < size; row++)
        {
            foreach (int column in pattern[row])
            {
                At(row, column, entry++);
                if (column < row && places.TryGetValue((column * size) + row, out CellSum? back))
                {
                    couplings.AddRange((row, entry - 1, back.Source), (column, entry - 1, back.Source));
                }
            }
        }

        (Couplings, Diagonal) = ([.. couplings], [.. pattern.Select((_, i) => At(i, i).Source)]);
        (List<CellSum> factors, List<CellSum> forward, List<CellSum> backward, int[] depth) = ([], [], [], new int[size]);
        int Settle(CellSum sum)
        {
            bool isEntry = sum is { Products: [], Scale: CellSum.Plain };
            factors.AddRange(isEntry ? [] : [sum with { Target = cells }]);
            return isEntry ? sum.Source : cells++;
        }

        for (List<int> left = [.. Enumerable.Range(0, size)]; left.Count > 0;)
        {
            // Of pivots that are as cheap, the one that waits for the fewest others keeps the chains of dependent sums short.
            int p = left.MinBy(i => ((long)rows[i].Count * columns[i].Count * size) + depth[i]);
            left.Remove(p);
            At(p, p).Products.Add((shiftCell, minusOne));
            factors.Add(At(p, p) with { Target = firstInverse + p, Scale = CellSum.Inverse });
            List<int> upper = rows[p].ConvertAll(column => Settle(At(p, column)));
            forward.AddRange(sides[p].Products is [] ? [] : [sides[p]]);
            backward.Insert(0, new(Solution + p, RightSide + p, [], firstInverse + p));
            for (int k = 0; k < upper.Count; k++)
            {
                backward[0].Products.Add((upper[k], Solution + rows[p][k]));
                columns[rows[p][k]].Remove(p);
            }

            foreach (int row in columns[p])
            {
                int multiplier = Settle(At(row, p) with { Scale = firstInverse + p });
                rows[row].Remove(p);
                sides[row].Products.Add((multiplier, RightSide + p));
                depth[row] = Math.Max(depth[row], depth[p] + 1);
                for (int k = 0; k < upper.Count; k++)
                {
                    At(row, rows[p][k]).Products.Add((multiplier, upper[k]));
                }
            }
        }

        (Cells, factor, solve) = (cells, new(factors, cells, minusOne), new([.. forward, .. backward], cells, minusOne));
    }

    public int Cells { get; }

    /// <summary>How many of the cells are entries of the pattern.</summary>
    public int Entries { get; }

    /// <summary>The cell of each diagonal entry. One that the pattern lacks has a cell that stays zero.</summary>
    public int[] Diagonal { get; }

    /// <summary>Each pair of entries (i, j) and (j, i) off the diagonal, with i as the component.</summary>
    public (int Component, int There, int Back)[] Couplings { get; }

    /// <summary>The first cell of b, which a solve destroys.</summary>
    public int RightSide { get; }

    /// <summary>The first cell of y, which a solve sets to the solution of A·y + b = 0.</summary>
    public int Solution { get; }

    /// <summary>The products in a factorization and in a solve.</summary>
    public (double Factor, double Solve) Updates => (factor.Multiplications, solve.Multiplications);

    /// <summary>
    /// Factors the matrix whose entries are in the cells, less a <paramref name="shift"/> on its diagonal. Returns a mask of the lanes whose
    /// pivots keep a good part of that. On the others, some mode may grow faster than an implicit step can follow, and the step would damp it.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public T Decompose<T>(Span<T> all, double shift)
        where T : unmanaged, ILanes<T>
    {
        (all[shiftCell], all[minusOne]) = (T.Of(shift), T.Of(-1));
        factor.Run(ref all[0]);
        return Soundness<T>(all, []);
    }

    /// <summary>That mask again, without the pivots of components whose <paramref name="sizes"/> are zero. What is absent cannot grow.</summary>
    [MethodImpl(Jit.Hot)]
    public T Soundness<T>(ReadOnlySpan<T> all, ReadOnlySpan<T> sizes)
        where T : unmanaged, ILanes<T>
    {
        const double leastShare = 0.25;
        ReadOnlySpan<T> inverses = all[firstInverse..RightSide];
        (T least, T most) = (default, default);
        for (int i = 0; i < inverses.Length; i++)
        {
            T inverse = sizes.IsEmpty ? inverses[i] : inverses[i] & (sizes[i] > default(T));
            (least, most) = (T.Min(least, inverse), T.Max(most, inverse));
        }

        return (least >= default(T)) & (T.Of(leastShare) * most * all[shiftCell] < T.Of(1));
    }

    [MethodImpl(Jit.Inline)]
    public void Solve<T>(ref T cells)
        where T : unmanaged, ILanes<T> => solve.Run(ref cells);
}
