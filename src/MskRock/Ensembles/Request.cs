namespace MskRock.Ensembles;

/// <summary>What one call was asked to run. A checkpoint goes on with its own chunk size, which fixes the order of summation.</summary>
internal sealed record Request(PathRange Range, int ChunkSize, ErrorTarget Target)
{
    // Every chunk in flight has tables of these sizes.
    private const long MostSketches = 250_000, MostProducts = 1_000_000;

    public long Chunks => ChunksOf(Range.Count);

    public static Request Of(Run run, long paths)
    {
        CheckOptions(run.Options);
        (long times, long dimension) = (run.Times.Length, run.Shape.Dimension);
        CheckSize("Distributions", run.Options.Distributions, times * (dimension + (run.Options.Observables?.Count ?? 0)), MostSketches, "quantities");
        CheckSize("Covariances", run.Options.Covariances, (double)times * CrossProducts.PairsOf(dimension), MostProducts, "pairs of components");
        return new(RangeOf(run.Options, paths), LanePolicy.ChunkSize(run, paths), ErrorTarget.Of(run.Options));
    }

    /// <summary>Checks the options that only ensembles and pilots use.</summary>
    public static void CheckOptions(SolverOptions options)
    {
        Require.That(options.MaxDegreeOfParallelism is > 0 or -1, options.MaxDegreeOfParallelism, "1 or more, or to -1 for all cores");
        if (options.Observables?.Any(observable => observable is null) == true)
        {
            throw new ArgumentException("Observables holds a null. Remove it.");
        }

        if (options.CheckpointPath is { } path && string.IsNullOrWhiteSpace(Path.GetFileName(path)))
        {
            throw new ArgumentException(
                $"CheckpointPath is '{path}', which names no file. Set it to a file's path, or to null for no checkpoints.");
        }
    }

    public static PathRange RangeOf(SolverOptions options, long paths) => paths < 1 || options.FirstPath > long.MaxValue - paths
        ? throw Require.OutOfRange(nameof(paths), paths, "at least 1, and small enough that FirstPath + paths fits in a long")
        : new(options.FirstPath, options.FirstPath + paths);

    public long ChunksOf(long paths) => paths == 0 ? 0 : ((paths - 1) / ChunkSize) + 1;

    public bool IsFinished(EnsembleTotals totals) => totals.Attempted == Range.Count || Target.IsMet(totals);

    private static void CheckSize(string option, bool isSet, double size, long most, string items)
    {
        if (isSet && size > most)
        {
            throw new ArgumentException(
                Require.Text($"{option} are kept for at most {most:N0} saved times × {items}, and this run has {size:N0}. ")
                + "Save fewer times, or set KeepPaths and work from the paths.");
        }
    }
}
