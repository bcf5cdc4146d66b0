using MskRock.Cli.Messages;
using MskRock.Cli.Running;
using ScottPlot;
using ScottPlot.Plottables;

namespace MskRock.Cli.Plots;

/// <summary>The frame, the axes and the marks of one quantity's plot.</summary>
internal sealed class Panel : IDisposable
{
    private const int LongestTitle = 30, LeftRoom = 84;

    // Changes below this fraction of a value are rounding, or too small for the ticks' six digits.
    private const double Flat = 1e-4;

    private readonly bool isLowest;
    private readonly int width;

    /// <param name="title">What it shows.</param>
    /// <param name="width">In pixels.</param>
    /// <param name="isLowest">Whether no panel is below it, so that it names the horizontal axis.</param>
    public Panel(string title, int width, bool isLowest)
    {
        (this.width, this.isLowest) = (width, isLowest);
        Plot.Title(Terminal.Plain(title), size: 13);
        Plot.FigureBackground.Color = Colors.Transparent;
        Plot.RenderManager.ClearCanvasBeforeEachRender = false;
        Pad(right: 22);
    }

    public Plot Plot { get; } = new();

    /// <summary>The length of the horizontal axis, in pixels.</summary>
    public int Room { get; private set; }

    /// <summary>Names need not be unique, so the id stays if there is room.</summary>
    public static string Title(string id, string name) =>
        name.Length > 0 && $"{name} ({id})" is { Length: <= LongestTitle } both ? both : Shortened(name.Length > 0 ? name : id);

    public static string Label(string quantity, string? unit) =>
        unit is null ? quantity : quantity.Length == 0 ? Shortened(unit) : $"{quantity} ({Shortened(unit)})";

    public static void Name(LabelStyle label, string text) => (label.Text, label.FontSize, label.Bold) = (Terminal.Plain(text), 12, false);

    /// <summary>Limits that show some values with a share of their span to spare, and that show a flat quantity as flat.</summary>
    public static (double Low, double High) Limits(double lowest, double highest, double margin)
    {
        double size = Math.Max(Math.Abs(lowest), Math.Abs(highest)), span = highest - lowest;
        double room = span > Flat * size ? margin * span : size > 0 ? 0.1 * size : 1;
        return double.IsFinite(span) ? (lowest - room, highest + room) : (-1, 1);
    }

    public void AddLine(double[] places, double[] values, Color color, float width, bool marksPoints = false)
    {
        Coordinates[] points = [.. places.Zip(values, (x, y) => new Coordinates(x, y)).Where(point => double.IsFinite(point.Y))];
        Scatter line = Plot.Add.Scatter(points, color);
        (line.LineWidth, line.MarkerSize) = (width, marksPoints || points.Length == 1 ? 6 : 0);
    }

    public void AddBands(double[] places, Curve curve, Color color)
    {
        foreach ((double[] low, double[] high) in curve.Bands)
        {
            AddBand(places, low, high, color);
        }
    }

    public void AddBand(double[] places, double[] low, double[] high, Color color)
    {
        int[] known = [.. Enumerable.Range(0, places.Length).Where(k => double.IsFinite(low[k] + high[k]))];
        double[] Known(double[] values) => Array.ConvertAll(known, k => values[k]);
        if (known.Length > 1)
        {
            FillY band = Plot.Add.FillY(Known(places), Known(low), Known(high));
            (band.FillColor, band.LineWidth) = (color.WithAlpha(0.25), 0);
        }
    }

    /// <summary>Fits the vertical axis to what has been added.</summary>
    public void FitValues(string? unit)
    {
        Plot.Axes.AutoScale();
        AxisLimits data = Plot.Axes.GetDataLimits();
        (double low, double high) = Limits(data.Bottom, data.Top, margin: 0.05);
        SetUp(low, high, Ticks.Linear(high - low), Label("", unit));
    }

    public void SetUp(double low, double high, ITickGenerator ticks, string label) => Set(Plot.Axes.Left, low, high, ticks, label);

    public void SetAcross(double low, double high, ITickGenerator ticks, string label) =>
        Set(Plot.Axes.Bottom, low, high, ticks, isLowest ? label : "");

    public void Pad(int right)
    {
        Room = width - LeftRoom - right;
        Plot.Layout.Fixed(new PixelPadding(LeftRoom, right, bottom: 48, top: 32));
    }

    public void Dispose() => Plot.Dispose();

    private static void Set(IAxis axis, double low, double high, ITickGenerator ticks, string label)
    {
        axis.Range.Set(low, high);
        axis.TickGenerator = ticks;
        Name(axis.Label, label);
    }

    // Letters that take two chars are kept whole.
    public static string Shortened(string title, int longest = LongestTitle) => title.EnumerateRunes().ToArray() is var letters && letters.Length > longest
        ? $"{string.Concat(letters[..(longest / 2)])}…{string.Concat(letters[^(longest / 2)..])}"
        : title;
}
