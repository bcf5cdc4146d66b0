// The generator compiles this file too, and writes these numbers into the tables of a JumpShape.
namespace MskRock.CompilerServices;

/// <summary>What moves a component of a jump process.</summary>
internal enum Role
{
    /// <summary>Only events.</summary>
    Held,

    /// <summary>A rate rule.</summary>
    Ruled,

    /// <summary>Reactions, which may take it below zero.</summary>
    Signed,

    /// <summary>Reactions, which never do.</summary>
    Population,
}

/// <summary>How a channel's rate changes.</summary>
internal enum RateKind
{
    /// <summary>Only at jumps, and it never falls as a population grows.</summary>
    Rising,

    /// <summary>Only at jumps, in any way.</summary>
    Steady,

    /// <summary>Also between jumps, through the time or a rate rule.</summary>
    Drifting,

    /// <summary>It is a rate rule, which has any sign and never jumps. Only hybrid kinetics list those as channels.</summary>
    Rule,
}
