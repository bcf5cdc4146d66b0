using MskRock.Cli.Messages;
using MskRock.Cli.Running;

namespace MskRock.Cli.Output;

/// <summary>How a run's events fired by its end.</summary>
internal static class EventTable
{
    private const int MostRows = 20;

    public static void Write(TextWriter writer, Results results)
    {
        string[] all = results.Outcomes[0].Ensemble.Data.Totals.Events.Names;
        if (all.Length == 0)
        {
            return;
        }

        string[] shown = [.. all.Take(Math.Max(1, MostRows / results.Outcomes.Count))];
        string[] swept = results.Outcomes[0].Swept is { } first ? [first.Name] : [];
        string[] figures = results.HasSpreads ? ["share of paths", "mean firings", "mean first time", "sd"] : ["firings", "first time"];
        IEnumerable<string[]> rows = shown.SelectMany(name => results.Outcomes.Select(outcome => Row(results, outcome, name)));
        writer.WriteLine();
        Tables.Write(writer, ["Event", .. swept, .. figures], rows, firstNumeric: 1);
        if (shown.Length < all.Length)
        {
            writer.WriteLine($"These are the first of {all.Length:N0} events. Write all with --csv.");
        }
    }

    private static string[] Row(Results results, Outcome outcome, string name)
    {
        EventStatistics fired = outcome.Ensemble.Event(name);
        double[] swept = outcome.Swept is { } setting ? [setting.Value] : [];
        double[] figures = results.HasSpreads
            ? [fired.Probability(^1), fired.MeanCount(^1), fired.MeanFirstTime, fired.FirstTimeStandardDeviation]
            : [fired.MeanCount(^1), fired.MeanFirstTime];
        return [name, .. swept.Concat(figures).Select(figure => double.IsNaN(figure) ? "-" : Wording.Number(figure))];
    }
}
