using System.Diagnostics.CodeAnalysis;

namespace MskRock;

/// <summary>How a seed and a path's number become a Brownian motion. Results of different streams do not merge.</summary>
[SuppressMessage("Naming", "CA1711", Justification = "A stream of random numbers is the usual term.")]
public enum NoiseStream
{
    /// <summary>In double precision, and the same in every release.</summary>
    Portable,

    /// <summary>Cheaper, with the same distribution to single precision. It gives a seed other paths than <see cref="Portable"/> does.</summary>
    Fast,
}
