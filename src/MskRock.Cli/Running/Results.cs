using MskRock.Cli.Messages;

namespace MskRock.Cli.Running;

/// <summary>One ensemble, with its number in the study.</summary>
internal sealed record Outcome(int Run, Ensemble Ensemble);

/// <summary>One quantity at some points, such as the saved times.</summary>
/// <param name="Line">Its mean, or the middle one of its quantiles.</param>
/// <param name="Bands">One standard deviation to each side, or the quantiles in pairs from the outside in.</param>
internal sealed record Curve(double[] Line, (double[] Low, double[] High)[] Bands);

/// <summary>All that a command has to show.</summary>
/// <param name="Title">The name of the input.</param>
/// <param name="Columns">The quantities.</param>
/// <param name="Study">What was swept.</param>
/// <param name="Runs">Each run of the study, or null where it has no result. At least one has.</param>
internal sealed record Results(string Title, Columns Columns, Study Study, IReadOnlyList<Ensemble?> Runs)
{
    /// <summary>As many paths as a plot can show one by one.</summary>
    public const int FewPaths = 8;

    // A spread below this share of a quantity's largest mean shows in no plot, and a change below that share is rounding.
    private const double NegligibleSpread = 1e-4, Rounding = 1e-9;

    private readonly Dictionary<string, int> indices = Columns.All.Index().ToDictionary(each => each.Item, each => each.Index);

    /// <summary>The runs that have a result.</summary>
    public IReadOnlyList<Outcome> Outcomes { get; } =
        [.. Runs.Index().Where(each => each.Item is not null).Select(each => new Outcome(each.Index, each.Item!))];

    /// <summary>Why some runs have no result; null if all have one.</summary>
    public string? Failure { get; init; }

    /// <summary>Whether all paths are known to be the same.</summary>
    public bool IsNoiseless { get; init; }

    /// <summary>Whether the user named the quantities to show.</summary>
    public bool ShowsNamedQuantities { get; init; }

    /// <summary>What the model's file calls its ids. An ensemble's file does not hold them.</summary>
    public Dictionary<string, string> Names { get; init; } = [];

    /// <summary>The unit of each id and concentration that the model gives one.</summary>
    public Dictionary<string, string> Units { get; init; } = [];

    public string? TimeUnit { get; init; }

    /// <summary>The probabilities of the quantiles to show, in order.</summary>
    public double[] Probabilities { get; init; } = [];

    /// <summary>How many paths a plot adds to the statistics of each run.</summary>
    public int SamplePaths { get; init; }

    /// <summary>Null if the model is not at hand.</summary>
    public Replay? Replay { get; init; }

    /// <summary>Null unless they were asked for.</summary>
    public SensitivityStudy? Sensitivities { get; init; }

    /// <summary>Such as "q0.05".</summary>
    public IEnumerable<string> QuantileNames => Probabilities.Select(probability => FormattableString.Invariant($"q{probability}"));

    /// <summary>What a <see cref="Curve"/> shows, in words.</summary>
    public string CurveName(bool withBands)
    {
        int pairs = Probabilities.Length / 2;
        string line = Probabilities.Length % 2 == 0 ? "Mean" : Probabilities[pairs] == 0.5 ? "Median" : $"Quantile {Wording.Number(Probabilities[pairs])}";
        IEnumerable<string> bands = Enumerable.Range(0, pairs).Select(k => $"{Wording.Number(Probabilities[k])} to {Wording.Number(Probabilities[^(k + 1)])}");
        return !withBands || Probabilities.Length == 1 ? line : pairs == 0 ? "Mean ± standard deviation" : $"{line} and quantiles {string.Join(", ", bands)}";
    }

    /// <summary>Whether there are spreads to show.</summary>
    public bool HasSpreads => !IsNoiseless && Outcomes.Any(outcome => outcome.Ensemble.Paths > 1);

    /// <summary>Whether many paths were solved where one would have done, as when a file's amounts are in moles.</summary>
    public bool HasNegligibleNoise => HasSpreads && Outcomes.All(outcome => Columns.All
        .Select(name => Times.Select((_, time) => At(outcome.Ensemble, name, time)).ToArray())
        .All(figures => figures.Max(each => each.Spread) <= NegligibleSpread * figures.Max(each => Math.Abs(each.Mean))));

    public IReadOnlyList<double> Times => Outcomes[0].Ensemble.Times;

    /// <summary>Such as "t = 10 s".</summary>
    public string End => $"t = {Wording.Number(Times[^1])} {TimeUnit}".TrimEnd();

