namespace MskRock.Ensembles;

/// <summary>How an ensemble's paths are grouped. It looks only at the run, never at the machine, since it fixes the order of summation.</summary>
internal static class LanePolicy
{
    /// <summary>
    /// Above this many components, each thread takes one path: eight of them no longer fit in the caches, and one path's stages
    /// are already vectorized across components. It also bounds the lanes' memory at about 50 MB a thread.
    /// </summary>
    public const int MostComponentsOnLanes = 1 << 14;

    // Lanes gain less than twofold on a mesh, so a few large paths do better spread over the threads.
    private const int MostComponentsOfFewPaths = 1024, FewPaths = 32;
    private const int WidestVector = 8, LargestChunk = 256;

    /// <summary>Paths in a chunk: whole batches, and few enough to balance a thousand threads. One means no lanes.</summary>
    public static int ChunkSize(Run run, long paths)
    {
        long components = Math.Max(run.Shape.Dimension, run.Shape.NoiseDimension);
        int batch = run.Shape.IsPaired ? 2 * WidestVector : WidestVector;
        return components > (paths < FewPaths ? MostComponentsOfFewPaths : MostComponentsOnLanes) || components * run.Times.Length > 1 << 22
            ? 1
            : batch * (int)Math.Clamp(paths / (batch * 1024), 1, LargestChunk / batch);
    }
}
