using System.Globalization;

namespace MskRock;

public sealed partial class Ensemble
{
    /// <summary>
    /// Writes a row for each saved time, with the columns <c>mean(name)</c>, <c>sd(name)</c> and <c>se(name)</c> for each component
    /// and then each observable. Each event adds <c>probability(name)</c>, <c>count(name)</c>, <c>mean_first(name)</c> and
    /// <c>sd_first(name)</c>, for its firings up to that time. Numbers read back exactly, and use a decimal point in every culture.
    /// </summary>
    /// <param name="writer">Receives the text. It is left open.</param>
    /// <param name="componentNames">A name for each component, and optionally then for each observable. The default is x0, x1, ….</param>
    /// <exception cref="SolverException">No path finished.</exception>
    public void WriteCsv(TextWriter writer, IReadOnlyList<string>? componentNames = null)
    {
        ArgumentNullException.ThrowIfNull(writer);
        string[] names = ColumnNames(componentNames, Mean(0).Length, Observables.Mean(0).Length);
        writer.Write("time");
        foreach (string name in names)
        {
            // No cell starts with a name, so a spreadsheet takes none for a formula, a number or a date.
            writer.Write($",{Cell($"mean({name})")},{Cell($"sd({name})")},{Cell($"se({name})")}");
        }

        foreach (string name in totals.Events.Names)
        {
            writer.Write($",{Cell($"probability({name})")},{Cell($"count({name})")},{Cell($"mean_first({name})")},{Cell($"sd_first({name})")}");
        }

        EventStatistics[] events = Array.ConvertAll(totals.Events.Names, Event);
        for (int time = 0; time < Times.Count; time++)
        {
            writer.Write('\n');
            writer.Write(Times[time].ToString(CultureInfo.InvariantCulture));
            WriteCells(writer, state, time);
            WriteCells(writer, Observables, time);
            foreach (EventStatistics each in events)
            {
                (double mean, double deviation) = each.FirstTimeBy(time);
                writer.Write(Require.Text($",{each.Probability(time)},{each.MeanCount(time)},{mean},{deviation}"));
            }
        }

        writer.Write('\n');
    }

    private static void WriteCells(TextWriter writer, Moments moments, int time)
    {
        ReadOnlySpan<double> means = moments.Mean(time), deviations = moments.StandardDeviation(time), errors = moments.StandardError(time);
        for (int i = 0; i < means.Length; i++)
        {
            writer.Write(Require.Text($",{means[i]},{deviations[i]},{errors[i]}"));
        }
    }

    private static string[] ColumnNames(IReadOnlyList<string>? componentNames, int components, int observables)
    {
        if (componentNames is { Count: int count } && count != components && count != components + observables)
        {
            throw new ArgumentException(
                Require.Text($"There are {count} names, but the state has {components} components. Pass a name for each."),
                nameof(componentNames));
        }

        if (componentNames?.Any(name => name is null) == true)
        {
            throw new ArgumentException("One of the names is null. Pass a name for each component.", nameof(componentNames));
        }

        return [.. Enumerable.Range(0, components + observables).Select(i => i < componentNames?.Count
            ? componentNames[i]
            : Require.Text($"{(i < components ? "x" : "observable")}{(i < components ? i : i - components)}"))];
    }

    // Spreadsheets in some cultures split at semicolons, tabs or line ends even inside quotes, which would let a name start a cell.
    internal static string Cell(string text)
    {
        string flat = string.Concat(text.Select(letter => letter == ';' || char.IsControl(letter) ? ' ' : letter));
        return flat.AsSpan().ContainsAny(',', '"') ? $"\"{flat.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : flat;
    }
}
