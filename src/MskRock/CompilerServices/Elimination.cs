namespace MskRock.CompilerServices;

/// <summary>Adds the product of two cells to a third.</summary>
internal readonly record struct CellUpdate(int Target, int Left, int Right);

/// <summary>Sets a cell to −1 over a diagonal one. The updates that then follow end before <paramref name="End"/>.</summary>
internal readonly record struct Pivot(int Diagonal, int Inverse, int End);

/// <summary>Sets a cell to the sum of a <paramref name="Source"/> and some products, times a <paramref name="Scale"/>.</summary>
internal readonly record struct Substitution(int Target, int Source, int Scale, int Products);

/// <summary>
/// A sparse LU factorization and its solves, as lists of operations on one array of cells. Markowitz's rule chooses the pivots from the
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
        (RightSide, Solution, One, count) = (count, count + size, count + (2 * size), count + (2 * size) + 1);

        (List<CellUpdate> factor, List<Row> forward, List<Row> backward, List<Pivot> pivots) = ([], [], [], []);
        List<(int, int)>[] lower = [.. pattern.Select(_ => new List<(int, int)>())];
        for (List<int> left = [.. Enumerable.Range(0, size)]; left.Count > 0;)
        {
            (int p, int inverse) = (left.MinBy(i => rows[i].Count * columns[i].Count), count++);
            left.Remove(p);
            forward.Add(new(RightSide + p, RightSide + p, One, [.. lower[p]]));
            backward.Insert(0, new(Solution + p, RightSide + p, inverse, [.. rows[p].Select(column => (CellOf(p, column), Solution + column)).Reverse()]));
            rows[p].ForEach(column => columns[column].Remove(p));
            foreach (int row in columns[p])
            {
                int multiplier = count++;
                rows[row].Remove(p);
                factor.Add(new(multiplier, CellOf(row, p), inverse));
                factor.AddRange(rows[p].Select(column => new CellUpdate(CellOf(row, column), multiplier, CellOf(p, column))));
                lower[row].Add((multiplier, RightSide + p));
            }

            pivots.Add(new(Diagonal[p], inverse, factor.Count));
        }

        Cells = count;
        Row[] solve = Interleaved([.. forward.Where(row => row.Products.Length > 0), .. backward]);
        (Pivots, Factor, Products) = ([.. pivots], [.. factor], [.. solve.SelectMany(row => row.Products)]);
        Substitutions = Array.ConvertAll(solve, row => new Substitution(row.Target, row.Source, row.Scale, row.Products.Length));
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

    /// <summary>The first cell of y, which a solve sets to the solution of A·y + b = 0.</summary>
    public int Solution { get; }

    public Pivot[] Pivots { get; }

    public CellUpdate[] Factor { get; }

    /// <summary>The cell that holds 1 once the matrix is factored.</summary>
    private int One { get; }

    public Substitution[] Substitutions { get; }

    /// <summary>The factors of all their products, in order.</summary>
    public (int Left, int Right)[] Products { get; }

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
        all[One] = T.Of(1);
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

    [MethodImpl(Jit.Hot)]
    public void Solve<T>(ref T cells)
        where T : unmanaged, ILanes<T>
    {
        ref (int Left, int Right) product = ref MemoryMarshal.GetArrayDataReference(Products);
        foreach (ref readonly Substitution row in Substitutions.AsSpan())
        {
            T sum = Unsafe.Add(ref cells, (uint)row.Source);
            for (int left = row.Products; left > 0; left--, product = ref Unsafe.Add(ref product, 1))
            {
                sum += Unsafe.Add(ref cells, (uint)product.Left) * Unsafe.Add(ref cells, (uint)product.Right);
            }

            Unsafe.Add(ref cells, (uint)row.Target) = sum * Unsafe.Add(ref cells, (uint)row.Scale);
        }
    }

    // Each row comes as soon as its operands are ready, so that the processor finds others to do while it waits for one.
    private Row[] Interleaved(Row[] rows)
    {
        int[] ready = new int[Cells];
        Array.ForEach(rows, row => ready[row.Target] = 1 + row.Products.Select(each => ready[each.Right]).Append(ready[row.Source]).Max());
        return [.. rows.OrderBy(row => ready[row.Target])];
    }

    private sealed record Row(int Target, int Source, int Scale, (int Left, int Right)[] Products);
}
