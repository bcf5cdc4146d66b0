using System.Globalization;
using System.Text;
using MskRock.Cli.Running;

namespace MskRock.Cli.Output;

/// <summary>The table of <see cref="Ensemble.WriteCsv"/>, cut to the chosen quantities. A sweep's tables follow each other.</summary>
internal static class Csv
{
    private const int CellsOfAQuantity = 3;

    public static string Of(Results results)
    {
        var table = new StringBuilder();
        foreach ((int run, Outcome outcome) in results.Outcomes.Index())
        {
            using var whole = new StringWriter(CultureInfo.InvariantCulture);
            outcome.Ensemble.WriteCsv(whole, results.Columns.All);
            foreach ((int row, string line) in whole.ToString().TrimEnd('\n').Split('\n').Index().Skip(run == 0 ? 0 : 1))
            {
                // As in the other headings, the id does not start the cell, so a spreadsheet cannot take it for a date.
                if (outcome.Swept is { } swept)
                {
                    table.Append(row == 0 ? $"value({swept.Name})" : swept.Value.ToString(CultureInfo.InvariantCulture)).Append(',');
                }

                table.Append(results.Columns.Chosen.Length == 0 ? line : Cut(line, results)).Append('\n');
            }
        }

        return table.ToString();
    }

    /// <summary>Keeps the time, the chosen quantities, and whatever follows the last quantity. Ids hold no commas.</summary>
    private static string Cut(string line, Results results)
    {
        string[] cells = line.Split(',');
        int Start(int quantity) => 1 + (CellsOfAQuantity * quantity);
        IEnumerable<string> chosen = results.Columns.Chosen.Select(results.IndexOf).SelectMany(i => cells[Start(i)..Start(i + 1)]);
        return string.Join(',', [cells[0], .. chosen, .. cells[Start(results.Columns.All.Length)..]]);
    }
}
