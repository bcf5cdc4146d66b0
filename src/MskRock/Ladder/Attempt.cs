namespace MskRock.Ladder;

/// <summary>The best grid that a search has come to.</summary>
/// <param name="Grid">The steps and the scheme.</param>
/// <param name="Tolerances">What it was held to.</param>
/// <param name="Result">Its comparison with half as many steps.</param>
/// <param name="Shaped">The noise-free pass that it comes from.</param>
internal sealed record Attempt(StepGrid Grid, Tolerances Tolerances, PilotResult Result, Shaped Shaped)
{
    /// <summary>Whether it has passed every comparison.</summary>
    public bool IsVerified { get; init; }

    /// <summary>The scheme that it was also compared with, and the gap to that in units of the tolerance.</summary>
    public (SchemeChoice Scheme, double Gap)? Reference { get; init; }

    /// <summary>
    /// The share of the interval on which it was also compared with steps that resolve the fast modes, if it has longer ones.
    /// </summary>
    public double? ResolvedShare { get; init; }

    /// <summary>A figure that those steps showed to be off.</summary>
    public Discrepancy? FastNoiseError { get; init; }

    public bool LosesEveryPath => Result.Totals.State.Count == 0;

    /// <summary>Whether its gap says nothing of the noisy paths.</summary>
    public bool LacksAPilot => Shaped.IsNoisy && (Result.Totals.Attempted == 1 || Result.IsBlind);

    public double Gap => Math.Max(Result.LeastGap, Reference?.Gap ?? 0);

    public double WorkOfAPath(Run run) =>
        Work.Of(Result.Totals.Tally, run.With(Grid.Scheme).Scheme, Shaped.IsNoisy) / Result.Totals.Attempted;
}
