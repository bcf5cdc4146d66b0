using MskRock.Cli.Messages;
using MskRock.Cli.Running;

namespace MskRock.Cli.Output;

/// <summary>The short table of a run: where it ended, and how accurate that is.</summary>
internal static class Summary
{
    private const int MostRows = 20;

    public static void Write(TextWriter writer, Results results)
    {
        string[] shown = results.Leading(Math.Max(1, MostRows / results.Outcomes.Count));
        string[] swept = results.Outcomes[0].Swept is { } first ? [first.Name] : [];
        IEnumerable<string[]> rows = shown.SelectMany(name => results.Outcomes.Select(outcome => Row(results, outcome, name)));
        string[] figures = results.HasSpreads ? ["mean", "sd", "se"] : ["value"];
        Tables.Write(writer, [$"At t = {Wording.Number(results.Times[^1])}", "name", .. swept, .. figures], rows, firstNumeric: 2);
        if (shown.Length < results.Columns.Shown.Length)
        {
            writer.WriteLine($"Of {results.Columns.Shown.Length:N0}, these change most. Choose with --species, or write all with --csv.");
        }

        EventTable.Write(writer, results);
        foreach (Outcome outcome in results.Outcomes)
        {
            Ensemble ensemble = outcome.Ensemble;
            string accuracy = ensemble.Accuracy?.ToString()
                ?? "The error of a fixed step is not measured. Leave --step out to have it verified.";
            writer.WriteLine();
            writer.Write(outcome.Swept is null ? "" : $"{outcome.Swept}: ");
            writer.WriteLine($"{Paths(results, ensemble)}, by {ensemble.Statistics.Method}.");
            writer.WriteLine(results.Columns.Translate(accuracy));
        }
    }

    public static string Paths(Results results, Ensemble ensemble) => results.IsNoiseless
        ? "No noise"
        : $"{ensemble.Paths:N0} path{(ensemble.Paths == 1 ? "" : "s")}"
            + (ensemble.FailedPaths > 0 ? $" ({ensemble.FailedPaths:N0} more failed)" : "");

    private static string[] Row(Results results, Outcome outcome, string name)
    {
        Curve curve = results.CurveOf(outcome.Ensemble, name);
        double[] swept = outcome.Swept is { } setting ? [setting.Value] : [];
        double[] spreads = results.HasSpreads ? [curve.Spreads[^1], curve.Spreads[^1] / Math.Sqrt(outcome.Ensemble.Paths)] : [];
        double[] numbers = [.. swept, curve.Means[^1], .. spreads];
        return [name, results.NameOf(name), .. numbers.Select(Wording.Number)];
    }
}
