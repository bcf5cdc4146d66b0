using System.Diagnostics.CodeAnalysis;

namespace MskRock.CompilerServices;

/// <summary>One stage of a Chebyshev recurrence: increment = Momentum·increment + Weight·step·force.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[StructLayout(LayoutKind.Sequential)]
[SuppressMessage("Design", "CA1051", Justification = "A getter would copy both vectors of a pair.")]
public readonly struct Stage<T>
    where T : unmanaged
{
    /// <summary>−κ_j, or κ_1 in the first stage.</summary>
    public readonly T Momentum;

    /// <summary>μ_j or α_j.</summary>
    public readonly T Weight;

    /// <summary>The fraction of the step at which the force is evaluated.</summary>
    public readonly T Time;

    /// <summary>All ones in the lanes that take this stage. In the others, the whole row is zero.</summary>
    public readonly T Live;
}

/// <summary>
/// One stage of the second-order recurrence, on the offsets E_j = K_j − x, which start at zero:
/// E_j = Last·E_(j−1) + BeforeLast·E_(j−2) + step·(Weight·force + FirstWeight·firstForce).
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[StructLayout(LayoutKind.Sequential)]
[SuppressMessage("Design", "CA1051", Justification = "A getter would copy both vectors of a pair.")]
public readonly struct SecondOrderStage<T>
    where T : unmanaged
{
    /// <summary>μ_j.</summary>
    public readonly T Last;

    /// <summary>ν_j.</summary>
    public readonly T BeforeLast;

    /// <summary>μ̃_j.</summary>
    public readonly T Weight;

    /// <summary>γ̃_j, the weight of the force at the start of the step.</summary>
    public readonly T FirstWeight;

    /// <summary>The fraction of the step at which the force is evaluated.</summary>
    public readonly T Time;

    /// <summary>All ones in the lanes that take this stage. The others keep their offset.</summary>
    public readonly T Live;
}
