using MskRock.Cli.Messages;
using MskRock.Cli.Running;
using ScottPlot;
using SkiaSharp;

namespace MskRock.Cli.Output;

/// <summary>
/// Lays out a plot: a heading, a key to a sweep's colours, and a panel for each quantity. Amounts in one model differ by orders of
/// magnitude, so each gets an axis of its own.
/// </summary>
internal sealed class Figure
{
    private const int MostPanels = 16, MostKeys = 10;
    private const int Width = 1280, Margin = 16, LineHeight = 26, TallestPanel = 640;
    private const float PanelShape = 0.68f;

    private static readonly string[] PlainFonts = ["Segoe UI", "Helvetica", "DejaVu Sans", "Noto Sans", "Liberation Sans"];

    private readonly Results results;
    private readonly string[] shown;
    private readonly int columns, panelWidth, panelHeight, top, height;

    private Figure(Results results)
    {
        // ScottPlot's own choice on Linux is whichever font comes first.
        Fonts.Default = PlainFonts.FirstOrDefault(SKFontManager.Default.FontFamilies.Contains) ?? Fonts.Default;
        this.results = results;
        shown = results.Leading(MostPanels);
        columns = (int)Math.Ceiling(Math.Sqrt(shown.Length));
        panelWidth = (Width - (2 * Margin)) / columns;
        panelHeight = Math.Min(TallestPanel, (int)(PanelShape * panelWidth));
        top = Margin + (LineHeight * (results.Outcomes[0].Swept is null ? 2 : 3)) + (Margin / 2);
        height = top + (panelHeight * ((shown.Length + columns - 1) / columns)) + Margin;
    }

    public static bool HasFonts => SKFontManager.Default.FontFamilyCount > 0;

    public static byte[] Png(Results results)
    {
        var figure = new Figure(results);
        using var surface = SKSurface.Create(new SKImageInfo(Width, figure.height));
        figure.Draw(surface.Canvas);
        using SKImage image = surface.Snapshot();
        using SKData data = image.Encode(SKEncodedImageFormat.Png, 100);
        return data.ToArray();
    }

    public static byte[] Svg(Results results)
    {
        var figure = new Figure(results);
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
        Write(canvas, Caption(), Margin, 1, Colors.DimGray);
        if (results.Outcomes[0].Swept is { } swept)
        {
            DrawKey(canvas, swept.Name);
        }

        foreach ((int i, string name) in shown.Index())
        {
            using Plot panel = Panel.Of(results, name, isLowest: i + columns >= shown.Length);

            // A plot's first rendering draws everything twice, while its axes settle.
            using var nowhere = new SKNoDrawCanvas(panelWidth, panelHeight);
            panel.Render(nowhere, panelWidth, panelHeight);
            int saved = canvas.Save();
            canvas.Translate(Margin + (panelWidth * (i % columns)), top + (panelHeight * (i / columns)));
            panel.Render(canvas, panelWidth, panelHeight);
            canvas.RestoreToCount(saved);
        }
    }

    private void DrawKey(SKCanvas canvas, string name)
    {
        const int gap = 14;
        int count = results.Outcomes.Count, keys = Math.Min(count, MostKeys);
        float x = Write(canvas, name + " =", Margin, 2, Colors.Black);
        foreach (int run in Enumerable.Range(0, keys).Select(key => key * (count - 1) / Math.Max(1, keys - 1)))
        {
            x = Write(canvas, Wording.Number(results.Outcomes[run].Swept!.Value), x + gap, 2, Panel.ColorOf(run, count), isBold: true);
        }
    }

    private string Caption()
    {
        Ensemble first = results.Outcomes[0].Ensemble;
        string paths = Summary.Paths(results, first);
        string what = results.IsNoiseless || first.Paths == 1 || shown.All(name => results.CurveOf(first, name).Paths.Length > 0) ? paths
            : Panel.HasBands(results) ? $"Mean ± standard deviation of {paths}"
            : $"Mean of {paths}";
        int all = results.Columns.Shown.Length;
        return $"{what}."
            + (shown.Length < all ? $" Of {all:N0} quantities, these {shown.Length} change most; choose others with --species." : "")
            + (results.Outcomes.Any(outcome => outcome.Ensemble.Warnings.Count > 0) ? " The run gave warnings." : "");
    }
}