    /// <summary>Such as "1,000 paths".</summary>
    public string PathCount => Outcomes[0].Ensemble switch
    {
        _ when IsNoiseless => "No noise",
        var first when Study.IsSwept => $"{Wording.Counted(first.Paths + first.FailedPaths, "path")} each",
        var only => Wording.Counted(only.Paths, "path") + (only.FailedPaths > 0 ? $" ({only.FailedPaths:N0} more failed)" : ""),
    };

    /// <summary>A quantity's place among the components and then the observables.</summary>
    public int IndexOf(string name) => indices[name];

    /// <summary>The file's name for an id or a concentration, or nothing.</summary>
    public string NameOf(string id) => Names.GetValueOrDefault(id.Trim('[', ']'), "");

    public (double Mean, double Spread) At(Ensemble ensemble, string name, Index time)
    {
        int i = IndexOf(name), observable = i - Columns.Components.Length;
        return observable < 0
            ? (ensemble.Mean(time)[i], ensemble.StandardDeviation(time)[i])
            : (ensemble.Observables.Mean(time)[observable], ensemble.Observables.StandardDeviation(time)[observable]);
    }

    public Distribution DistributionOf(Ensemble ensemble, string name, Index time) =>
        IndexOf(name) - Columns.Components.Length is >= 0 and int observable
            ? ensemble.Observables.DistributionOf(time, observable)
            : ensemble.State.DistributionOf(time, IndexOf(name));

    public double[] QuantilesAt(Ensemble ensemble, string name, Index time) =>
        Probabilities is [] ? [] : Array.ConvertAll(Probabilities, DistributionOf(ensemble, name, time).Quantile);

    public Curve CurveOf(string name, (Ensemble Ensemble, Index Time)[] points)
    {
        (double Mean, double Spread)[] moments = Array.ConvertAll(points, point => At(point.Ensemble, name, point.Time));
        double[][] quantiles = Array.ConvertAll(points, point => QuantilesAt(point.Ensemble, name, point.Time));
        double[] Mean(int spreads) => Array.ConvertAll(moments, each => spreads == 0 ? each.Mean : each.Mean + (spreads * each.Spread));
        double[] Quantile(Index k) => Array.ConvertAll(quantiles, each => each[k]);
        int pairs = Probabilities.Length / 2;
        return new(
            Probabilities.Length % 2 == 0 ? Mean(0) : Quantile(pairs),
            Probabilities is [] ? [(Mean(-1), Mean(1))] : [.. Enumerable.Range(0, pairs).Select(k => (Quantile(k), Quantile(^(k + 1))))]);
    }

    /// <summary>Each path of a component, if they are few and were kept.</summary>
    public double[][] KeptPaths(Ensemble ensemble, string name) =>
        Probabilities is [] && IndexOf(name) < Columns.Components.Length && ensemble.Data.Totals.Kept is { Count: <= FewPaths } kept
            ? [.. kept.Keys.Order().Select(path => Array.ConvertAll(kept[path], state => state[IndexOf(name)]))]
            : [];

    /// <summary>The names to show where there is room for only so many: those that change most over some times, in their own order.</summary>
    public string[] Leading(string[] names, int room, Range times) =>
        names.Length <= room ? names : [.. names.Intersect(names.OrderByDescending(name => Change(name, times)).Take(room))];

    /// <summary>Whether a quantity has one value, on all paths of all runs, over some times. A single figure cannot show that.</summary>
    public bool IsConstant(string name, Range times)
    {
        (double Mean, double Spread)[] figures = Figures(name, times);
        double value = figures[0].Mean, slack = Rounding * Math.Abs(value);
        return figures.Length > 1 && figures.All(each => Math.Abs(each.Mean - value) <= slack && !(each.Spread > slack));
    }

    private (double Mean, double Spread)[] Figures(string name, Range times)
    {
        (int first, int count) = times.GetOffsetAndLength(Times.Count);
        return [.. Outcomes.SelectMany(outcome => Enumerable.Range(first, count).Select(k => At(outcome.Ensemble, name, k)))];
    }

    /// <summary>How far the mean travels, in time and across a sweep, against its size and its noise.</summary>
    private double Change(string name, Range times)
    {
        (double Mean, double Spread)[] figures = Figures(name, times);
        static double Largest(IEnumerable<double> values) => values.Where(double.IsFinite).DefaultIfEmpty().Max();
        double size = Largest(figures.Select(each => Math.Abs(each.Mean))) + Largest(figures.Select(each => each.Spread));

        // A jump in the first interval is a fast species finding its balance, after which it may never move again.
        double[] later = [.. (times.Equals(Range.All) ? Figures(name, 1..) : figures).Select(each => each.Mean)];
        return size > 0 ? (Largest(later) + Largest(later.Select(mean => -mean))) / size : -1;
    }
}
