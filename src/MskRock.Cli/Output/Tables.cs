using MskRock.Cli.Messages;
using Spectre.Console;

namespace MskRock.Cli.Output;

/// <summary>Prints tables whose cells are plain text, never markup. A column with nothing in it is left out.</summary>
internal static class Tables
{
    // Wide enough that a file or a pipe gets each row on one line.
    private const int UnwrappedWidth = 4000;

    /// <summary>Has another core take the table code through the JIT, which is a tenth of a short run.</summary>
    public static void WarmUp() => Task.Run(() => Write(TextWriter.Null, ["a", "b"], [["1", "2"]], firstNumeric: 1));

    /// <param name="writer">Receives the table.</param>
    /// <param name="headings">One for each column.</param>
    /// <param name="rows">The cells.</param>
    /// <param name="firstNumeric">This column and those after it are aligned to the right.</param>
    public static void Write(TextWriter writer, string[] headings, IEnumerable<string[]> rows, int firstNumeric = int.MaxValue)
    {
        Table table = new Table().Border(TableBorder.None);
        string[][] cells = [.. rows];
        int[] used = [.. Enumerable.Range(0, headings.Length).Where(i => i == 0 || cells.Any(row => row[i].Length > 0))];
        foreach (int i in used)
        {
            table.AddColumn(new TableColumn(new Text(Terminal.Plain(headings[i]), new Style(decoration: Decoration.Bold)))
            {
                Alignment = i < firstNumeric ? Justify.Left : Justify.Right,
                Padding = new Padding(0, 0, 3, 0),
            });
        }

        foreach (string[] row in cells)
        {
            table.AddRow(used.Select(i => new Text(Terminal.Plain(row[i]))));
        }

        var output = new AnsiConsoleOutput(writer);
        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = output,
            Ansi = output.IsTerminal ? AnsiSupport.Detect : AnsiSupport.No,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        if (!output.IsTerminal || console.Profile.Width <= 0)
        {
            console.Profile.Width = UnwrappedWidth;
        }

        console.Write(table);
    }
}
