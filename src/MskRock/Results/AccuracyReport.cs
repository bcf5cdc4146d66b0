namespace MskRock;

/// <summary>How far a run's means and spreads differ from those of the same paths on other steps.</summary>
public sealed class AccuracyReport
{
    private readonly Lazy<string> text;

    internal AccuracyReport(Verdict verdict, bool passed, Judgement judgement, int dimension, Func<IEnumerable<string?>> lines)
    {
        Quantities quantities = judgement.Pairs.Quantities;
        (double[] means, double[] spreads) = (new double[quantities.Count], new double[quantities.Count]);
        foreach (Figure each in judgement.Figures)
        {
            ref double worst = ref (each.IsSpread ? spreads : means)[each.Quantity];
            worst = Math.Max(worst, Figure.Ratio(each.Rungs.Gap(-Judgement.LeastChance), each.Scale));
        }

        MeanDiscrepancy = Array.AsReadOnly(quantities.ByComponent(dimension, quantity => means[quantity]));
        StandardDeviationDiscrepancy = Array.AsReadOnly(quantities.ByComponent(dimension, quantity => spreads[quantity]));
        (Verdict, Passed, text) = (verdict, passed, new(() => string.Join(Environment.NewLine, lines().OfType<string>())));
    }

    /// <summary>Whether the evidence shows that the tolerance is kept, that it is not, or neither.</summary>
    public Verdict Verdict { get; }

    /// <summary>
    /// Whether a comparison was made, found no error beyond the tolerance and chance, and lost no path. Chance can hide a large error,
    /// so prefer <see cref="Verdict"/>.
    /// </summary>
    public bool Passed { get; }

    /// <summary>
    /// For each component, how far its mean moved beyond three standard errors, at the worst saved time, as a fraction of its scale.
    /// It is NaN for a component that was not compared.
    /// </summary>
    public IReadOnlyList<double> MeanDiscrepancy { get; }

    /// <summary>The same for each component's standard deviation.</summary>
    public IReadOnlyList<double> StandardDeviationDiscrepancy { get; }

    /// <summary>The verdict and what to change, then what was compared, and the largest errors.</summary>
    public override string ToString() => text.Value;
}
