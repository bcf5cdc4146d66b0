using MskRock.Generator.Ir;

namespace MskRock.Generator.Analysis;

/// <summary>
/// A <c>Fast</c> of the form A·x + b whose inner stages are cheaper as matrices. Its coordinates are the components whose outputs depend
/// on no others, and then the sums that it conserves. Only the former have rows, so no rounding of a matrix can change such a sum.
/// </summary>
internal sealed class LinearFast
{
    // There are never fewer inner stages than this, and each updates a component in this many operations.
    private const int FewestStages = 2, OperationsOfAnUpdate = 4;

    // The entries of A are written out, with whatever locals they were computed from.
    private const int LargestSlope = 100;
    private readonly HashSet<int>[] reach;

    private LinearFast(TermAnalysis fast)
    {
        Dictionary<int, Share[]> dependents = Conservation.Dependents(fast.Outline);
        Rows = [.. fast.Writes!.Except(dependents.Keys)];
        Shares = fast.Touched!.Except(Rows).ToDictionary(i => i, i => dependents.TryGetValue(i, out Share[]? shares) ? shares : []);
        Columns = [.. Rows, .. fast.Reads!.Except(Rows)];

        // Moving along a coordinate moves the components that depend on it too.
        var outputs = new Outputs(fast.Outline, new());
        Dictionary<int, Expression>[] columns = [.. Columns.Select(column => outputs.Slopes(i => i == column ? 1 : Factor(i, column)))];
        Slopes = [.. Rows.SelectMany(_ => columns, (row, column) => column[row])];

        reach = [.. Rows.Select((_, row) => new HashSet<int> { row })];
        foreach (HashSet<int> reached in reach)
        {
            for (int known = 0; known != reached.Count;)
            {
                known = reached.Count;
                reached.UnionWith([.. reached.Where(row => row < Rows.Length).SelectMany(Neighbours)]);
            }
        }
    }

    /// <summary>The components that have rows.</summary>
    public int[] Rows { get; }

    /// <summary>Those, and then the other components that are read. Each of these stands for itself less its shares.</summary>
    public int[] Columns { get; }

    /// <summary>For each fast component without a row, its output in terms of those with one.</summary>
    public Dictionary<int, Share[]> Shares { get; }

    /// <summary>The entries of A, row by row.</summary>
    public Expression[] Slopes { get; }

    /// <summary>The products that applying a matrix takes.</summary>
    public int Products => reach.Sum(reached => reached.Count);

    /// <summary>Returns null if the term is not of this form, or is so large and sparse that stages may be cheaper.</summary>
    public static LinearFast? Of(TermAnalysis fast)
    {
        LinearFast? linear = fast is { LinearPart: not null, UsesTime: false } ? new(fast) : null;
        return linear is { Rows.Length: > 0 }
            && linear.Products <= FewestStages * (fast.Operations + (OperationsOfAnUpdate * fast.Touched!.Length))
            && linear.Slopes.All(slope => !slope.Varies && !slope.Nodes().Skip(LargestSlope).Any()) ? linear : null;
    }

    /// <summary>The positions in <see cref="Columns"/> at which a polynomial in A may have entries in a row.</summary>
    public IEnumerable<int> Pattern(int row) => reach[row].OrderBy(column => column);

    private IEnumerable<int> Neighbours(int row) =>
        Enumerable.Range(0, Columns.Length).Where(column => !Slopes[(row * Columns.Length) + column].Is(0));

    private double Factor(int component, int column) => Shares.TryGetValue(component, out Share[]? shares)
        ? shares.Where(share => share.Component == column).Sum(share => share.Factor)
        : 0;
}
