namespace MskRock;

/// <summary>Judges a run to a tolerance by its pilot, and by those of its own paths that it also solved on the coarser grid.</summary>
internal static class ToleranceVerdict
{
    // So many standard errors beyond a difference is what sampling error could hide.
    private const double Hidden = 2;

    /// <summary>The report, and a warning if the tolerance was not met.</summary>
    public static (AccuracyReport Report, string? Warning) Of(Evidence evidence, PairedSums? own, long lostPaths)
    {
        (Quantities quantities, Tolerances tolerances, PairedSums pairs) = (evidence.Quantities, evidence.Tolerances, evidence.Pilot);
        if (own is { Count: > 0 })
        {
            pairs = quantities.CreateSums();
            pairs.Add(evidence.Pilot);
            pairs.Add(own);
        }

        List<Discrepancy> all = [.. tolerances.Discrepancies(pairs)];
        double chance = Math.Max(Discrepancy.Chance, Tolerances.ChanceAmong(pairs));
        List<Discrepancy> failing = all.FindAll(each => each.Relative(-chance) > tolerances.AllowedIn(each));
        string? warning = evidence.Shortfall.Length > 0 ? evidence.Shortfall
            : failing.Count > 0 ? "The tolerance was not met: the run's own paths show an error that the pilot was too small to see. "
                + "Solve again with a smaller Tolerance; Accuracy has the figures."
            : null;
        string?[] lines =
        [
            all.Count == 0 ? null : $"{evidence.Findings} {Basis(pairs, own?.Count ?? 0, quantities)}".TrimStart(),
            Estimate(all.FindAll(each => !each.IsSpread), "a mean", quantities, pairs.Count > 1),
            pairs.Count > 1 ? Estimate(all.FindAll(each => each.IsSpread), "a spread", quantities, true) : null,
            .. AccuracyReport.Describe(quantities, failing, "with half the steps, against"),
            lostPaths == 0 ? null : Require.Text($"{lostPaths:N0} paths failed, so the statistics are not those of all paths."),
            warning,
        ];
        string heading = Require.Text($"tolerance {100 * tolerances.Relative:G3} % in means")
            + (pairs.Count > 1 ? Require.Text($" and {100 * Tolerances.SpreadFactor * tolerances.Relative:G3} % in spreads.") : ".");
        return (new(warning is null && lostPaths == 0, heading, quantities, all, lines.OfType<string>()), warning);
    }

    private static string Basis(PairedSums pairs, long own, Quantities quantities) =>
        (pairs.Count == 1 ? "There is no noise"
            : own == 0 ? Require.Text($"The pilot had {pairs.Count:N0} pairs of paths")
            : Require.Text($"The pilot had {pairs.Count - own:N0} pairs of paths, and the run added {own:N0} of its own"))
        + (quantities.Stride == 1 ? "." : Require.Text($"; one component in {quantities.Stride:N0} was compared."));

    // The estimate leaves out what chance alone would explain, or the largest of many noisy differences would pass for the error.
    private static string? Estimate(List<Discrepancy> all, string figure, Quantities quantities, bool isSampled)
    {
        if (all.Count == 0)
        {
            return null;
        }

        Discrepancy worst = all.MaxBy(each => (each.Relative(-Hidden), each.Relative())), vaguest = all.MaxBy(each => each.Relative(Hidden));
        Discrepancy standardError = worst with { Figure = new(worst.Figure.Error, 0, 0) };
        string doubt = isSampled && worst.Figure.Error > 0 ? $" ± {standardError.Percent()}" : "";
        string elsewhere = vaguest.Quantity == worst.Quantity ? "" : $" ({quantities.NameOf(vaguest.Quantity)})";
        return Require.Text($"Largest estimated error in {figure}: {worst.Percent()}{doubt} ")
            + Require.Text($"({quantities.NameOf(worst.Quantity)} at t = {quantities.Times[worst.Time]:G6}).")
            + (isSampled ? $" Sampling error could hide up to {vaguest.Percent(Hidden)}{elsewhere}." : "");
    }
}
