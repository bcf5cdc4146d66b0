namespace MskRock.Noise;

/// <summary>The increments ΔW of a batch of paths. Each span is good until the next call of the same method.</summary>
internal abstract class Increments<T>
    where T : unmanaged, ILanes<T>
{
    public abstract void Reset(ulong seed, long firstPath);

    /// <summary>The increments of one step of the grid after another.</summary>
    public abstract ReadOnlySpan<T> OfBlock(in Stretch steps);

    /// <summary>The increment of a part of one of the block's steps, on the same Brownian path.</summary>
    public abstract ReadOnlySpan<T> OfPart(in Stretch step);
}
