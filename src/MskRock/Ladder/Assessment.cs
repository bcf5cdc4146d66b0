namespace MskRock.Ladder;

/// <summary>What decided a verdict.</summary>
internal enum Reason
{
    /// <summary>Every bound is within its allowance.</summary>
    Agreement,

    /// <summary>A gap is clearly beyond the tolerance.</summary>
    ClearError,

    /// <summary>Paths of the result failed.</summary>
    LostPaths,

    /// <summary>The plan has a <see cref="Ladder.Doubt"/>.</summary>
    Doubt,

    /// <summary>A twin failed.</summary>
    LostTwins,

    /// <summary>An observable is not a number on some paths, or on their twins.</summary>
    Undefined,

    /// <summary>The paths that were not paired spread far more than those that were.</summary>
    UnpairedOutliers,

    /// <summary>A bound is beyond its allowance.</summary>
    Vague,
}

/// <summary>The verdict on a result, from its plan and its pairs. A result with too few pairs of its own goes by the pilot's.</summary>
internal sealed class Assessment
{
    // The paired paths have this many standard errors of room before the others count as unlike them.
    private const double Outlying = 7;
    private readonly EnsembleTotals? varied;

    /// <param name="evidence">What the plan found.</param>
    /// <param name="own">The result's own pairs, if any.</param>
    /// <param name="totals">The sums over its paths; null for a single path.</param>
    public Assessment(Evidence evidence, PairedSums? own, EnsembleTotals? totals)
    {
        // A promise for a handful of paths would say nothing, so they are held to that of the smallest ensemble.
        (Evidence, Paths, FailedPaths) = (evidence, Math.Max(Comparison.FewestPairs, totals?.State.Count ?? 1), totals?.FailedPaths ?? 0);
        UsesPilot = own is null || (own.Count < Math.Min(Comparison.FewestPairs, evidence.Pilot.Count) && own.Lost == 0);
        varied = evidence.IsNoisy ? totals : null;
        Judgement = new(UsesPilot ? evidence.Pilot : own!, evidence.Tolerances, evidence.ErrorPerGap, varied);
        Verdict ofPairs = Judgement.VerdictFor(Paths);
        Outlier = totals is null ? null : Judgement.Figures.Where(each => IsOutlier(each, totals)).Cast<Figure?>().FirstOrDefault();
        (Verdict, Reason) =
            FailedPaths > 0 ? (Verdict.NotMet, Reason.LostPaths)
            : evidence.Doubt == Doubt.FastNoise ? (Verdict.NotMet, Reason.Doubt)
            : ofPairs == Verdict.NotMet ? (Verdict.NotMet, Reason.ClearError)
            : evidence.Doubt != Doubt.None ? (Verdict.Undecided, Reason.Doubt)
            : Judgement.Pairs.Lost > 0 ? (Verdict.Undecided, Reason.LostTwins)
            : totals is not null && IsUndefined(totals) ? (Verdict.Undecided, Reason.Undefined)
            : ofPairs != Verdict.Verified ? (Verdict.Undecided, Reason.Vague)
            : Outlier is not null ? (Verdict.Undecided, Reason.UnpairedOutliers)
            : (Verdict.Verified, Reason.Agreement);
    }

    public Evidence Evidence { get; }

    public Judgement Judgement { get; }

    public Verdict Verdict { get; }

    public Reason Reason { get; }

    public long Paths { get; }

    public long FailedPaths { get; }

    public bool UsesPilot { get; }

    /// <summary>Whether the result is a merge of shards, which cannot add pairs.</summary>
    public bool IsOfAMerge { get; init; }

    /// <summary>A spread that is far wider over all paths than over the paired ones.</summary>
    public Figure? Outlier { get; }

    /// <summary>The bound on a mean's error. It is NaN if the quantity was not compared, or if both rungs are known to be off alike.</summary>
    public double StepError(int time, int quantity)
    {
        (Quantities quantities, long pairs) = (Judgement.Pairs.Quantities, Judgement.Pairs.Count);
        if (quantity < 0 || pairs == 0 || Evidence.Doubt == Doubt.FastNoise || Judgement.MeanOf(time, quantity) is not { Value: not double.NaN } mean)
        {
            return double.NaN;
        }

        // An observable that is the same on all paths, though they differ, may yet leap on a rarer one. Only its other times can show how far.
        bool isFlat = Judgement.Bound(mean) == 0 && quantities.IsObservable(quantity) && varied?.State.Squares[time].Any(sum => sum > 0) == true;
        return !isFlat ? Judgement.Bound(mean)
            : varied!.Witnesses.RangeOfObservable(quantity - quantities.Components.Length) is var (low, high) && low < high
                ? Judgement.Bound(mean.WithPartings(high - low, pairs))
                : double.NaN;
    }

    // A value that is undefined on every path, without noise or at a start that all share, is so for reasons that the steps have no part in.
    private bool IsUndefined(EnsembleTotals totals) => totals.Observables.Means.Index().Any(row => row.Item.Index().Any(cell =>
        double.IsFinite(cell.Item)
            ? Judgement.Pairs.Count > 0 && !double.IsFinite(Judgement.Pairs.Of(row.Index, Judgement.Pairs.Quantities.Components.Length + cell.Index).Mean.Twin)
            : totals.State.Squares[row.Index].Any(sum => sum > 0)));

    private bool IsOutlier(Figure figure, EnsembleTotals totals) => figure.IsSpread && !UsesPilot && Judgement.Pairs.Count < totals.State.Count
        && Math.Sqrt(totals.VarianceOf(Judgement.Pairs.Quantities, figure.Time, figure.Quantity))
            > (figure.Rungs.Value * (1 + (Outlying / Math.Sqrt(2.0 * Judgement.Pairs.Count)))) + figure.Tolerance;
}
