using ScottPlot;
using static MskRock.Samples.HeatShock.HeatShockNetwork;

namespace MskRock.Samples.HeatShock;

/// <summary>Draws some species' means and spreads over time, with the reference at the end.</summary>
internal static class SpeciesPlot
{
    public static void Save(Ensemble ensemble, FileInfo file)
    {
        int[] shown = [S8, S13, S19, S22];
        IReadOnlyList<Reference> references = Reference.Load();
        var figure = new Multiplot { Layout = new ScottPlot.MultiplotLayouts.Grid(2, 2) };
        figure.AddPlots(shown.Length);
        foreach ((int panel, int species) in shown.Index())
        {
            Draw(figure.GetPlot(panel), ensemble, species, references[species]);
        }

        figure.GetPlot(shown.Length - 1).ShowLegend(Alignment.UpperRight);
        file.Directory?.Create();
        File.WriteAllBytes(file.FullName, figure.Render(1000, 620).GetImageBytes(ImageFormat.Png));
    }

    private static void Draw(Plot plot, Ensemble ensemble, int species, Reference reference)
    {
        double[] times = [.. ensemble.Times];
        double[] means = [.. times.Select((_, k) => ensemble.Mean(k)[species])], spreads = [.. times.Select((_, k) => ensemble.StandardDeviation(k)[species])];
        var band = plot.Add.FillY(times, [.. means.Zip(spreads, (mean, spread) => mean - spread)], [.. means.Zip(spreads, (mean, spread) => mean + spread)]);
        (band.FillColor, band.LineWidth) = (Colors.C0.WithAlpha(0.25), 0);
        var line = plot.Add.ScatterLine(times, means, Colors.C0);
        (line.LineWidth, line.LegendText) = (2, "mean ± standard deviation");
        plot.Add.ErrorBar([times[^1]], [reference.Mean], new[] { reference.StandardDeviation }).Color = Colors.C3;
        plot.Add.Marker(times[^1], reference.Mean, color: Colors.C3).LegendText = "reference";
        plot.HideLegend();
        plot.Title(reference.Name);
        plot.XLabel("t");
        plot.YLabel("molecules");
    }
}
