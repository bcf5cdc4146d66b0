namespace MskRock;

/// <summary>
/// Whether a run keeps its promise: with 95 % confidence, what the steps add to the error of every saved mean and spread is at most its
/// tolerance plus two of that figure's own standard errors.
/// </summary>
public enum Verdict
{
    /// <summary>The evidence shows neither. The report says what would decide it.</summary>
    Undecided,

    /// <summary>The evidence shows that the promise holds.</summary>
    Verified,

    /// <summary>The evidence shows an error beyond the tolerance, or paths were lost.</summary>
    NotMet,
}
