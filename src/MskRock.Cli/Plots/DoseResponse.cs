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
        ? $"Mean ± standard deviation at {Results.End}, of {Results.PathCount}."
        : $"At {Results.End}. {Results.PathCount}.";

    public override void Draw(Panel panel, string name)
    {
        Sweep sweep = Results.Study.Sweeps[axis];
        (double lowest, double highest) = (sweep.Values.Min(), sweep.Values.Max());
        bool isLogarithmic = sweep.Spacing == Spacing.Logarithmic || (sweep.Spacing == Spacing.Listed && lowest > 0 && highest >= WideRatio * lowest);
        double Place(double dose) => isLogarithmic ? Math.Log10(dose) : dose;
        (double Place, (double Mean, double Spread) End)[] points =
        [
            .. Results.Outcomes.Select(outcome => (Place(Results.Study.SettingsOf(outcome.Run)[axis].Value), Results.At(outcome.Ensemble, name, ^1)))
                .OrderBy(point => point.Item1),
        ];
        double[] places = [.. points.Select(point => point.Place)];
        var curve = new Curve([.. points.Select(point => point.End.Mean)], [.. points.Select(point => point.End.Spread)], []);
        panel.AddBand(places, curve, Colors.C0);
        panel.AddLine(places, curve.Means, Colors.C0, width: 2, marksPoints: true);
        panel.FitValues(Results.Units.GetValueOrDefault(name));
        double span = Place(highest) - Place(lowest);
        ITickGenerator ticks = isLogarithmic ? Ticks.Logarithmic(lowest, highest, panel.Room) : Ticks.Linear(span);
        panel.SetAcross(Place(lowest) - (Margin * span), Place(highest) + (Margin * span), ticks, LabelOf(sweep.Name));
    }
}
