namespace MskRock.Ensembles;

/// <summary>The path numbers from <paramref name="First"/> up to, but without, <paramref name="End"/>.</summary>
internal readonly record struct PathRange(long First, long End)
{
    public long Count => End - First;

    /// <summary>Cuts it into blocks whose kept states take about 8 MB. An array's header is worth four numbers.</summary>
    public IEnumerable<PathRange> Blocks(int times, int dimension)
    {
        long size = Math.Clamp((1 << 20) / (times * (dimension + 4L)), 1, 1 << 14);
        for (long first = First; first < End; first += size)
        {
            yield return new(first, Math.Min(End, first + size));
        }
    }
}
