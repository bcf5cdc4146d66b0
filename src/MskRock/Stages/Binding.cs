using System.Diagnostics.CodeAnalysis;

namespace MskRock.CompilerServices;

/// <summary>
/// A fast reaction that uses up A and B at the rate Constant·A·B + Back, where Back is linear in other species.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[StructLayout(LayoutKind.Sequential)]
[SuppressMessage("Design", "CA1051", Justification = "The JIT reads a field within the instruction that uses it.")]
public struct Binding<T>
    where T : unmanaged
{
    /// <summary>What the stages keep in memory, for want of registers: the followed reactant's scaled start, and its part of the mean rate.</summary>
    public T Start, RateSoFar;

    /// <summary>
    /// The law. The product counts as zero where both A and B are below the floor. Back changes by the turnover when the reaction adds
    /// one to A.
    /// </summary>
    public T Constant, Floor, Turnover;

    /// <summary>With time in units of 2·ω1·η: that unit; the scale of amounts, which is Constant·Unit; its reciprocal; and that of forces.</summary>
    public T Unit, Scale, PerScale, PushScale;

    /// <summary>A stage's factor where the other reactant is absent, and the highest at which that reactant cannot be below the floor.</summary>
    public T Threshold, Limit;

    /// <summary>The weights in the mean rate of the followed reactant's scaled start, force and end.</summary>
    public T OfStart, OfPush, OfEnd;
}

/// <summary>The inner stages that start from an even j and from the odd one after it, for unknowns that are multiplied by T_j(ω0).</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[StructLayout(LayoutKind.Sequential)]
[SuppressMessage("Design", "CA1051", Justification = "The JIT reads a field within the instruction that uses it.")]
public readonly struct StagePair<T>
    where T : unmanaged
{
    /// <summary>T_j(ω0); −1/T_j(ω0); and the time at which the force is evaluated, in units of 2·ω1·η.</summary>
    public readonly T EvenSize, EvenShrink, EvenTime, OddSize, OddShrink, OddTime;

    /// <summary>All ones in the lanes that take these stages.</summary>
    public readonly T Live;
}
