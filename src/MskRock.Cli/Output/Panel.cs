using MskRock.Cli.Messages;
using MskRock.Cli.Running;
using ScottPlot;
using ScottPlot.Plottables;
using ScottPlot.TickGenerators;

namespace MskRock.Cli.Output;

/// <summary>Plots one quantity against time: its mean within a band of one standard deviation, or its few paths.</summary>
internal static class Panel
{
    private const int MostBands = 5, LongestTitle = 30;

    // Changes below this fraction of a value are rounding, or too small for the ticks' six digits.
    private const double Flat = 1e-4;

    public static bool HasBands(Results results) => !results.IsNoiseless && results.Outcomes.Count <= MostBands;

    /// <summary>A sweep runs through Viridis, short of the yellow end that is lost on white.</summary>
    public static Color ColorOf(int run, int runs) =>
        runs == 1 ? Colors.C0 : new ScottPlot.Colormaps.Viridis().GetColor(0.85 * run / (runs - 1));

    /// <param name="results">The runs.</param>
    /// <param name="name">The quantity.</param>
    /// <param name="isLowest">Whether no panel is below it, so that it names the time axis.</param>
    public static Plot Of(Results results, string name, bool isLowest)
    {
        var plot = new Plot();
        double[] times = [.. results.Times];
        int runs = results.Outcomes.Count;
        Curve[] curves = [.. results.Outcomes.Select(outcome => results.CurveOf(outcome.Ensemble, name))];

        // All bands go first, or a later one would tint an earlier line away from its colour in the key.
        foreach ((int run, Curve curve) in curves.Index().Where(each => HasBands(results) && each.Item.Paths.Length == 0))
        {
            AddBand(plot, times, curve, ColorOf(run, runs));
        }

        foreach ((int run, Curve curve) in curves.Index())
        {
            foreach ((int path, double[] values) in curve.Paths.Index())
            {
                AddLine(plot, times, values, runs == 1 ? plot.Add.Palette.GetColor(path) : ColorOf(run, runs), width: 1.2f);
            }

            if (curve.Paths.Length == 0)
            {
                AddLine(plot, times, curve.Means, ColorOf(run, runs), width: 2);
            }
        }

        Frame(plot, times[^1]);

        plot.Title(Title(name, results.NameOf(name)), size: 13);
        plot.XLabel(isLowest ? "time" : "", size: 12);
        return plot;
    }

    // Names need not be unique, so the id stays if there is room.
    private static string Title(string id, string name) =>
        name.Length > 0 && $"{name} ({id})" is { Length: <= LongestTitle } both ? both : Shortened(name.Length > 0 ? name : id);

    // Letters that take two chars are kept whole.
    private static string Shortened(string title) => title.EnumerateRunes().ToArray() is { Length: > LongestTitle } letters
        ? $"{string.Concat(letters[..(LongestTitle / 2)])}…{string.Concat(letters[^(LongestTitle / 2)..])}"
        : title;

    private static void AddLine(Plot plot, double[] times, double[] values, Color color, float width)
    {
        Coordinates[] points = [.. times.Zip(values, (t, y) => new Coordinates(t, y)).Where(point => double.IsFinite(point.Y))];
        Scatter line = plot.Add.Scatter(points, color);
        (line.LineWidth, line.MarkerSize) = (width, points.Length == 1 ? 6 : 0);
    }

    private static void AddBand(Plot plot, double[] times, Curve curve, Color color)
    {
        int[] known = [.. Enumerable.Range(0, times.Length).Where(k => double.IsFinite(curve.Means[k] + curve.Spreads[k]))];
        double[] Edge(int sign) => [.. known.Select(k => curve.Means[k] + (sign * curve.Spreads[k]))];
        if (known.Length > 1)
        {
            FillY band = plot.Add.FillY([.. known.Select(k => times[k])], Edge(-1), Edge(1));
            (band.FillColor, band.LineWidth) = (color.WithAlpha(0.25), 0);
        }
    }

    private static void Frame(Plot plot, double end)
    {
        plot.Axes.AutoScale();
        AxisLimits data = plot.Axes.GetDataLimits();
        double size = Math.Max(Math.Abs(data.Bottom), Math.Abs(data.Top)), span = data.Top - data.Bottom;
        if (double.IsFinite(span))
        {
            double room = span > Flat * size ? 0.05 * span : size > 0 ? 0.1 * size : 1;
            plot.Axes.SetLimitsY(data.Bottom - room, data.Top + room);
        }

        plot.Axes.SetLimitsX(0, end);
        plot.Axes.Left.TickGenerator = Ticks(plot.Axes.Left.Range.Span);
        plot.Axes.Bottom.TickGenerator = Ticks(end);
        plot.Layout.Fixed(new PixelPadding(left: 76, right: 22, bottom: 44, top: 32));
        plot.FigureBackground.Color = Colors.Transparent;
        plot.RenderManager.ClearCanvasBeforeEachRender = false;
    }

    // A tick at zero may carry the rounding of its neighbours.
    private static NumericAutomatic Ticks(double span) =>
        new() { LabelFormatter = value => Wording.Number(Math.Abs(value) < Flat * span ? 0 : value) };
}
