namespace MskRock;

/// <summary>How far a run's means and spreads differ from those of the same paths on other steps.</summary>
public sealed class AccuracyReport
{
    private const int MostLines = 4;
    private readonly string text;

    /// <summary>The lines are those after the verdict and its heading.</summary>
    internal AccuracyReport(bool passed, string heading, Quantities quantities, IEnumerable<Discrepancy> all, IEnumerable<string> lines)
    {
        (double[] means, double[] spreads) = (new double[quantities.Count], new double[quantities.Count]);
        foreach (Discrepancy each in all)
        {
            ref double worst = ref (each.IsSpread ? spreads : means)[each.Quantity];
            worst = Math.Max(worst, each.Relative(-Discrepancy.Chance));
        }

        MeanDiscrepancy = Array.AsReadOnly(quantities.ByComponent(quantity => means[quantity]));
        StandardDeviationDiscrepancy = Array.AsReadOnly(quantities.ByComponent(quantity => spreads[quantity]));
        (Passed, text) = (passed, string.Join(Environment.NewLine, [$"Accuracy check {(passed ? "passed" : "failed")}: {heading}", .. lines]));
    }

    /// <summary>Whether every mean and spread, those of the observables too, is within the tolerance, and no path failed.</summary>
    public bool Passed { get; }

    /// <summary>
    /// For each component, how far its mean moved beyond three standard errors, at the worst saved time, as a fraction of its scale.
    /// It is NaN for a component of a very large system that a run to a tolerance did not compare.
    /// </summary>
    public IReadOnlyList<double> MeanDiscrepancy { get; }

    /// <summary>The same for each component's standard deviation.</summary>
    public IReadOnlyList<double> StandardDeviationDiscrepancy { get; }

    /// <summary>The verdict, what was compared, the errors found, and what to change.</summary>
    public override string ToString() => text;

    /// <summary>A line for each of the few quantities that moved most, at its worst time, and a count of the rest.</summary>
    internal static IEnumerable<string> Describe(Quantities quantities, IEnumerable<Discrepancy> failing, string direction)
    {
        foreach (IGrouping<bool, Discrepancy> kind in failing.GroupBy(each => each.IsSpread).OrderBy(kind => kind.Key))
        {
            Discrepancy[] worst = [.. kind.OrderByDescending(each => each.Relative(-Discrepancy.Chance)).DistinctBy(each => each.Quantity)];
            foreach (Discrepancy each in worst.Take(MostLines))
            {
                yield return Require.Text($"  {each.Describe(quantities)} is {each.Figure.Other:G5} {direction} {each.Figure.Value:G5} ")
                    + Require.Text($"({100 * each.Relative(-Discrepancy.Chance):F1} % beyond sampling error).");
            }

            if (worst.Length > MostLines)
            {
                yield return Require.Text($"  The {(kind.Key ? "standard deviations" : "means")} of {worst.Length - MostLines:N0} more moved too.");
            }
        }
    }
}
