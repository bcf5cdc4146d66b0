namespace MskRock;

/// <summary>Stage counts to use in place of those chosen from the spectral radii.</summary>
/// <param name="Outer">s, the slow evaluations in a step: at least 1.</param>
/// <param name="Inner">m, the fast evaluations in an outer stage: even and at least 2. Single-rate schemes ignore it.</param>
public readonly record struct StageCounts(int Outer, int Inner);
