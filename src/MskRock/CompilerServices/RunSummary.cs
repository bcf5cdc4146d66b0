namespace MskRock.CompilerServices;

/// <summary>What a problem is shown of a finished run, to find faults that only it can know of. Arrays go by component.</summary>
/// <param name="Times">The saved times.</param>
/// <param name="Means">The mean at each saved time, or the state of a single path.</param>
/// <param name="Spreads">The standard deviation at each saved time: zero for a single path.</param>
/// <param name="Lowest">The lowest value after any step of any path that finished.</param>
/// <param name="Highest">The highest such value.</param>
/// <param name="Paths">The number of paths that finished: at least 1.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record RunSummary(double[] Times, double[][] Means, double[][] Spreads, double[] Lowest, double[] Highest, long Paths)
{
    /// <summary>The state that the run was given.</summary>
    internal double[] Start { get; init; } = [];

    /// <summary>The share of its scale by which the user lets a mean be off.</summary>
    internal double Tolerance { get; init; }

    /// <summary>The same for a spread.</summary>
    internal double ToleranceOfSpreads { get; init; }

    /// <summary>The components that the user cares for; null for all.</summary>
    internal IReadOnlyList<int>? Reported { get; init; }
}
