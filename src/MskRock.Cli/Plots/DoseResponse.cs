using MskRock.Cli.Running;
using ScottPlot;

namespace MskRock.Cli.Plots;

/// <summary>Plots where a quantity ends against the value that is swept.</summary>
internal sealed class DoseResponse(Results results, int axis) : Chart(results)
{
    // Listed values that span so many times their smallest would crowd at one end of a linear axis.
    private const double WideRatio = 100;
    private const double Margin = 0.03;

    public override System.Range Times => ^1..;

    public override string Caption => Results.HasSpreads
        ? $"{Results.CurveName(withBands: true)} at {Results.End}, of {Results.PathCount}."
        : $"At {Results.End}. {Results.PathCount}.";

    public override void Draw(Panel panel, string name)
    {
        Sweep sweep = Results.Study.Sweeps[axis];
        (double lowest, double highest) = (sweep.Values.Min(), sweep.Values.Max());
        bool isLogarithmic = sweep.Spacing == Spacing.Logarithmic
            || (sweep.Spacing == Spacing.Listed && lowest > 0 && highest >= WideRatio * lowest);
        double Place(double dose) => isLogarithmic ? Math.Log10(dose) : dose;
        double PlaceOf(Outcome outcome) => Place(Results.Study.SettingsOf(outcome.Run)[axis].Value);
        Outcome[] runs = [.. Results.Outcomes.OrderBy(PlaceOf)];
        double[] places = Array.ConvertAll(runs, PlaceOf);
        Curve curve = Results.CurveOf(name, Array.ConvertAll(runs, run => (run.Ensemble, ^1)));
        panel.AddBands(places, curve, Colors.C0);
        panel.AddLine(places, curve.Line, Colors.C0, width: 2, marksPoints: true);
        panel.FitValues(Results.Units.GetValueOrDefault(name));
        double span = Place(highest) - Place(lowest);
        ITickGenerator ticks = isLogarithmic ? Ticks.Logarithmic(lowest, highest, panel.Room) : Ticks.Linear(span);
        panel.SetAcross(Place(lowest) - (Margin * span), Place(highest) + (Margin * span), ticks, LabelOf(sweep.Name));
    }
}
