namespace MskRock.CompilerServices;

/// <summary>Adds the product of two cells to a third.</summary>
internal readonly record struct CellUpdate(int Target, int Left, int Right);

/// <summary>Sets a cell to −1 over a diagonal one. The updates that then follow end before <paramref name="End"/>.</summary>
internal readonly record struct Pivot(int Diagonal, int Inverse, int End);

/// <summary>
/// A sparse LU factorization and its solves, as lists of updates on one array of cells. Markowitz's rule chooses the pivots from the
/// pattern alone, so all lanes follow the same lists. The cells start with the matrix's entries, and all others start as zero.
/// </summary>
internal sealed class Elimination
{
    private readonly Dictionary<(int Row, int Column), int> cells = [];

    public Elimination(int[][] pattern)
    {
        (int size, int count) = (pattern.Length, 0);
        (List<int>[] rows, List<int>[] columns) = ([.. pattern.Select(_ => new List<int>())], [.. pattern.Select(_ => new List<int>())]);
        int CellOf(int row, int column)
        {
            bool isNew = cells.TryAdd((row, column), count);
            count += isNew ? 1 : 0;
            if (isNew && row != column)
            {
                rows[row].Add(column);
                columns[column].Add(row);
            }

            return cells[(row, column)];
        }

        Entries = pattern.SelectMany((row, i) => row.Select(j => CellOf(i, j))).ToList().Count;
        Couplings = [.. cells.Where(each => each.Key.Row != each.Key.Column && cells.ContainsKey((each.Key.Column, each.Key.Row)))
            .Select(each => new CellUpdate(each.Key.Row, each.Value, cells[(each.Key.Column, each.Key.Row)])).OrderBy(each => each.Left)];
        Diagonal = [.. pattern.Select((_, i) => CellOf(i, i))];
        (RightSide, Solution, count) = (count, count + size, count + (2 * size));

        (List<CellUpdate> factor, List<CellUpdate> forward, List<CellUpdate> backward, List<Pivot> pivots) = ([], [], [], []);
        for (List<int> left = [.. Enumerable.Range(0, size)]; left.Count > 0;)
        {
            (int p, int inverse) = (left.MinBy(i => rows[i].Count * columns[i].Count), count++);
            left.Remove(p);
            backward.Add(new(Solution + p, RightSide + p, inverse));
            backward.AddRange(rows[p].Select(column => new CellUpdate(RightSide + p, CellOf(p, column), Solution + column)));
            rows[p].ForEach(column => columns[column].Remove(p));
            foreach (int row in columns[p])
            {
                int multiplier = count++;
                rows[row].Remove(p);
                factor.Add(new(multiplier, CellOf(row, p), inverse));
                factor.AddRange(rows[p].Select(column => new CellUpdate(CellOf(row, column), multiplier, CellOf(p, column))));
                forward.Add(new(RightSide + row, multiplier, RightSide + p));
            }

            pivots.Add(new(Diagonal[p], inverse, factor.Count));
        }

        Cells = count;
        backward.Reverse();
        (Pivots, Factor, Solve) = ([.. pivots], [.. factor], Interleaved([.. forward, .. backward]));
    }

    public int Cells { get; }

    /// <summary>How many of the cells are entries of the pattern.</summary>
    public int Entries { get; }

    /// <summary>The cell of each diagonal entry.</summary>
    public int[] Diagonal { get; }

    /// <summary>Each pair of entries (i, j) and (j, i) off the diagonal, with i as the target.</summary>
    public CellUpdate[] Couplings { get; }

    /// <summary>The first cell of b, which a solve destroys.</summary>
    public int RightSide { get; }

    /// <summary>The first cell of y, which a solve takes from zero to the solution of A·y + b = 0.</summary>
    public int Solution { get; }

    public Pivot[] Pivots { get; }

    public CellUpdate[] Factor { get; }

    public CellUpdate[] Solve { get; }

    /// <summary>Every update names only cells that exist, so the cells are not checked one by one.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Apply<T>(ReadOnlySpan<CellUpdate> updates, ref T cells)
        where T : unmanaged, ILanes<T>
    {
        foreach (ref readonly CellUpdate update in updates)
        {
            Unsafe.Add(ref cells, (uint)update.Target) += Unsafe.Add(ref cells, (uint)update.Left) * Unsafe.Add(ref cells, (uint)update.Right);
        }
    }

    /// <summary>
    /// Factors the matrix whose entries are in the cells, less a <paramref name="shift"/> on its diagonal. Returns a mask of the lanes whose
    /// pivots keep a good part of that. On the others, some mode may grow faster than an implicit step can follow, and the step would damp it.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public T Decompose<T>(Span<T> all, double shift)
        where T : unmanaged, ILanes<T>
    {
        const double leastShare = 0.25;
        foreach (int diagonal in Diagonal)
        {
            all[diagonal] -= T.Of(shift);
        }

        (T isSound, int done) = (T.Mask(-1), 0);
        foreach ((int diagonal, int inverse, int end) in Pivots)
        {
            isSound &= all[diagonal] < T.Of(-leastShare * shift);
            all[inverse] = T.Of(-1) / all[diagonal];
            Apply(Factor.AsSpan(done, end - done), ref all[0]);
            done = end;
        }

        return isSound;
    }

    // Each update comes as soon as its operands are ready, so that the processor finds others to do while it waits for one.
    private CellUpdate[] Interleaved(CellUpdate[] updates)
    {
        (int[] written, int[] read) = (new int[Cells], new int[Cells]);
        int[] levels = Array.ConvertAll(updates, each =>
        {
            int level = 1 + Math.Max(Math.Max(written[each.Target], read[each.Target]), Math.Max(written[each.Left], written[each.Right]));
            (written[each.Target], read[each.Left], read[each.Right]) = (level, Math.Max(read[each.Left], level), Math.Max(read[each.Right], level));
            return level;
        });
        return [.. updates.Index().OrderBy(each => levels[each.Index]).Select(each => each.Item)];
    }
}
