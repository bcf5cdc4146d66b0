using MskRock.Cli.Compiling;

namespace MskRock.Cli.Running;

/// <summary>One ensemble, with its value of the swept parameter if there is one.</summary>
internal sealed record Outcome(Setting? Swept, Ensemble Ensemble);

/// <summary>One quantity of one ensemble, at each saved time.</summary>
/// <param name="Means">The means.</param>
/// <param name="Spreads">The standard deviations.</param>
/// <param name="Paths">Each path, if they were kept.</param>
internal sealed record Curve(double[] Means, double[] Spreads, double[][] Paths);

/// <summary>All that a command has to show.</summary>
internal sealed record Results(string Title, Columns Columns, IReadOnlyList<Outcome> Outcomes)
{
    /// <summary>As many paths as a plot can show one by one.</summary>
    public const int FewPaths = 8;

    // A spread below this share of a quantity's largest mean shows in no plot.
    private const double NegligibleSpread = 1e-4;

    private readonly Dictionary<string, int> indices = Columns.All.Index().ToDictionary(each => each.Item, each => each.Index);

    /// <summary>Whether all paths are known to be the same.</summary>
    public bool IsNoiseless { get; init; }

    /// <summary>What the model's file calls its ids. An ensemble's file does not hold them.</summary>
    public Dictionary<string, string> Names { get; init; } = [];

    /// <summary>Whether there are spreads to show.</summary>
    public bool HasSpreads => !IsNoiseless && Outcomes.Any(outcome => outcome.Ensemble.Paths > 1);

    /// <summary>Whether many paths were solved where one would have done, as when a file's amounts are in moles.</summary>
    public bool HasNegligibleNoise => HasSpreads && Outcomes.All(outcome => Columns.All.Select(name => CurveOf(outcome.Ensemble, name))
        .All(curve => curve.Spreads.Max() <= NegligibleSpread * curve.Means.Max(Math.Abs)));

    public IReadOnlyList<double> Times => Outcomes[0].Ensemble.Times;

    /// <summary>A quantity's place among the components and then the observables.</summary>
    public int IndexOf(string name) => indices[name];

    /// <summary>The file's name for an id or a concentration, or nothing.</summary>
    public string NameOf(string id) => Names.GetValueOrDefault(id.Trim('[', ']'), "");

    public Curve CurveOf(Ensemble ensemble, string name)
    {
        int i = IndexOf(name), observable = i - Columns.Components.Length;
        double[] OverTime(Func<int, double> value) => [.. Enumerable.Range(0, Times.Count).Select(value)];
        if (observable >= 0)
        {
            Moments moments = ensemble.Observables;
            return new(OverTime(k => moments.Mean(k)[observable]), OverTime(k => moments.StandardDeviation(k)[observable]), []);
        }

        IEnumerable<long> paths = ensemble.Data.Totals.Kept is { Count: <= FewPaths } kept ? kept.Keys.Order() : [];
        return new(
            OverTime(k => ensemble.Mean(k)[i]),
            OverTime(k => ensemble.StandardDeviation(k)[i]),
            [.. paths.Select(path => OverTime(k => ensemble.PathState(path, k)[i]))]);
    }

    /// <summary>The quantities to show where there is room for only so many: those that change most, in their own order.</summary>
    public string[] Leading(int room)
    {
        string[] shown = Columns.Shown;
        return shown.Length <= room ? shown : [.. shown.Intersect(shown.OrderByDescending(Change).Take(room))];
    }

    /// <summary>How far the mean travels, in time and across a sweep, against its size and its noise.</summary>
    private double Change(string name)
    {
        Curve[] curves = [.. Outcomes.Select(outcome => CurveOf(outcome.Ensemble, name))];
        double[] means = [.. curves.SelectMany(curve => curve.Means).Where(double.IsFinite)];
        double noise = curves.SelectMany(curve => curve.Spreads).Where(double.IsFinite).DefaultIfEmpty().Max();
        double size = means.Select(Math.Abs).DefaultIfEmpty().Max() + noise;

        // A jump in the first interval is a fast species finding its balance, after which it may never move again.
        double[] later = [.. curves.SelectMany(curve => curve.Means.Skip(1)).Where(double.IsFinite).DefaultIfEmpty()];
        return size > 0 ? (later.Max() - later.Min()) / size : -1;
    }
}
