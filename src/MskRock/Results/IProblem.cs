namespace MskRock.CompilerServices;

/// <summary>What every generated problem is. Members that are added through it cannot clash with a user's own.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IProblem
{
    /// <summary>Makes its solver.</summary>
    Solver CreateSolver();
}
