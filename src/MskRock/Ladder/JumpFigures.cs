namespace MskRock.Ladder;

/// <summary>
/// The means and spreads that an ensemble reports, beside those of a <see cref="JumpTrial"/>. Each <see cref="Figure"/> has the exact value
/// for its twin, and the standard error of two independent samples.
/// </summary>
internal sealed class JumpFigures(Run run, EnsembleTotals result)
{
    public Quantities Quantities { get; } = Quantities.Of(run, maySample: false);

    /// <summary>What the trial observes: each quantity, and then its squared distance from the run's mean. That shows how heavy its tails are.</summary>
    public StateFunction[] Observables => [.. Enumerable.Range(0, Quantities.Count).SelectMany(q =>
    {
        StateFunction value = Quantities.IsObservable(q) ? run.Options.Observables![q - Quantities.Components.Length] : (_, x) => x[Quantities.Components[q]];
        (RunningMoments own, int i) = result.MomentsOf(Quantities, q);
        return (StateFunction[])[value, (t, x) => value(t, x) - own.Means[Array.BinarySearch(run.Times, t)][i] is var distance ? distance * distance : 0];
    })];

    /// <summary>Each figure, and the trial's own standard error in it under a normal law.</summary>
    public IEnumerable<(Figure Figure, double Error)> Against(EnsembleTotals trial)
    {
        (Tolerances tolerances, RunningMoments exact) = (Tolerances.Of(run, Quantities, result.Highest), trial.Observables);
        (double ofBoth, double ofTheTrial) = (Math.Sqrt((1.0 / result.State.Count) + (1.0 / exact.Count)), 1 / Math.Sqrt(exact.Count));
        for (int q = 0; q < Quantities.Count; q++)
        {
            (RunningMoments own, int i) = result.MomentsOf(Quantities, q);
            Sizes largest = exact.Means.Select((means, time) => new Sizes(Math.Abs(means[2 * q]), exact.Spread(time, 2 * q))).Aggregate((a, b) => a.Max(b));
            for (int time = 0; time < run.Times.Length; time++)
            {
                double spread = exact.Spread(time, 2 * q), wider = Math.Max(own.Spread(time, i), spread);
                yield return (tolerances.Hold((q, time, false), new(own.Means[time][i], exact.Means[time][2 * q], wider * ofBoth), largest, spread), wider * ofTheTrial);

                // If few paths differ from the rest, each that does so by a molecule moves the spread by much. Heavy tails add chance to both samples.
                double error = Math.Max(wider / Math.Sqrt(2), wider > 0 ? tolerances.Molecules.ElementAtOrDefault(q) / 2 : 0);
                double tails = Math.Max(error, spread > 0 ? exact.Spread(time, (2 * q) + 1) / (2 * spread) : 0);
                yield return (tolerances.Hold((q, time, true), new(own.Spread(time, i), spread, tails * ofBoth), largest, spread), error * ofTheTrial);
            }
        }
    }
}
