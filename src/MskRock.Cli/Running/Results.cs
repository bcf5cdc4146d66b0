using MskRock.Cli.Messages;

namespace MskRock.Cli.Running;

/// <summary>One ensemble, with its number in the study.</summary>
internal sealed record Outcome(int Run, Ensemble Ensemble);

/// <summary>One quantity of one ensemble, at each saved time.</summary>
/// <param name="Means">The means.</param>
/// <param name="Spreads">The standard deviations.</param>
/// <param name="Paths">Each path, if they were kept.</param>
internal sealed record Curve(double[] Means, double[] Spreads, double[][] Paths);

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

    /// <summary>Whether there are spreads to show.</summary>
    public bool HasSpreads => !IsNoiseless && Outcomes.Any(outcome => outcome.Ensemble.Paths > 1);

    /// <summary>Whether many paths were solved where one would have done, as when a file's amounts are in moles.</summary>
    public bool HasNegligibleNoise => HasSpreads && Outcomes.All(outcome => Columns.All.Select(name => CurveOf(outcome.Ensemble, name))
        .All(curve => curve.Spreads.Max() <= NegligibleSpread * curve.Means.Max(Math.Abs)));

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

    public Curve CurveOf(Ensemble ensemble, string name)
    {
        int i = IndexOf(name);
        double[] OverTime(Func<int, double> value) => [.. Enumerable.Range(0, Times.Count).Select(value)];
        IEnumerable<long> paths =
            i < Columns.Components.Length && ensemble.Data.Totals.Kept is { Count: <= FewPaths } kept ? kept.Keys.Order() : [];
        return new(
            OverTime(k => At(ensemble, name, k).Mean),
            OverTime(k => At(ensemble, name, k).Spread),
            [.. paths.Select(path => OverTime(k => ensemble.PathState(path, k)[i]))]);
    }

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
