namespace MskRock;

/// <summary>
/// Marks a partial class, record or struct as the Itô equation dX = (Fast + Slow) dt + Diffusion dW. The generator finds
/// those methods by name, and adds <c>Solve</c>, <c>SolveEnsemble</c>, <c>CheckAccuracy</c> and <c>CreateStepper</c>.
/// </summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
public sealed class SdeProblemAttribute : Attribute
{
    /// <summary>The number of components. Leave it out if the type has a <c>Dimension</c> property.</summary>
    public int Dimension { get; set; }

    /// <summary>The number of Wiener processes of <c>Diffusion(x, dW, gdW)</c>, unless a property of this name gives it.</summary>
    public int NoiseDimension { get; set; }

    /// <summary>A name for each component, which results, reports and messages then use.</summary>
    public string[]? Names { get; set; }

    /// <summary>How the noise is read: as Itô's by default.</summary>
    public Calculus Calculus { get; set; }

    /// <summary>The damping ε of the Chebyshev polynomials: at least 0 and below 1.5.</summary>
    public double Damping { get; set; } = 0.05;

    /// <summary>How the noise is damped where the options do not say.</summary>
    public NoiseDamping NoiseDamping { get; set; }

    /// <summary>Fixes the number of outer stages s at compile time.</summary>
    public int Stages { get; set; }

    /// <summary>Fixes the even number of inner stages m at compile time, together with <see cref="Stages"/>.</summary>
    public int InnerStages { get; set; }
}
