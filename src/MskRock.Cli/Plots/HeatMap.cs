using MskRock.Cli.Running;
using ScottPlot;
using ScottPlot.Panels;
using ScottPlot.Plottables;

namespace MskRock.Cli.Plots;

/// <summary>Colours a cell for each pair of swept values by where a quantity ends. All cells are of one size.</summary>
internal sealed class HeatMap(Results results, int across, int up) : Chart(results)
{
    private const int RoomForScale = 104;

    public override System.Range Times => ^1..;

    public override int MostPanels => 9;

    public override string Caption =>
        Results.HasSpreads ? $"Mean at {Results.End}, of {Results.PathCount}." : $"At {Results.End}. {Results.PathCount}.";

    public override void Draw(Panel panel, string name)
    {
        (Sweep first, Sweep second) = (Results.Study.Sweeps[across], Results.Study.Sweeps[up]);
        double[] columns = [.. first.Values.Distinct().Order()], rows = [.. second.Values.Distinct().Order()];
        (int Run, double Mean)[] cells =
        [
            .. Results.Outcomes.Select(outcome => (outcome.Run, Results.At(outcome.Ensemble, name, ^1).Mean))
                .Where(cell => double.IsFinite(cell.Mean)),
        ];
        double[] means = [.. cells.Select(cell => cell.Mean).DefaultIfEmpty()];
        var scale = new Scale(Panel.Limits(means.Min(), means.Max(), margin: 0));
        foreach ((int run, double mean) in cells)
        {
            double[] values = [.. Results.Study.SettingsOf(run).Select(setting => setting.Value)];
            (int x, int y) = (Array.BinarySearch(columns, values[across]), Array.BinarySearch(rows, values[up]));

            // Rectangles stay sharp in an SVG, where a viewer would blur a bitmap. The outline closes the seams between them.
            Rectangle cell = panel.Plot.Add.Rectangle(x - 0.5, x + 0.5, y - 0.5, y + 0.5);
            cell.FillColor = cell.LineColor = scale.ColorOf(mean);
        }

        ColorBar bar = panel.Plot.Add.ColorBar(scale);
        bar.Width = 14;
        bar.Axis.TickGenerator = Ticks.Linear(scale.GetRange().Max - scale.GetRange().Min);
        Panel.Name(bar.LabelStyle, Panel.Label("", Results.Units.GetValueOrDefault(name)));
        panel.Plot.HideGrid();
        panel.Pad(RoomForScale);
        panel.SetUp(-0.5, rows.Length - 0.5, Ticks.OfCells(rows, panel.Room), LabelOf(second.Name));
        panel.SetAcross(-0.5, columns.Length - 0.5, Ticks.OfCells(columns, panel.Room), LabelOf(first.Name));
    }

    private sealed class Scale((double Low, double High) limits) : IHasColorAxis
    {
        public IColormap Colormap { get; set; } = new ScottPlot.Colormaps.Viridis();

        public ScottPlot.Range GetRange() => new(limits.Low, limits.High);

        public Color ColorOf(double value) => Colormap.GetColor((value - limits.Low) / (limits.High - limits.Low));
    }
}
