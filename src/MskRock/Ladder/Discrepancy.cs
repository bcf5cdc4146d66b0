namespace MskRock.Ladder;

/// <summary>A mean or a spread in two runs, and the size against which their difference is measured.</summary>
internal readonly record struct Discrepancy(int Quantity, int Time, bool IsSpread, PairedFigure Figure, double Scale)
{
    /// <summary>Standard errors of a difference that a report puts down to chance.</summary>
    public const double Chance = 3;

    /// <summary>A quantity that has decayed to nothing is judged against this share of the most that it was.</summary>
    public const double ShareOfPeak = 1e-3;

    /// <summary>The difference as a fraction of the scale, give or take some standard errors.</summary>
    public double Relative(double errors = 0)
    {
        double gap = Figure.Gap(errors);
        return gap == 0 ? 0 : double.IsNaN(gap / Scale) ? double.PositiveInfinity : gap / Scale;
    }

    public string Percent(double errors = 0) => (100 * Relative(errors)) switch
    {
        > 1000 => "1,000 % or more",
        >= 10 and double percent => Require.Text($"{percent:N0} %"),
        double percent => Require.Text($"{percent:G2} %"),
    };

    public string Describe(Quantities quantities) => Require.Text(
        $"{quantities.NameOf(Quantity)}: the {(IsSpread ? "standard deviation" : "mean")} at t = {quantities.Times[Time]:G6}");
}
