using Experiments.Measuring;
using ScottPlot;

namespace Experiments.Output;

/// <summary>The tables and the picture of a convergence experiment.</summary>
internal static class ConvergenceReport
{
    public static void Write(Report report, string name, IReadOnlyList<Errors> rows)
    {
        report.Show(name, new Table<Errors>(
            rows,
            new("Scheme", r => r.Scheme),
            new("k", r => r.Exponent),
            new("τ", r => r.StepSize, "G3"),
            new("Paths", r => r.Paths),
            new("Strong error", r => r.Strong, "0.00e0"),
            new("Weak error", r => r.Weak, "0.00e0"),
            new("Its standard error", r => r.WeakStandardError, "0.0e0")));

        IGrouping<string, Errors>[] schemes = [.. rows.GroupBy(r => r.Scheme)];
        report.Show(name + "-orders", new Table<IGrouping<string, Errors>>(
            schemes,
            new("Scheme", s => s.Key),
            new("Strong order", s => Errors.Order(s, r => r.Strong), "F2"),
            new("Weak order", s => Errors.Order(s.Where(r => r.IsWeakResolved), r => r.Weak), "F2"),
            new("Over the four finest", s => Errors.Order(s.Where(r => r.IsWeakResolved).TakeLast(4), r => r.Weak), "F2"),
            new("Weak errors above 3 standard errors", s => $"{s.Count(r => r.IsWeakResolved)} of {s.Count()}")));

        Chart weak = Panel("Weak error", schemes, r => r.Weak, "O(τ)", 1)
            .Curve("Standard error", schemes[0].Select(r => (r.StepSize, (double?)r.WeakStandardError)));
        report.Draw(name, Panel("Strong error", schemes, r => r.Strong, "O(√τ)", 0.5).ToPlot(), weak.ToPlot());
    }

    private static Chart Panel(string title, IGrouping<string, Errors>[] schemes, Func<Errors, double> error, string guide, double order)
    {
        var chart = new Chart(title, new("Step size τ", LogBase: 2), new("Error", LogBase: 2), Alignment.UpperLeft);
        foreach (IGrouping<string, Errors> scheme in schemes)
        {
            chart.Measured(scheme.Key, scheme.Select(r => (r.StepSize, (double?)error(r))));
        }

        double height = 1.5 * schemes[0].Average(r => error(r) / Math.Pow(r.StepSize, order));
        return chart.Guide(guide, schemes[0].Select(r => (r.StepSize, (double?)(height * Math.Pow(r.StepSize, order)))));
    }
}
