namespace MskRock.Ladder;

/// <summary>A mean or a spread on two rungs, with what it is held to.</summary>
/// <param name="Quantity">Its index among the <see cref="Quantities"/>.</param>
/// <param name="Time">Its index among the saved times.</param>
/// <param name="IsSpread">Whether it is a standard deviation.</param>
/// <param name="Rungs">Its two values.</param>
/// <param name="Scale">The size of which percentages are given.</param>
/// <param name="Tolerance">The error that it may have.</param>
/// <param name="Deviation">Its standard error in a run of N paths is this over √N.</param>
internal readonly record struct Figure(int Quantity, int Time, bool IsSpread, PairedFigure Rungs, double Scale, double Tolerance, double Deviation)
{
    /// <summary>The gap between the rungs in units of the tolerance, give or take some standard errors.</summary>
    public double Gap(double errors = 0) => Ratio(Rungs.Gap(errors), Tolerance);

    /// <summary>Which figure it is, such as "mean of x at t = 1".</summary>
    public string NameIn(Quantities quantities, Naming names) =>
        Require.Text($"{(IsSpread ? "spread" : "mean")} of {quantities.NameOf(Quantity, names)} at t = {quantities.Times[Time]:G6}");

    /// <summary>The error that the steps may add in a run of so many paths.</summary>
    public double Allowance(double paths) => Tolerance + (2 * Deviation / Math.Sqrt(paths));

    /// <summary>Nothing is no part even of nothing, and what is not a number is beyond everything.</summary>
    public static double Ratio(double error, double size) => error == 0 ? 0 : double.IsNaN(error / size) ? double.PositiveInfinity : error / size;
}
