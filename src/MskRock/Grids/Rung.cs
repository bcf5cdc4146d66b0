namespace MskRock.Grids;

/// <summary>One way to solve a run. The rung above has half of everything that limits accuracy.</summary>
/// <param name="Steps">The steps, before the ramps split them.</param>
/// <param name="Scheme">The scheme.</param>
/// <param name="Ramp">The shorter steps before each saved time, if any.</param>
/// <param name="Care">How often the steps near events are halved beyond the usual.</param>
internal sealed record Rung(GradedSteps Steps, SchemeChoice Scheme, ClosingRamp? Ramp = null, int Care = 0)
{
    public long Count => ToGrid(Landmark.Of(Steps.Start, Steps.Knots, [])).Steps;

    /// <summary>Exact jumps need no steps, and so have no error to measure.</summary>
    public bool IsExact => Array.TrueForAll(Steps.Runs, runs => runs is []);

    public Grid ToGrid(Landmark[] landmarks) => Ramp?.Apply(Steps.ToGrid(landmarks)) ?? Steps.ToGrid(landmarks);

    /// <summary>The rung that is so many levels higher. With −1 it is the one below.</summary>
    public Rung Up(int levels) => Tightened(levels) with { Steps = Steps.Halved(levels) };

    /// <summary>Halves only what shorter steps would leave as it is: the ramp's steps, those near events, and η.</summary>
    public Rung Tightened(int levels) => new(
        Steps, Scheme.Tightened(levels), Ramp is null ? null : Ramp with { Density = (int)Math.ScaleB(Ramp.Density, levels) }, Care + levels);

    /// <summary>All that decides the steps. Files hold a hash of these.</summary>
    public double[] Numbers() =>
    [
        Scheme.OuterSurplus, Ramp?.Density ?? 0, .. Steps.Knots, .. Ramp?.Radii ?? [],
        .. Steps.Runs.SelectMany(runs => runs).SelectMany(run => new double[] { run.Level, run.Count }), .. Care == 0 ? [] : (double[])[Care],
    ];

    public override string ToString() =>
        (IsExact ? "exact jumps" : Require.Text($"{Count:N0} steps of {Scheme.Method}")) + Require.Text($" from t = {Steps.Start} to {Steps.Knots[^1]}");
}
