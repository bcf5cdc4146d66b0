using MskRock.Accuracy;
using MskRock.Errors;
using MskRock.Runs;
using MskRock.Totals;

namespace MskRock;

/// <summary>How far a run's means and spreads moved when the same paths were solved more accurately.</summary>
public sealed class AccuracyReport
{
    private const int MostLines = 30;
    private readonly string text;

    internal AccuracyReport(Run run, PairedComparison comparison, EnsembleTotals coarse, EnsembleTotals fine)
    {
        double tolerance = run.Options.AccuracyTolerance;
        MeanDiscrepancy = Array.AsReadOnly(Array.ConvertAll(comparison.Means, each => each.Excess));
        StandardDeviationDiscrepancy = Array.AsReadOnly(Array.ConvertAll(comparison.Spreads, each => each.Excess));
        List<string> means = Describe(comparison.Means, "mean", tolerance), spreads = Describe(comparison.Spreads, "standard deviation", tolerance);
        bool unstable = ResultWarnings.ManyRetries(coarse.Tally, coarse.State.Count + coarse.FailedPaths);
        long lost = Math.Max(coarse.FailedPaths, fine.FailedPaths);
        Passed = means.Count + spreads.Count == 0 && lost == 0;

        List<string> lines =
        [
            Require.Text($"Accuracy check {(Passed ? "passed" : "failed")}: {comparison.Paths:N0} paths rerun with steps {AccuracyCheck.Refinement} times smaller, tolerance {100 * tolerance:G3} %."),
            .. means,
            .. spreads,
        ];
        if (lost > 0)
        {
            lines.Add(Require.Text($"{lost:N0} paths failed. {coarse.Failures.Concat(fine.Failures).First().Message}"));
        }

        if (unstable)
        {
            lines.Add(Require.Text($"{coarse.Tally.RetriedSteps:N0} steps were redone, against {coarse.Tally.Steps:N0} accepted."));
        }

        if (means.Count + spreads.Count > 0)
        {
            lines.AddRange(Advice(run.Scheme, lost > 0 || coarse.Tally.RetriedSteps > comparison.Paths, means.Count > 0, spreads.Count > 0));
        }

        text = string.Join(Environment.NewLine, lines);
    }

    /// <summary>Whether every discrepancy is within <see cref="SolverOptions.AccuracyTolerance"/>, and no path failed.</summary>
    public bool Passed { get; }

    /// <summary>
    /// For each component, how far its mean moved beyond three standard errors, at the worst saved time, as a fraction of
    /// the larger of its mean and its standard deviation.
    /// </summary>
    public IReadOnlyList<double> MeanDiscrepancy { get; }

    /// <summary>The same for each component's standard deviation, as a fraction of that.</summary>
    public IReadOnlyList<double> StandardDeviationDiscrepancy { get; }

    /// <summary>The verdict, the components that moved, and what to change.</summary>
    public override string ToString() => text;

    private static List<string> Describe(Discrepancy[] all, string quantity, double tolerance)
    {
        (int Index, Discrepancy Item)[] failing = [.. all.Index().Where(each => each.Item.Excess > tolerance).OrderByDescending(each => each.Item.Excess)];
        List<string> lines = [.. failing.Take(MostLines).Select(each => Require.Text(
            $"  Component {each.Index}: the {quantity} at t = {each.Item.Time:G6} moved from {each.Item.Value:G5} to {each.Item.Refined:G5} ({100 * each.Item.Excess:F1} % beyond sampling error)."))];
        return failing.Length > MostLines ? [.. lines, Require.Text($"  The {quantity} of {failing.Length - MostLines:N0} more components moved too.")] : lines;
    }

    private static IEnumerable<string> Advice(Scheme scheme, bool unstable, bool meansMoved, bool spreadsMoved)
    {
        if (scheme.IsMultirate && (unstable || meansMoved))
        {
            yield return "The split may be at fault: change which terms are fast, keeping tightly coupled ones together, or compare with Method.SkRock.";
        }

        if (scheme.IsMultirate && spreadsMoved && !scheme.AveragesNoise)
        {
            yield return "Set NoiseDamping = NoiseDamping.Averaged: the Chebyshev damping inflates the spread of slow components that fast ones drive.";
        }

        yield return spreadsMoved
            ? "Reduce StepSize. The spread of a component that relaxes much faster than the step is resolved only by a step below its relaxation time."
            : "Reduce StepSize.";
    }
}
