using MskRock.Cli.Running;
using ScottPlot;

namespace MskRock.Cli.Plots;

/// <summary>Plots the density of a quantity at the end time, or of an event's first time.</summary>
internal sealed class Histograms(Results results) : RunsInColour(results)
{
    private const int MostEvents = 4, MostFilled = 5;
    private const double Margin = 0.03, Headroom = 1.05, Rounding = 1e-6;

    // An id has no spaces, so these titles are no quantity's name.
    private readonly Dictionary<string, string> events = results.Outcomes[0].Ensemble.Data.Totals.Events.Names
        .Where(name => results.Outcomes.Any(outcome => outcome.Ensemble.Event(name).Probability(^1) > 0))
        .Take(MostEvents).ToDictionary(name => $"first time of {name}");

    public override IEnumerable<string> MorePanels => events.Keys;

    public override string Caption => $"Histograms at {Results.End}, of {Results.PathCount}.";

    public override void Draw(Panel panel, string name)
    {
        bool isEvent = events.TryGetValue(name, out string? id);
        (double least, double greatest, double tallest) = (double.PositiveInfinity, double.NegativeInfinity, 0);
        foreach ((int run, Ensemble ensemble) in Results.Outcomes)
        {
            Distribution? values = isEvent ? null : Results.DistributionOf(ensemble, name, ^1);
            (double[] places, double[] heights) = Outline(values?.Histogram() ?? ensemble.Event(id!).FirstTimeHistogram());

            // The bar of a whole number is centred on it.
            places = values is { IsWhole: true } ? Array.ConvertAll(places, place => place - 0.5) : places;
            if (places.Length == 0)
            {
                continue;
            }

            if (Results.Outcomes.Count <= MostFilled)
            {
                panel.AddBand(places, new double[places.Length], heights, ColorOf(run));
            }

            panel.AddLine(places, heights, ColorOf(run), width: 1.5f);
            (least, greatest, tallest) = (Math.Min(least, places[0]), Math.Max(greatest, places[^1]), Math.Max(tallest, heights.Max()));
        }

        (double left, double right) = Panel.Limits(least, greatest, Margin);
        panel.SetUp(0, tallest > 0 ? Headroom * tallest : 1, Ticks.Linear(tallest), "density");
        panel.SetAcross(left, right, Ticks.Linear(right - left), "");
        Panel.Name(panel.Plot.Axes.Bottom.Label, Panel.Label("", isEvent ? Results.TimeUnit : Results.Units.GetValueOrDefault(name)));
    }

    /// <summary>The corners of the bins of the usual width. A tail's wide bin would crowd them out, and is too low to see.</summary>
    public static (double[] Places, double[] Heights) Outline(PathHistogram histogram)
    {
        double Width(int k) => histogram.Edges[k + 1] - histogram.Edges[k];
        (int count, double paths) = (histogram.Counts.Count, histogram.Counts.Sum());
        int[] bins = [.. Enumerable.Range(0, count).Where(k => Math.Abs((Width(k) / Width(count / 2)) - 1) < Rounding)];
        return bins is [] ? ([], []) : (
            [histogram.Edges[bins[0]], .. bins.SelectMany(k => new[] { histogram.Edges[k], histogram.Edges[k + 1] }), histogram.Edges[bins[^1] + 1]],
            [0, .. bins.SelectMany(k => Enumerable.Repeat(histogram.Counts[k] / (paths * Width(k)), 2)), 0]);
    }
}
