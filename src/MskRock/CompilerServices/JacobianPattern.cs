namespace MskRock.CompilerServices;

/// <summary>Where the Jacobian of the whole drift can be other than zero.</summary>
/// <param name="rows">For each component of the drift, those of the state that it depends on. A kernel gives the entries in this order.</param>
/// <param name="operations">The arithmetic in one evaluation of all entries.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class JacobianPattern(int[][] rows, int operations)
{
    private Elimination? elimination;

    internal int Operations => operations;

    /// <summary>Made on first use. Threads that race to make it all get the same.</summary>
    internal Elimination Elimination => elimination ??= new(rows);

    internal static JacobianPattern Dense(int dimension) => new([.. Enumerable.Repeat<int[]>([.. Enumerable.Range(0, dimension)], dimension)], 0);
}
