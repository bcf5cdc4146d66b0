using MskRock.Cli.Messages;
using MskRock.Cli.Running;

namespace MskRock.Cli.Output;

/// <summary>How a run's events fired by its end.</summary>
internal static class EventTable
{
    private const int MostRows = 20;

    public static string[] NamesIn(Results results) => results.Outcomes[0].Ensemble.Data.Totals.Events.Names;

    /// <summary>An event that never fired has no first time.</summary>
    public static IEnumerable<string> Cells(params double[] figures) =>
        figures.Select(figure => double.IsNaN(figure) ? "-" : Wording.Number(figure));

    public static void Write(TextWriter writer, Results results)
    {
        string[] all = NamesIn(results);
        if (all.Length == 0)
        {
            return;
        }

        string[] figures = results.HasSpreads
            ? ["share of paths", "mean firings", "mean first time", "sd", "se", .. results.QuantileNames]
            : ["firings", "first time"];
        writer.WriteLine();
        Tables.Write(writer, ["Event", .. figures], all.Take(MostRows).Select(name => Row(results, name)), firstNumeric: 1);
        WriteNotes(writer, results, MostRows);
    }

    public static void WriteNotes(TextWriter writer, Results results, int room)
    {
        string[] all = NamesIn(results);
        if (room < all.Length)
        {
            writer.WriteLine($"These are the first of {all.Length:N0} events. Write all with --csv.");
        }

        if (results.HasSpreads && results.Outcomes.Any(outcome => !Verdicts.HasJumps(outcome.Ensemble)
            && all.Select(outcome.Ensemble.Event).Any(fired => fired.MeanCount(^1) > fired.Probability(^1))))
        {
            writer.WriteLine("Unless an event takes the state off its threshold, noise may fire it again at once. Such a count depends on the steps: do not quote it.");
        }
    }

    private static string[] Row(Results results, string name)
    {
        EventStatistics fired = results.Outcomes[0].Ensemble.Event(name);
        double[] figures = results.HasSpreads
            ? [
                fired.Probability(^1), fired.MeanCount(^1), fired.MeanFirstTime, fired.FirstTimeStandardDeviation, fired.FirstTimeStandardError,
                .. results.Probabilities.Select(fired.FirstTimeQuantile),
            ]
            : [fired.MeanCount(^1), fired.MeanFirstTime];
        return [name, .. Cells(figures)];
    }
}
