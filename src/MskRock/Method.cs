namespace MskRock;

/// <summary>The scheme. Without a diffusion, the first two are mRKC and RKC.</summary>
public enum Method
{
    /// <summary>Multirate: the number of slow evaluations depends only on the slow term's stiffness.</summary>
    MskRock,

    /// <summary>Single rate: treats <c>Fast + Slow</c> as one drift.</summary>
    SkRock,

    /// <summary>Single rate, of order 2 in the drift and weak order 1 in the noise. It is not in the paper.</summary>
    SecondOrder,

    /// <summary>
    /// Solves linear systems with the Jacobian of <c>Fast + Slow</c>, at a cost that does not grow with the stiffness. It has order 3 in the
    /// drift and weak order 1 in the noise. It is not in the paper.
    /// </summary>
    LinearlyImplicit,
}
