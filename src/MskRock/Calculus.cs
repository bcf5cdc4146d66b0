namespace MskRock;

/// <summary>How the product of a diffusion and its Wiener process is read.</summary>
public enum Calculus
{
    /// <summary>g dW, with g taken at the start of each instant.</summary>
    Ito,

    /// <summary>g ∘ dW, with g taken at its middle: the limit of smooth noise.</summary>
    Stratonovich,
}
