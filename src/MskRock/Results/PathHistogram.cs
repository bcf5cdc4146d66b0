namespace MskRock;

/// <summary>How many paths gave a value in each of some adjacent bins. A value that is not finite is in none.</summary>
public sealed class PathHistogram
{
    internal PathHistogram(double[] edges, long[] counts) => (Edges, Counts) = (Array.AsReadOnly(edges), Array.AsReadOnly(counts));

    /// <summary>
    /// Bin k runs from <c>Edges[k]</c> up to, but without, <c>Edges[k + 1]</c>. The bins are of one width, except that a long tail ends in
    /// a wider one. The edges of whole numbers are whole numbers. All edges are finite, so the last bin also holds <see cref="double.MaxValue"/>.
    /// </summary>
    public IReadOnlyList<double> Edges { get; }

    /// <summary>The paths in each bin.</summary>
    public IReadOnlyList<long> Counts { get; }
}
