using System.CommandLine;
using MskRock.Cli.Compiling;
using MskRock.Cli.Messages;
using MskRock.Cli.Running;

namespace MskRock.Cli.Commands;

/// <summary>The options that change a model's values.</summary>
internal sealed class SettingFlags
{
    private const int MostRuns = 1_000_000;
    private const string Ranges = "lin:FROM:TO:COUNT for even steps, or log:FROM:TO:COUNT for even ratios";

    public Option<string[]> Set { get; } =
        Flag.Repeated("--set", "id=value", "Set a parameter, compartment, starting amount S or concentration [S]. May be repeated.");

    public Option<string[]> Sweep { get; } = Flag.Repeated(
        "--sweep", "id=values", "Run once for each value: k=1,2,5 or k=lin:0:10:11 or k=log:0.1:100:7. Repeat it for a grid.");

    public (Setting[] Settings, Study Study) Read(ParseResult parsed)
    {
        Setting[] settings = Array.ConvertAll(parsed.GetValue(Set) ?? [], SettingOf);
        Sweep[] sweeps = Array.ConvertAll(parsed.GetValue(Sweep) ?? [], SweepOf);
        if (settings.Concat(sweeps.Select(sweep => sweep.First)).CountBy(each => each.Id).FirstOrDefault(id => id.Value > 1).Key is { } twice)
        {
            throw new UsageException($"'{twice}' is set twice. Leave one out.");
        }

        double runs = sweeps.Aggregate(1.0, (product, sweep) => product * sweep.Values.Length);
        return runs <= MostRuns
            ? (settings, new Study(sweeps))
            : throw new UsageException($"The sweeps make {runs:N0} runs, and the most is {MostRuns:N0}. Sweep fewer values.");
    }

    private static (string Name, string Value) Assignment(string text, string flag, string example) =>
        text.Split('=', StringSplitOptions.TrimEntries) is [{ Length: > 0 } name, string value]
            ? (name, value)
            : throw new UsageException($"{flag} is given '{text}'. Write it as {flag} {example}.");

    private static double Value(string text, string flag) =>
        Flag.Number(text, flag, "a number with a decimal point, such as 0.5 or 1e-3", _ => true);

    private static Setting SettingOf(string text)
    {
        (string name, string value) = Assignment(text, "--set", "k=0.5, once for each id");
        return new(name, Value(value, $"--set {name}"));
    }

    private static Sweep SweepOf(string text)
    {
        (string name, string values) = Assignment(text, "--sweep", "k=0.1,1,10, once for each id");
        string flag = $"--sweep {name}";
        if (!values.Contains(':') && !values.Contains("..", StringComparison.Ordinal))
        {
            return new(name, Array.ConvertAll(values.Split(','), value => Value(value, flag)), Spacing.Listed);
        }

        // Programs disagree on what a bare 1:2:10 means, so a range must say what it is.
        if (values.Split(':', StringSplitOptions.TrimEntries) is not [("lin" or "log") and string kind, string first, string last, string length])
        {
            throw new UsageException($"{flag} is given '{values}'. Write a range as {Ranges}, such as {name}=lin:0:10:11.");
        }

        (double from, double to) = (Value(first, flag), Value(last, flag));
        int count = (int)Flag.Count(length, $"The COUNT of {flag}", least: 2, MostRuns);
        return from == to ? throw new UsageException($"{flag} starts and ends at {first}. Give two different ends, or use --set.")
            : kind == "lin" ? new(name, Spread(from, to, count, k => Between(from, to, k, count)), Spacing.Linear)
            : from > 0 && to > 0
                ? new(name, Spread(from, to, count, k => Math.Pow(10, Between(Math.Log10(from), Math.Log10(to), k, count))), Spacing.Logarithmic)
            : throw new UsageException($"{flag} is given '{values}'. A logarithmic range needs ends above 0. Raise them, or use lin.");
    }

    // Where the ends cancel, what is left is their rounding.
    private static double Between(double from, double to, int k, int count)
    {
        (double left, double right) = (from / (count - 1) * (count - 1 - k), to / (count - 1) * k);
        return Math.Abs(left + right) <= 1e-15 * Math.Abs(left) ? 0 : left + right;
    }

    // Inner values are rounded to 13 digits, so that a step of a range is 0.3, as if typed, and not 0.30000000000000004.
    private static double[] Spread(double from, double to, int count, Func<int, double> value) =>
    [
        from,
        .. Enumerable.Range(1, count - 2).Select(k => Wording.Rounded(value(k), digits: 13)),
        to,
    ];
}
