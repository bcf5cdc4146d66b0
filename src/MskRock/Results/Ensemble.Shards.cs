namespace MskRock;

public sealed partial class Ensemble
{
    /// <summary>
    /// Gives the statistics of all the shards' paths, as one run of them would to rounding. Shards may come in any order, and may
    /// be merged results themselves. A gap between their ranges is allowed, and noted in <see cref="Warnings"/>.
    /// </summary>
    /// <param name="shards">Runs that differ only in <see cref="SolverOptions.FirstPath"/> and their number of paths.</param>
    /// <exception cref="ArgumentException">Two shards overlap, or differ in their problem, parameters, start, seed or options.</exception>
    public static Ensemble Merge(params ReadOnlySpan<Ensemble> shards) => shards.IsEmpty || shards.ToArray().Any(shard => shard is null)
        ? throw new ArgumentException("There is no shard to merge, or one is null. Pass one ensemble or more.", nameof(shards))
        : new(ShardMerger.Merge(Array.ConvertAll(shards.ToArray(), shard => shard.Data)));

    /// <summary>Reads a saved ensemble or a checkpoint, exactly as it was written.</summary>
    /// <exception cref="InvalidDataException">The file is truncated, corrupt, of a newer version, or not an ensemble.</exception>
    public static Ensemble Load(string path) => new(EnsembleFile.Load(path));

    /// <summary>Reads one saved ensemble, and leaves the stream open just after it.</summary>
    /// <exception cref="InvalidDataException">The data is truncated, corrupt, of a newer version, or not an ensemble.</exception>
    public static Ensemble Load(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return new(EnsembleFile.Read(stream, "The stream"));
    }

    /// <summary>Writes everything to a file, and makes its folder if need be. An older file stays whole until the new one replaces it.</summary>
    public void Save(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        EnsembleFile.Save(Data, path, $"{path}.{Guid.NewGuid():N}.partial");
    }

    /// <summary>Writes everything to a stream, and leaves it open.</summary>
    public void Save(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        EnsembleFile.Write(Data, stream);
    }
}
