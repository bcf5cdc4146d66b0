using System.Collections.Concurrent;

namespace MskRock.CompilerServices;

/// <summary>Where the Jacobian of the whole drift can be other than zero.</summary>
/// <param name="rows">For each component of the drift, those of the state that it depends on. A kernel gives the entries in this order.</param>
/// <param name="operations">The arithmetic in one evaluation of all entries.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class JacobianPattern(int[][] rows, int operations)
{
    /// <summary>A Jacobian from differences is dense, so its factorization grows as the cube of this.</summary>
    internal const int MostForDifferences = 100;

    private static readonly ConcurrentDictionary<int, JacobianPattern> DensePatterns = [];
    private readonly bool isDense = Array.TrueForAll(rows, row => row.Length == rows.Length);
    private Elimination? elimination;

    internal int Operations => operations;

    /// <summary>Made on first use. Threads that race to make it all get the same.</summary>
    internal Elimination Elimination => elimination ??= new(rows);

    /// <summary>The updates in a factorization and in a solve. A dense pattern's are known without making its long lists.</summary>
    internal (double Factor, double Solve) Updates => isDense
        ? (Math.Pow(rows.Length, 3) / 3, rows.Length * rows.Length)
        : Elimination.Updates;

    /// <summary>A problem's own pattern, or else that of differences. Null if it is too large for those.</summary>
    internal static JacobianPattern? Of(ProblemShape shape) => shape.Jacobian ?? (shape.Dimension > MostForDifferences ? null
        : DensePatterns.GetOrAdd(shape.Dimension, size => new([.. Enumerable.Repeat<int[]>([.. Enumerable.Range(0, size)], size)], 0)));
}
