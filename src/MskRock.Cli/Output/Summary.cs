using MskRock.Cli.Messages;
using MskRock.Cli.Running;

namespace MskRock.Cli.Output;

/// <summary>What a command prints: where its runs ended, and how accurate that is.</summary>
internal static class Summary
{
    private const int MostRows = 20;

    public static void Write(TextWriter writer, Results results)
    {
        if (results.Study.IsSwept)
        {
            StudyTable.Write(writer, results);
        }
        else
        {
            WriteOneRun(writer, results);
        }

        writer.WriteLine();
        Verdicts.Lines(results).ToList().ForEach(line => writer.WriteLine(Terminal.Plain(line)));
    }

    public static string[] FigureNames(Results results) => results.HasSpreads ? ["mean", "sd", "se", .. results.QuantileNames] : ["value"];

    /// <summary>The cells under <see cref="FigureNames"/>, for the end of a run.</summary>
    public static string[] Figures(Results results, Ensemble ensemble, string name)
    {
        (double mean, double spread) = results.At(ensemble, name, ^1);
        double[] figures = results.HasSpreads ? [mean, spread, spread / Math.Sqrt(ensemble.Paths), .. results.QuantilesAt(ensemble, name, ^1)] : [mean];
        return Array.ConvertAll(figures, Wording.Number);
    }

    public static void NoteOmissions(TextWriter writer, Results results, int shown)
    {
        if (shown < results.Columns.Shown.Length)
        {
            writer.WriteLine($"Of {results.Columns.Shown.Length:N0}, these change most. Choose with --species, or write all with --csv.");
        }
    }

    private static void WriteOneRun(TextWriter writer, Results results)
    {
        Ensemble ensemble = results.Outcomes[0].Ensemble;
        string[] shown = results.Leading(results.Columns.Shown, MostRows, ..);
        IEnumerable<string[]> rows = shown.Select(name => (string[])[name, results.NameOf(name), .. Figures(results, ensemble, name)]);
        Tables.Write(writer, [$"At t = {Wording.Number(results.Times[^1])}", "name", .. FigureNames(results)], rows, firstNumeric: 2);
        NoteOmissions(writer, results, shown.Length);
        EventTable.Write(writer, results);
        SensitivityTable.Write(writer, results);
    }
}
