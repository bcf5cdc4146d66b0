using MskRock.Cli.Messages;
using MskRock.Cli.Running;
using ScottPlot;
using SkiaSharp;

namespace MskRock.Cli.Plots;

/// <summary>
/// Lays out a plot: a heading, a key to a sweep's colours, and a panel for each quantity that changes. Amounts in one model differ by
/// orders of magnitude, so each gets an axis of its own.
/// </summary>
internal sealed class Figure
{
    private const int MostConstants = 6;
    private const int Width = 1280, Margin = 16, LineHeight = 26, TallestPanel = 640;
    private const float PanelShape = 0.68f;

    private static readonly string[] PlainFonts = ["Segoe UI", "Helvetica", "DejaVu Sans", "Noto Sans", "Liberation Sans"];

    private readonly Chart chart;
    private readonly Results results;
    private readonly string[] shown;
    private readonly (string Text, Color Color)[][] heading;
    private readonly int columns, panelWidth, panelHeight, top, height;

    private Figure(Chart chart)
    {
        // ScottPlot's own choice on Linux is whichever font comes first.
        Fonts.Default = PlainFonts.FirstOrDefault(SKFontManager.Default.FontFamilies.Contains) ?? Fonts.Default;
        (this.chart, results) = (chart, chart.Results);
        string[] all = results.Columns.Shown, constants = Array.FindAll(all, name => results.IsConstant(name, chart.Times));

        // A figure without any panel would look broken.
        constants = constants.Length < all.Length ? constants : [];
        shown = results.Leading([.. all.Except(constants)], chart.MostPanels, chart.Times);
        (string, Color)[][] lines = [[(Caption(all.Length - constants.Length), Colors.DimGray)], ListOf(constants), [.. chart.Key]];
        (heading, shown) = (Array.FindAll(lines, line => line.Length > 0), [.. shown, .. chart.MorePanels]);
        columns = (int)Math.Ceiling(Math.Sqrt(shown.Length));
        panelWidth = (Width - (2 * Margin)) / columns;
        panelHeight = Math.Min(TallestPanel, (int)(PanelShape * panelWidth));
        top = Margin + (LineHeight * (1 + heading.Length)) + (Margin / 2);
        height = top + (panelHeight * ((shown.Length + columns - 1) / columns)) + Margin;
    }

    public static bool HasFonts => SKFontManager.Default.FontFamilyCount > 0;

    public static byte[] Png(Chart chart)
    {
        var figure = new Figure(chart);
        using var surface = SKSurface.Create(new SKImageInfo(Width, figure.height));
        figure.Draw(surface.Canvas);
        using SKImage image = surface.Snapshot();
        using SKData data = image.Encode(SKEncodedImageFormat.Png, 100);
        return data.ToArray();
    }

    public static byte[] Svg(Chart chart)
    {
        var figure = new Figure(chart);
        using var text = new MemoryStream();
        using (SKCanvas canvas = SKSvgCanvas.Create(new SKRect(0, 0, Width, figure.height), text))
        {
            figure.Draw(canvas);
        }

        return text.ToArray();
    }

    /// <summary>Returns where the text ends.</summary>
    private static float Write(SKCanvas canvas, string text, float x, int line, Color color, bool isBold = false)
    {
        using var font = new SKFont(Fonts.GetTypeface(Fonts.Default, isBold, italic: false), isBold ? 17 : 14);
        using var paint = new SKPaint { Color = color.ToSKColor(), IsAntialias = true };
        string plain = Terminal.Plain(text);
        canvas.DrawText(plain, x, Margin + (LineHeight * (line + 0.6f)), font, paint);
        return x + font.MeasureText(plain);
    }

    private void Draw(SKCanvas canvas)
    {
        canvas.Clear(SKColors.White);
        Write(canvas, results.Title, Margin, 0, Colors.Black, isBold: true);
        foreach ((int line, (string Text, Color Color)[] words) in heading.Index())
        {
            const int gap = 14;
            _ = words.Aggregate((float)Margin, (x, word) => gap + Write(canvas, word.Text, x, 1 + line, word.Color, isBold: x > Margin));
        }

        foreach ((int i, string name) in shown.Index())
        {
            using var panel = new Panel(Panel.Title(name, results.NameOf(name)), panelWidth, isLowest: i + columns >= shown.Length);
            chart.Draw(panel, name);

            // A plot's first rendering draws everything twice, while its axes settle.
            using var nowhere = new SKNoDrawCanvas(panelWidth, panelHeight);
            panel.Plot.Render(nowhere, panelWidth, panelHeight);
            int saved = canvas.Save();
            canvas.Translate(Margin + (panelWidth * (i % columns)), top + (panelHeight * (i / columns)));
            panel.Plot.Render(canvas, panelWidth, panelHeight);
            canvas.RestoreToCount(saved);
        }
    }

    private string Caption(int changing) => chart.Caption
        + (shown.Length < changing ? $" Of {changing:N0} quantities, these {shown.Length} change most; choose others with --species." : "")
        + (results.Runs.Count - results.Outcomes.Count is > 0 and int failed ? $" {Wording.Counted(failed, "run")} gave no result." : "")
        + (results.Outcomes.Any(outcome => outcome.Ensemble.Warnings.Count > 0) ? " The run gave warnings." : "");

    private (string, Color)[] ListOf(string[] constants)
    {
        IEnumerable<string> values = constants.Take(MostConstants)
            .Select(name => $"{name} = {Wording.Number(results.At(results.Outcomes[0].Ensemble, name, ^1).Mean)}");
        string more = constants.Length > MostConstants ? $", and {constants.Length - MostConstants:N0} more" : "";
        return constants.Length == 0 ? [] : [($"Constant: {string.Join(", ", values)}{more}.", Colors.DimGray)];
    }
}
