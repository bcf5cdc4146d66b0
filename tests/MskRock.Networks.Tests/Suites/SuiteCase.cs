using System.Globalization;

namespace MskRock.Networks.Tests.Suites;

/// <summary>A case of the SBML Test Suite: a model, its settings and its expected results.</summary>
internal sealed class SuiteCase
{
    private readonly Dictionary<string, string> settings;
    private readonly Dictionary<string, double[]> columns = [];

    public SuiteCase(string folder, string number)
    {
        Number = number;
        File = ModelFile.Load(Directory.GetFiles(folder, number + "-sbml-*.xml").Single());
        settings = Lines(folder, "settings.txt").Select(line => line.Split(':')).ToDictionary(pair => pair[0], pair => pair[1].Trim());
        string[][] rows = [.. Lines(folder, "results.csv").Select(line => line.Split(',', StringSplitOptions.TrimEntries))];
        Times = [.. rows.Skip(1).Select(row => Parse(row[0]))];
        for (int column = 1; column < rows[0].Length; column++)
        {
            columns[rows[0][column]] = [.. rows.Skip(1).Select(row => Parse(row[column]))];
        }
    }

    public string Number { get; }

    public ModelFile File { get; }

    public double[] Times { get; }

    public string[] Variables => List("variables");

    public double[] this[string column] => columns[column];

    public static SuiteCase[] All(string folder) =>
        [.. Directory.GetFiles(folder, "*-settings.txt").Order().Select(path => new SuiteCase(folder, Path.GetFileName(path)[..5]))];

    public double Setting(string name) => Parse(settings[name]);

    /// <summary>The name under which Evaluate gives the variable in the measure that the case asks for.</summary>
    public string Measured(string variable) => List("concentration").Contains(variable) ? $"[{variable}]" : variable;

    /// <summary>Options that save every time of the results but the first.</summary>
    public SolverOptions Options(double steps) => new() { StepSize = Times[^1] / steps, SaveAt = Times[1..^1], OnWarning = _ => { } };

    /// <summary>The first value that is outside the case's tolerances, or null. Values are asked for by name and row.</summary>
    public string? Mismatch(Func<string, int, double> evaluate)
    {
        (double absolute, double relative) = (Setting("absolute"), Setting("relative"));
        foreach (string variable in Variables)
        {
            string name = Measured(variable);
            for (int row = 0; row < Times.Length; row++)
            {
                double expected = this[variable][row];
                double actual = evaluate(name, row);
                if (!expected.Equals(actual)
                    && !(double.IsFinite(expected) && Math.Abs(actual - expected) <= absolute + (relative * Math.Abs(expected))))
                {
                    return $"Case {Number}: {name} at t = {Times[row]} is {actual}, not {expected}.";
                }
            }
        }

        return null;
    }

    private static double Parse(string text) =>
        double.Parse(text.Replace("INF", "Infinity", StringComparison.Ordinal), CultureInfo.InvariantCulture);

    private string[] List(string name) => settings[name].Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private IEnumerable<string> Lines(string folder, string ending) =>
        System.IO.File.ReadLines(Path.Combine(folder, $"{Number}-{ending}")).Where(line => !string.IsNullOrWhiteSpace(line));
}
