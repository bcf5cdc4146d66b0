namespace MskRock.Ladder;

/// <summary>The errors that a run to a tolerance may make, and how paired runs measure up to them.</summary>
/// <param name="Relative">The share of its scale by which a mean may be off.</param>
/// <param name="Absolute">An error that is always accepted.</param>
/// <param name="Peaks">The largest magnitude of each quantity along the way, without noise.</param>
internal sealed record Tolerances(double Relative, double Absolute, double[] Peaks)
{
    /// <summary>A spread may be off by this many times the tolerance.</summary>
    public const double SpreadFactor = 5;

    /// <summary>Numbers this small are about to lose their digits, so an error of this size is always accepted.</summary>
    public const double Underflow = 1e-290;

    // A spread below this share of a quantity's scale is rounding.
    private const double Rounding = 1e-9;

    /// <summary>Chance takes the largest of so many differences about this many standard errors from zero.</summary>
    public static double ChanceAmong(PairedSums sums) => Math.Sqrt(2 * Math.Log(4.0 * sums.Times * sums.Quantities));

    /// <summary>The share of its scale by which this figure may be off.</summary>
    public double AllowedIn(in Discrepancy discrepancy) => discrepancy.IsSpread ? SpreadFactor * Relative : Relative;

    /// <summary>Every mean and spread. Scales are widened so that the absolute tolerance is within the relative one.</summary>
    public IEnumerable<Discrepancy> Discrepancies(PairedSums sums)
    {
        var figures = new (PairedFigure Mean, PairedFigure Spread)[sums.Count == 0 ? 0 : sums.Times];
        for (int quantity = 0; quantity < sums.Quantities; quantity++)
        {
            (double scale, double spread) = (Math.Max(Discrepancy.ShareOfPeak * Peaks[quantity], Underflow / Relative), 0);
            for (int time = 0; time < figures.Length; time++)
            {
                figures[time] = sums.Of(time, quantity);
                spread = Math.Max(spread, figures[time].Spread.Value);
                scale = Math.Max(scale, Math.Max(spread, Math.Abs(figures[time].Mean.Value)));
            }

            spread = Math.Max(Math.Max(spread, Rounding * scale / Relative), Absolute / (SpreadFactor * Relative));
            for (int time = 0; time < figures.Length; time++)
            {
                yield return new(quantity, time, false, figures[time].Mean, Math.Max(scale, Absolute / Relative));
                yield return new(quantity, time, true, figures[time].Spread, spread);
            }
        }
    }

    /// <summary>The largest difference in units of what is allowed, give or take some standard errors.</summary>
    public double Worst(PairedSums sums, double errors) =>
        Discrepancies(sums).Select(each => each.Relative(errors) / AllowedIn(each)).DefaultIfEmpty(double.PositiveInfinity).Max();
}
