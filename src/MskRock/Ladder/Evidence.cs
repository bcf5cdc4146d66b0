namespace MskRock.Ladder;

/// <summary>What the solver found when it verified a grid.</summary>
/// <param name="Subject">A digest of the problem, the start and the tolerances, for which alone this holds.</param>
/// <param name="Quantities">What was compared.</param>
/// <param name="Tolerances">What it was held to.</param>
/// <param name="Pilot">The pilot's paths, on the grid and on one with half the steps.</param>
/// <param name="Findings">Sentences on what was compared.</param>
/// <param name="Shortfall">Why the tolerance was not met, and what to change; empty if it was.</param>
internal sealed record Evidence(
    string Subject, Quantities Quantities, Tolerances Tolerances, PairedSums Pilot, string Findings, string Shortfall);
