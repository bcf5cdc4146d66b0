namespace MskRock;

/// <summary>How mSK-ROCK damps the noise on the fast components. Neither resolves the spread of one much faster than the step.</summary>
public enum NoiseDamping
{
    /// <summary>The paper's damped diffusion, Ψ. It aims at the spread of fast components, and can inflate that of slow ones.</summary>
    Chebyshev,

    /// <summary>Damps the noise as the drift is damped, by Φ, which keeps the spread of slow components. It is not in the paper.</summary>
    Averaged,
}
