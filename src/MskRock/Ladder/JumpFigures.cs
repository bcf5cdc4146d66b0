namespace MskRock.Ladder;

/// <summary>The means and spreads that an ensemble reports, to be held against those of a <see cref="JumpTrial"/>.</summary>
internal sealed class JumpFigures(Run run, EnsembleTotals result)
{
    private readonly Quantities quantities = Quantities.Of(run, maySample: false);

    /// <summary>What the trial observes: each quantity, and then its squared distance from the run's mean. That shows how heavy its tails are.</summary>
    public StateFunction[] Observables => [.. Enumerable.Range(0, quantities.Count).SelectMany(q =>
    {
        StateFunction value = quantities.IsObservable(q) ? run.Options.Observables![q - quantities.Components.Length] : (_, x) => x[quantities.Components[q]];
        (double Mean, double Spread)[] own = Own(q);
        return (StateFunction[])[value, (t, x) => value(t, x) - own[Array.BinarySearch(run.Times, t)].Mean is var distance ? distance * distance : 0];
    })];

    public IEnumerable<JumpGap> Gaps(EnsembleTotals trial)
    {
        (Tolerances tolerances, Naming names) = (Tolerances.Of(run, quantities, result.Highest), run.Naming);
        for (int q = 0; q < quantities.Count; q++)
        {
            (var own, var exact, var squares) = (Own(q), Saved(trial.Observables, 2 * q), Saved(trial.Observables, (2 * q) + 1));
            double widest = exact.Max(each => each.Spread), molecule = tolerances.Molecules.ElementAtOrDefault(q);
            double scale = exact.Select(each => Math.Abs(each.Mean)).Append(widest).Append(Tolerances.ShareOfPeak * tolerances.Peaks[q]).Max();
            double Allowed(double size) => Math.Max(tolerances.Absolute, tolerances.Relative * size) + (Tolerances.Rounding * scale);
            for (int time = 0; time < own.Length; time++)
            {
                (double spread, double wider) = (exact[time].Spread, Math.Max(own[time].Spread, exact[time].Spread));
                var gap = new JumpGap(quantities.NameOf(q, names), run.Times[time], own[time].Mean, exact[time].Mean, result.State.Count, trial.State.Count);
                yield return gap with { Allowed = Allowed(scale), Chance = spread, Error = wider, Tails = wider };

                // If few paths differ from the rest, each that does so by a molecule moves the spread by much.
                double error = Math.Max(wider / Math.Sqrt(2), wider > 0 ? molecule / 2 : 0);
                yield return gap with
                {
                    IsSpread = true,
                    Value = own[time].Spread,
                    Exact = spread,
                    Allowed = Allowed(Tolerances.SpreadFactor * widest),
                    Chance = spread / Math.Sqrt(2),
                    Error = error,
                    Tails = Math.Max(error, spread > 0 ? squares[time].Spread / (2 * spread) : 0),
                };
            }
        }
    }

    private static (double Mean, double Spread)[] Saved(RunningMoments moments, int i) =>
        [.. moments.Means.Zip(moments.Squares, (means, squares) => (means[i], Math.Sqrt(squares[i] / (moments.Count - 1))))];

    private (double Mean, double Spread)[] Own(int q) =>
        quantities.IsObservable(q) ? Saved(result.Observables, q - quantities.Components.Length) : Saved(result.State, quantities.Components[q]);
}

/// <summary>One figure under the Langevin equation and under exact jumps.</summary>
internal readonly record struct JumpGap(string Name, double Time, double Value, double Exact, long Paths, long ExactPaths)
{
    public bool IsSpread { get; init; }

    /// <summary>The gap that the tolerance allows.</summary>
    public double Allowed { get; init; }

    /// <summary>The figure's standard error for one path, under a normal law. Users expect that much chance in their result.</summary>
    public double Chance { get; init; }

    /// <summary>The same for the trial, of which no estimate may be too hopeful.</summary>
    public double Error { get; init; }

    /// <summary>The same with the tails that the trial has seen. Those add chance to both samples.</summary>
    public double Tails { get; init; }

    /// <summary>By how many standard errors of both samples the gap is too large.</summary>
    public double Significance => Excess / (Tails * Math.Sqrt((1.0 / Paths) + (1.0 / ExactPaths)));

    private double Excess => Math.Abs(Value - Exact) - Allowed;

    /// <summary>Whether the figure is within the tolerance and the run's chance, even if the trial erred by so many of its standard errors.</summary>
    public bool IsRight(double errors) => Excess + (errors * Error / Math.Sqrt(ExactPaths)) <= Rarity.Chance * Chance / Math.Sqrt(Paths);

    public override string ToString() => Require.Text(
        $"The {(IsSpread ? "spread" : "mean")} of {Name} at t = {Time:G6} is {Value:G3}, and was {Exact:G3} on {ExactPaths:N0} paths of exact jumps.");
}
