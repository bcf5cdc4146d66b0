namespace MskRock.Ladder;

/// <summary>
/// The paper's schemes can pass far too much of a fast component's noise on to a slow one, at any stiff step. Where a user took them
/// only by default, a few short paths look for that.
/// </summary>
internal static class DampingCheck
{
    private const int Paths = 16, Steps = 32, RampDensity = 2;

    // So few paths can show only a gross error: a spread this many times its true size.
    private const double Inflation = 1.5;

    // The check is made if it adds at most this share to the run, or is over in a moment anyway.
    private const double MostShare = 0.25, NegligibleWork = 1e8;

    public static string? Warning(Kernels kernels, Run run, EnsembleTotals result, CancellationToken cancellation)
    {
        (SolverOptions options, Scheme scheme, Tally work) = (run.Options, run.Scheme, result.Tally);
        bool isNamed = options.NoiseDamping is not null || (scheme.IsMultirate ? scheme.AveragesNoise : options.NamesMethod);
        if (run.Choice is not null || !run.Shape.HasNoise || run.Shape.Dimension == 1 || isNamed || result.State.Count < 2
            || !(options.StepSize * work.MeanRadius > 2) || scheme.FixedStages is not null
            || scheme.Choice.Reference(hasNoise: true, surplus: 1) is not { } reference)
        {
            return null;
        }

        // Both runs end with a ramp, so that they differ only in what slow components remember.
        double end = Math.Min(run.Times[^1], run.StartTime + (Steps * options.StepSize));
        Run plain = kernels.Prepare(run.Start, run.StartTime, end, options.ForComparison() with { SaveAt = [], Observables = [] });
        plain = AccuracyCheck.Ramped(plain, work, RampDensity);
        double share = 2.0 * Paths * plain.Grid.Steps / work.Steps;
        if (share > MostShare && share * Work.Of(work, scheme, withNoise: true) > NegligibleWork)
        {
            return null;
        }

        Quantities quantities = Planner.QuantitiesOf(plain, stride: 1);
        Run paired = plain with { Pairing = new(plain.With(reference), quantities) };
        PairedSums pairs = new EnsembleRunner(kernels, paired, Paths).Solve(cancellation).Pairs!;
        (int worst, double ratio) = Enumerable.Range(0, pairs.Count > 1 ? quantities.Components : 0)
            .Select(i => (Index: i, Figures: pairs.Of(0, i)))
            .Where(each => each.Figures.Spread.Gap(-Discrepancy.Chance)
                > MotionGauge<OneLane>.Unnoticeable * Math.Abs(each.Figures.Mean.Value))
            .Select(each => (each.Index, Ratio: each.Figures.Spread.Value / each.Figures.Spread.Other))
            .DefaultIfEmpty()
            .MaxBy(each => each.Ratio);
        string remedy = scheme.IsMultirate ? "NoiseDamping = NoiseDamping.Averaged" : "Method = Method.SecondOrder";
        return !(ratio > Inflation) ? null
            : Require.Text($"The default scheme inflates the spread of {scheme.NameOf(worst)}, about {ratio:G2} times in a short trial: ")
                + $"it passes on too much of the fast components' noise. Set {remedy}, or leave StepSize out.";
    }
}
