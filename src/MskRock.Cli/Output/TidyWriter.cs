using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using MskRock.Cli.Compiling;
using MskRock.Cli.Messages;
using MskRock.Cli.Running;

namespace MskRock.Cli.Output;

/// <summary>Writes a CSV file with one observation in each row. Each sweep of the study has a column in front.</summary>
internal sealed partial class TidyWriter : IDisposable
{
    private const int BufferSize = 1 << 16, LongestNumber = 32;
    private readonly StreamWriter text;
    private readonly Study study;
    private (int Run, string Cells) swept = (-1, "");

    public TidyWriter(Stream stream, Study study, IEnumerable<string> headings)
    {
        (text, this.study) = (new(stream, new UTF8Encoding(false), BufferSize, leaveOpen: true), study);
        text.Write(string.Join(',', study.Sweeps.Select(sweep => Wrapped(sweep.Name)).Concat(headings)) + "\n");
    }

    /// <summary>The cell for a name. One that a spreadsheet would take for a formula, a date or a number, or that is a heading of ours, is wrapped.</summary>
    public static string Name(string name) => Misread().IsMatch(name) ? Wrapped(name) : Ensemble.Cell(Terminal.Plain(name));

    public static string Number(double value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>Writes a row of one run: some cells as they are, and then numbers.</summary>
    public void Row(int run, string cells, params ReadOnlySpan<double> numbers)
    {
        if (swept.Run != run)
        {
            swept = (run, string.Concat(study.SettingsOf(run).Select((Setting setting) => Number(setting.Value) + ",")));
        }

        text.Write(swept.Cells);
        text.Write(cells);
        Span<char> digits = stackalloc char[LongestNumber];
        foreach (double number in numbers)
        {
            _ = number.TryFormat(digits, out int length, provider: CultureInfo.InvariantCulture);
            text.Write(',');
            text.Write(digits[..length]);
        }

        text.Write('\n');
    }

    public void Dispose() => text.Dispose();

    private static string Wrapped(string name) => Ensemble.Cell(Terminal.Plain($"value({name})"));

    [GeneratedRegex(
        @"^([^\p{L}_\[]|(path|time|true|false|na|nan|null|none|inf|infinity)$|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\p{L}*[-/ ]?\d+$)",
        RegexOptions.IgnoreCase)]
    private static partial Regex Misread();
}
