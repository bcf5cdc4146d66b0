using ScottPlot;
using ScottPlot.TickGenerators;

namespace MskRock.Benchmarks.WorkPrecision;

/// <summary>Writes panels of error against time as a CSV and a PNG.</summary>
internal static class Figure
{
    public static readonly MarkerShape[] Markers =
        [MarkerShape.FilledCircle, MarkerShape.FilledSquare, MarkerShape.FilledTriangleUp, MarkerShape.FilledDiamond, MarkerShape.Asterisk];

    private static readonly string[] Methods = [.. Panel.Stabilized.Select(each => each.Name), Panel.Euler, Panel.Chosen];

    public static void Save(Panel[] panels, DirectoryInfo folder)
    {
        string[] lines =
        [
            "problem,method,steps,seconds_per_path,error,error_floor,lost_paths,warnings",
            .. panels.SelectMany(panel => panel.Points.Select(point =>
                $"{panel.Problem},{point.Method},{point.Steps},{point.SecondsPerPath:G4},{Cell(point.Error)},{panel.Floor:G4}," +
                $"{point.Lost},{point.Warnings}")),
        ];
        Array.ForEach(lines, Console.WriteLine);
        string stem = Path.Combine(folder.FullName, "work-precision");
        File.WriteAllLines(stem + ".csv", lines);

        var figure = new Multiplot { Layout = new ScottPlot.MultiplotLayouts.Columns() };
        figure.AddPlots(panels.Length);
        foreach ((int index, Panel panel) in panels.Index())
        {
            Draw(figure.GetPlot(index), panel);
        }

        File.WriteAllBytes(stem + ".png", figure.Render(620 * panels.Length, 520).GetImageBytes(ImageFormat.Png));
        Console.WriteLine($"\nWrote {stem}.csv and .png");
    }

    private static string Cell(double value) => double.IsNaN(value) ? "" : $"{value:G4}";

    private static void Draw(Plot plot, Panel panel)
    {
        foreach ((int index, string method) in Methods.Index())
        {
            Color color = plot.Add.Palette.GetColor(index);
            Point[] points = [.. panel.Points.Where(point => point.Method == method)];
            Point[] measured = [.. points.Where(point => double.IsFinite(point.Error))];
            if (measured.Length > 0)
            {
                var line = plot.Add.Scatter(Logs(measured, point => point.SecondsPerPath), Logs(measured, point => point.Error), color);
                (line.LegendText, line.LineWidth, line.MarkerSize, line.MarkerShape) = (method, 2, 8, Markers[index]);
                foreach ((int place, Point point) in measured.Where(point => point.Lost > 0 || point.Label.Length > 0).Index())
                {
                    string text = $"  {point.Label}{(point.Lost > 0 ? $" {point.Lost} lost" : "")}";
                    var label = plot.Add.Text(text, Math.Log10(point.SecondsPerPath), Math.Log10(point.Error));

                    // Neighbours may lie close together, so their labels take turns above and below.
                    (label.LabelFontColor, label.LabelAlignment) = (color, place % 2 == 0 ? Alignment.LowerLeft : Alignment.UpperRight);
                }
            }
            else if (method == Panel.Euler)
            {
                plot.Add.VerticalLine(Math.Log10(points[0].SecondsPerPath), 2, color).LegendText = $"{method}: least stable cost";
            }
        }

        plot.Add.HorizontalLine(Math.Log10(panel.Floor), 1, Colors.Gray, LinePattern.Dashed).LegendText = panel.FloorName;
        (plot.Axes.Bottom.TickGenerator, plot.Axes.Left.TickGenerator) = (LogTicks([1]), LogTicks([1, 3]));
        plot.Axes.Margins(0.1, 0.1);
        plot.ShowLegend(Alignment.UpperRight);
        plot.Title(panel.Problem);
        plot.XLabel("seconds a path, one core");
        plot.YLabel(panel.ErrorName);
    }

    private static double[] Logs(Point[] points, Func<Point, double> value) => Array.ConvertAll(points, point => Math.Log10(value(point)));

    public static NumericManual LogTicks(int[] labelled, Func<double, string>? label = null)
    {
        var ticks = new NumericManual();
        foreach ((int power, int digit) in Enumerable.Range(-9, 19).SelectMany(power => Enumerable.Range(1, 9).Select(digit => (power, digit))))
        {
            if (labelled.Contains(digit))
            {
                ticks.AddMajor(power + Math.Log10(digit), label?.Invoke(digit * Math.Pow(10, power)) ?? $"{digit * Math.Pow(10, power):0.#########}");
            }
            else
            {
                ticks.AddMinor(power + Math.Log10(digit));
            }
        }

        return ticks;
    }
}
