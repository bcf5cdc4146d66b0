namespace MskRock.Noise;

/// <summary>The increments ΔW of a batch of paths. Each span is good until the next call of the same method.</summary>
internal abstract class Increments<T>
    where T : unmanaged, ILanes<T>
{
    // With no more processes, a vector for each level of the tree costs little.
    private const int MostForATree = 1024;

    /// <summary>The increments of a problem, or null if none moves it. Without a team, they stay on one thread.</summary>
    public static Increments<T>? For(ProblemShape shape, NoiseStream stream, Grid grid, int mostSteps, Team? team = null) =>
        Math.Min(shape.NoiseDimension, shape.NoisesInUse) is not (> 0 and int used) ? null
        : T.Count == 1 && team is { } threads && shape is { NoiseDimension: > MostForATree, NoisesInUse: int.MaxValue, ActiveNoises: null }
            ? new LongIncrements(used, stream, grid.BrownianStep, threads) as Increments<T>
        : new BrownianIncrements<T>(
            stream, shape.NoiseDimension, (stream == NoiseStream.Fast ? shape.ActiveNoises : null) ?? [.. Enumerable.Range(0, used)], grid, mostSteps);

    public abstract void Reset(ulong seed, long firstPath);

    /// <summary>The increments of one step of the grid after another.</summary>
    public abstract ReadOnlySpan<T> OfBlock(in Stretch steps);

    /// <summary>The increment of a part of one of the block's steps, on the same Brownian path.</summary>
    public abstract ReadOnlySpan<T> OfPart(in Stretch step);
}
