namespace MskRock;

/// <summary>How a seed and a path's number become a Brownian motion. Results of different streams do not merge.</summary>
public enum NoiseStream
{
    /// <summary>In double precision, and the same in every release.</summary>
    Portable,

    /// <summary>Cheaper, with the same distribution to single precision. It gives a seed other paths than <see cref="Portable"/> does.</summary>
    Fast,
}
