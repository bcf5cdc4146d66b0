namespace MskRock;

/// <summary>The scheme. Without a diffusion these are mRKC and RKC.</summary>
public enum Method
{
    /// <summary>Multirate: the number of slow evaluations depends only on the slow term's stiffness.</summary>
    MskRock,

    /// <summary>Single rate: treats <c>Fast + Slow</c> as one drift.</summary>
    SkRock,

    /// <summary>Single rate, of order 2 in the drift and weak order 1 in the noise. It is not in the paper.</summary>
    SecondOrder,
}
