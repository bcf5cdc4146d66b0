using MskRock.Cli.Running;
using ScottPlot;
using ScottPlot.Plottables;
using ScottPlot.TickGenerators;

namespace MskRock.Cli.Plots;

/// <summary>A bar for each parameter: the elasticity of a quantity's mean at the end. The longest is on top.</summary>
internal sealed class Elasticities(Results results, SensitivityStudy study) : Chart(results)
{
    private const int MostBars = 12, LongestLabel = 11;
    private const double HalfBar = 0.35, Margin = 0.05;

    public override System.Range Times => ..;

    public override int MostPanels => 9;

    public override string Caption =>
        $"The percent by which the mean at {Results.End} moves when a parameter rises by 1 %. Lines span two standard errors and the bias. {Results.PathCount}.";

    public override void Draw(Panel panel, string name)
    {
        Effect[] effects = [.. study.Parameters.SelectMany(parameter => study.EffectsOf(parameter, ^1))
            .Where(effect => effect.Quantity == name && double.IsFinite(effect.Elasticity))
            .OrderByDescending(effect => effect.Weight).Take(MostBars).OrderBy(effect => Math.Abs(effect.Elasticity))];
        (var labels, double least, double greatest) = (new NumericManual(), 0, 0);
        foreach ((int k, Effect effect) in effects.Index())
        {
            (double size, double doubt) = (effect.Elasticity, double.IsFinite(effect.Doubt) ? effect.Doubt : 0);
            Rectangle bar = panel.Plot.Add.Rectangle(Math.Min(0, size), Math.Max(0, size), k - HalfBar, k + HalfBar);
            bar.FillColor = bar.LineColor = (size > 0 ? Colors.C0 : Colors.C1).WithAlpha(0.7);
            panel.AddLine([size - doubt, size + doubt], [k, k], Colors.Black, width: 1.5f);
            labels.AddMajor(k, Panel.Shortened(effect.Parameter.Name, LongestLabel));
            (least, greatest) = (Math.Min(least, size - doubt), Math.Max(greatest, size + doubt));
        }

        (double left, double right) = Panel.Limits(least, greatest, Margin);
        panel.SetUp(-0.5, Math.Max(1, effects.Length) - 0.5, labels, "");
        panel.SetAcross(left, right, Ticks.Linear(right - left), "elasticity");
    }
}
