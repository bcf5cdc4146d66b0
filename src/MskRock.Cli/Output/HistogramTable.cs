using MskRock.Cli.Messages;
using MskRock.Cli.Running;

namespace MskRock.Cli.Output;

/// <summary>A row for each bin of each quantity at each saved time, and then for each bin of each event's first time.</summary>
internal static class HistogramTable
{
    public static void Write(Stream stream, Results results)
    {
        using var table = new TidyWriter(stream, results.Study, ["quantity", "time", "lower", "upper", "count"]);
        foreach ((int run, Ensemble ensemble) in results.Outcomes)
        {
            void Rows(string name, double t, PathHistogram histogram)
            {
                for (int k = 0; k < histogram.Counts.Count; k++)
                {
                    table.Row(run, name, t, histogram.Edges[k], histogram.Edges[k + 1], histogram.Counts[k]);
                }
            }

            foreach (string name in results.Columns.Shown)
            {
                for (int time = 0; time < results.Times.Count; time++)
                {
                    Rows(TidyWriter.Name(name), results.Times[time], results.DistributionOf(ensemble, name, time).Histogram());
                }
            }

            foreach (string name in EventTable.NamesIn(results))
            {
                Rows(Ensemble.Cell(Terminal.Plain($"first({name})")), results.Times[^1], ensemble.Event(name).FirstTimeHistogram());
            }
        }
    }
}
