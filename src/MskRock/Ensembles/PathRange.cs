namespace MskRock.Ensembles;

/// <summary>The path numbers from <paramref name="First"/> up to, but without, <paramref name="End"/>.</summary>
internal readonly record struct PathRange(long First, long End)
{
    public long Count => End - First;
}
