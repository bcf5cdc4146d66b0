namespace MskRock.Multilevel;

/// <summary>One mean, as a sum over levels.</summary>
/// <param name="Top">That mean on the top rung and the one below, with what the sum is held to.</param>
/// <param name="Mean">The sum.</param>
/// <param name="Sampling">A bound on its error from sampling.</param>
/// <param name="Steps">A bound on the error of the top rung.</param>
/// <param name="Leap">How far a rare event moves a path's value, or zero.</param>
internal readonly record struct SummedMean(Figure Top, double Mean, double Sampling, double Steps, double Leap)
{
    public double Error => Sampling + Steps;

    public double VarianceOn(Level level) => level.Of(Top.Time, Top.Quantity, Leap).Variance;
}

/// <summary>The paths on one rung and the differences from there up to another: what they give so far, and how many more they need.</summary>
internal sealed class LevelSum
{
    // The chance that sampling takes any mean beyond its bound.
    private const double Risk = 0.05;

    // However large the top rung's error looks, sampling keeps this share of the tolerance.
    private const double LeastRoom = 0.25;
    private readonly double errors;

    /// <param name="terms">Plain paths, and then each level of pairs above them.</param>
    /// <param name="check">The pairs of the top rung, which bound its error; null if it has none.</param>
    /// <param name="quantities">What the levels hold.</param>
    /// <param name="evidence">What the plan found.</param>
    public LevelSum(Level[] terms, Level? check, Quantities quantities, Evidence evidence)
    {
        (Terms, Check, Run run) = (terms, check, terms[0].Run);
        double[] peaks = evidence.Pilot.Quantities.ByComponent(run.Shape.Dimension, quantity => evidence.Tolerances.Peaks[quantity]);
        var tolerances = Tolerances.Of(run, quantities, Array.ConvertAll(peaks, peak => double.IsNaN(peak) ? 0 : peak));
        Judgement = new(check?.Pairs ?? new(quantities), tolerances, evidence.ErrorPerGap);
        HashSet<int>? verified = run.Options.VerifiedComponents?.ToHashSet();
        bool IsHeld(int quantity) => quantities.IsObservable(quantity) || verified?.Contains(quantity) != false;
        errors = ErrorsFor(run.Times.Length * Enumerable.Range(0, quantities.FirstTimeOf(0)).Count(IsHeld));
        All = [.. Enumerable.Range(0, quantities.FirstTimeOf(0)).Select(MeansOf)];
        Held = [.. All.Where((_, quantity) => IsHeld(quantity)).SelectMany(means => means)];
        Defined = Array.FindAll(Held, each => double.IsFinite(each.VarianceOn(check ?? terms[0])));
    }

    public Level[] Terms { get; }

    public Level? Check { get; }

    public Judgement Judgement { get; }

    /// <summary>By quantity and then time.</summary>
    public SummedMean[][] All { get; }

    /// <summary>Those that the tolerance covers.</summary>
    public SummedMean[] Held { get; }

    /// <summary>Those of them that are numbers on the top rung.</summary>
    public SummedMean[] Defined { get; }

    public IEnumerable<Level> Used => Check is null ? Terms : Terms.Union([Check]);

    /// <summary>The level that shows a network's faults best: it has the most paths, of those whose steps are accurate.</summary>
    public Level Reviewed => Used.MaxBy(level => (level.Run.TracksExtremes, level.Count))!;

    /// <summary>Whether no path is lost, and no rung leaves a mean undefined that the top one gives.</summary>
    public bool IsSound => Used.All(level => level.Lost == 0) && Array.TrueForAll(Defined, each => double.IsFinite(each.Error));

    public bool IsWithinTolerance => Array.TrueForAll(Defined, each => each.Error <= each.Top.Tolerance);

    public bool NeedsAHigherRung => LeastBias > Planner.AcceptedGap;

    /// <summary>The largest error of the top rung that remains when chance is allowed for, in units of the tolerance.</summary>
    public double LeastBias => Largest(each => Figure.Ratio(Bias(each.Top.Rungs.Gap(-Judgement.Chance)), each.Top.Tolerance));

    /// <summary>The largest variance of a level's samples, in units of the squared scale.</summary>
    public double VarianceOf(Level level) => Largest(each => Figure.Ratio(each.VarianceOn(level), each.Top.Scale * each.Top.Scale));

