using System.Globalization;
using System.Text;
using MskRock.Cli.Compiling;
using MskRock.Cli.Messages;
using MskRock.Cli.Running;

namespace MskRock.Cli.Output;

/// <summary>The table of <see cref="Ensemble.WriteCsv"/>, cut to the chosen quantities. A sweep's tables follow each other.</summary>
internal static class Csv
{
    private const int CellsOfAQuantity = 3, BufferSize = 1 << 16;

    public static void Write(Stream stream, Results results, bool withStepErrors)
    {
        using var table = new StreamWriter(stream, new UTF8Encoding(false), BufferSize, leaveOpen: true) { NewLine = "\n" };
        foreach ((int run, Ensemble? ensemble) in results.Runs.Index())
        {
            Setting[] swept = results.Study.SettingsOf(run);
            string values = string.Concat(swept.Select(setting => setting.Value.ToString(CultureInfo.InvariantCulture) + ","));
            using var rows = new RowReceiver((row, line) =>
            {
                Ensemble source = ensemble ?? results.Outcomes[0].Ensemble;
                line = Cut(line, results) + (withStepErrors ? StepErrors(row, source, results) : "") + Quantiles(row, source, results)
                    + SensitivityTable.Cells(row, results);
                if (row > 0)
                {
                    table.WriteLine(values + (ensemble is null ? Blanked(line) : line));
                }
                else if (run == 0)
                {
                    // As in the other headings, the id does not start the cell, so a spreadsheet cannot take it for a date.
                    table.WriteLine(Terminal.Plain(string.Concat(swept.Select(setting => $"value({setting.Name}),")) + line));
                }
            });
            (ensemble ?? results.Outcomes[0].Ensemble).WriteCsv(rows, results.Columns.All);
        }
    }

    /// <summary>The last cells of a row, so that all other columns keep their places.</summary>
    private static string StepErrors(int row, Ensemble ensemble, Results results) => string.Concat(results.Columns.Shown.Select(name => "," + (
        row == 0 ? Ensemble.Cell($"step_error({name})")
        : results.IndexOf(name) - results.Columns.Components.Length is >= 0 and int observable
            ? ensemble.Observables.StepError(row - 1)[observable].ToString(CultureInfo.InvariantCulture)
            : ensemble.StepError(row - 1)[results.IndexOf(name)].ToString(CultureInfo.InvariantCulture))));

    /// <summary>Those of the events' first times are known only at the end.</summary>
    private static string Quantiles(int row, Ensemble ensemble, Results results)
    {
        (string[] shown, string[] events) = results.Probabilities is [] ? ([], []) : (results.Columns.Shown, EventTable.NamesIn(results));
        IEnumerable<string> cells = row == 0
            ? shown.Select(name => $"({name})").Concat(events.Select(name => $"_first({name})"))
                .SelectMany(subject => results.QuantileNames.Select(quantile => Ensemble.Cell(quantile + subject)))
            : shown.SelectMany(name => results.QuantilesAt(ensemble, name, row - 1))
                .Concat(events.SelectMany(name => results.Probabilities.Select(p => row == results.Times.Count ? ensemble.Event(name).FirstTimeQuantile(p) : double.NaN)))
                .Select(TidyWriter.Number);
        return string.Concat(cells.Select(cell => "," + cell));
    }

    /// <summary>A run without a result keeps its rows, so that a grid stays whole. Only their times are known.</summary>
    private static string Blanked(string line) => string.Join(',', line.Split(',').Select((cell, k) => k == 0 ? cell : "NaN"));

    /// <summary>Keeps the time, the chosen quantities, and whatever follows the last quantity.</summary>
    private static string Cut(string line, Results results)
    {
        if (results.Columns.Chosen.Length == 0)
        {
            return line;
        }

        string[] cells = Commas.SplitRow(line);
        int Start(int quantity) => 1 + (CellsOfAQuantity * quantity);
        IEnumerable<string> chosen = results.Columns.Chosen.Select(results.IndexOf).SelectMany(i => cells[Start(i)..Start(i + 1)]);
        return string.Join(',', [cells[0], .. chosen, .. cells[Start(results.Columns.All.Length)..]]);
    }

    /// <summary>Hands on each line with its number, so that a large table is never in memory.</summary>
    private sealed class RowReceiver(Action<int, string> receive) : TextWriter(CultureInfo.InvariantCulture)
    {
        private readonly StringBuilder line = new();
        private int row;

        public override Encoding Encoding => Encoding.Unicode;

        public override void Write(char value)
        {
            if (value == '\n')
            {
                receive(row++, line.ToString());
                line.Clear();
            }
            else
            {
                line.Append(value);
            }
        }
    }
}