    /// <summary>The paths of each level that would meet the tolerance at the least cost: in proportion to √(variance / cost).</summary>
    public Dictionary<Level, double> Needs()
    {
        double Deviation(Level level) => DeviationOf(level, each => each.Top.Rungs.Gap());
        double sum = Terms.Sum(level => Deviation(level) * Math.Sqrt(level.Cost));

        // The error of the top rung is itself uncertain. That and sampling share the room as the cube roots of what they cost.
        double doubt = Check is null ? 0 : Deviation(Check) * Judgement.Bound(new(0, 0, 1));
        (double ofSampling, double ofDoubt) = (Math.Cbrt(errors * sum * errors * sum), Math.Cbrt(doubt * doubt * (Check?.Cost ?? 0)));
        double Inflation(double part) => part == 0 ? 0 : Math.Pow((ofSampling + ofDoubt) / part, 2);
        Dictionary<Level, double> needs = Terms.ToDictionary(
            level => level, level => Inflation(ofSampling) * errors * errors * sum * Deviation(level) / Math.Sqrt(level.Cost));
        if (Check is not null)
        {
            needs[Check] = Math.Max(needs.GetValueOrDefault(Check), Inflation(ofDoubt) * doubt * doubt);
        }

        return needs;
    }

    /// <summary>
    /// The work with one more level on top, as a share of that without. It would halve the clear part of the gap, and so leave more room
    /// for sampling. With half the variance at twice the cost, it would weigh as much as the level that is now the top.
    /// </summary>
    public double ShareWithAHigherRung()
    {
        double Weight(IEnumerable<Level> levels, double share) =>
            levels.Sum(level => DeviationOf(level, each => share * each.Top.Rungs.Gap(-2)) * Math.Sqrt(level.Cost));
        return Terms.Length == 1 ? 1 : Math.Pow(Weight(Terms.Append(Terms[^1]), 0.5) / Weight(Terms, 1), 2);
    }

    /// <summary>The standard errors that so many normal figures exceed, between them, with the accepted risk.</summary>
    private static double ErrorsFor(int figures)
    {
        double errors = 2;
        for (int pass = 0; pass < 4; pass++)
        {
            errors = Math.Sqrt(2 * Math.Log(Math.Max(1, figures) / (Risk * errors * Math.Sqrt(Math.PI / 2))));
        }

        return errors;
    }

    // In units of the room that a gap leaves for sampling.
    private double DeviationOf(Level level, Func<SummedMean, double> gap) => Largest(each => Figure.Ratio(
        Math.Sqrt(each.VarianceOn(level)), Math.Max(LeastRoom * each.Top.Tolerance, each.Top.Tolerance - Bias(gap(each)))));

    private double Bias(double gap) => Judgement.Bound(new(gap, 0, 0));

    private double Largest(Func<SummedMean, double> measure) => Defined.Select(measure).Append(0).Max();

    private SummedMean[] MeansOf(int quantity)
    {
        double[] means = [.. Terms[0].Run.Times.Select((_, time) => Terms.Sum(level => level.Of(time, quantity, 0).Mean))];

        // The calmer rung gives the spread, so that a runaway buys no allowance. A few paths may have seen none at all.
        Sizes largest = means.Select((mean, time) =>
        {
            double low = Terms[0].OnItsRung(time, quantity).Variance, top = (Check ?? Terms[0]).OnItsRung(time, quantity).Variance;
            double variance = top > 0 && low > 0 ? Math.Min(low, top) : double.MaxNumber(low, top);
            return new Sizes(Math.Abs(mean), Math.Sqrt(variance));
        }).Where(each => double.IsFinite(each.Level + each.Spread)).Aggregate(default(Sizes), (a, b) => a.Max(b));
        return [.. means.Select((mean, time) =>
        {
            // The fewest pairs of a level already allow for leaps of a few spreads.
            double leap = Used.Max(level => level.Totals.LeapOf(Judgement.Pairs.Quantities, time, quantity));
            leap = leap > Judgement.LeastChance * largest.Spread ? leap : 0;
            PairedFigure gap = Check?.Pairs!.Of(time, quantity).Mean.WithPartings(leap, Check.Count) ?? default;
            double variance = Terms.Sum(level => level.Of(time, quantity, leap).Variance / level.Count);
            return new SummedMean(Judgement.Tolerances.Hold((quantity, time, false), gap, largest, 0), mean, errors * Math.Sqrt(variance), Judgement.Bound(gap), leap);
        })];
    }
}
