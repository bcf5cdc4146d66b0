namespace MskRock.Multilevel;

/// <summary>
/// Multilevel Monte Carlo (Giles, 2008). In each round it takes the lowest rung from which the rest of the work is least, and solves some
/// of the paths that are lacking. Where pairs drift apart, that is the top rung itself.
/// </summary>
internal sealed class Estimator
{
    // Needs are judged anew each time that a level has grown so much. A little is added, so that the last round is not a trickle.
    private const double MostGrowth = 4, Surplus = 1.05;

    // No mean needs so many times (1 / tolerance)² paths, unless some of them run away.
    private const double MostPaths = 1000;

    // Beyond this many rungs above the plan's, the gap is not one that shorter steps close.
    private const int HighestRung = 6;

    // One more rung must save a tenth: of the steps if it is lower, and of the work if it is higher.
    private const double LeastSaving = 0.9;
    private readonly Levels levels;
    private readonly Run run;
    private readonly Evidence evidence;
    private readonly CancellationToken cancellation;
    private readonly ProgressReporter progress;
    private readonly bool isExact, isRandom;
    private int top, lowest;

    public Estimator(Kernels kernels, Run planned, Plan plan, CancellationToken cancellation)
    {
        (run, evidence, this.cancellation, progress) = (planned, plan.Evidence, cancellation, new(planned.Options.Progress));
        isExact = plan.Rung.IsExact;
        isRandom = evidence.IsNoisy || isExact;
        levels = new(kernels, planned, isRandom ? Comparison.FewestFor(planned) : 1, cancellation);
    }

    /// <summary>Gets the <see cref="LevelSum.Reviewed"/> level whenever that has got more paths.</summary>
    public Action<Level>? OnReviewedGrown { get; init; }

    /// <summary>All the work so far, that on levels which were tried and left included.</summary>
    public double Spent => levels.All.Sum(level => level.Count * level.Cost);

    private bool CanRise => evidence.Doubt == Doubt.None && !isExact && top < HighestRung && levels.RungOf(top + 1).Count <= run.Options.MaxSteps;

    public LevelSum Solve()
    {
        while (true)
        {
            (LevelSum sum, Dictionary<Level, double> needs) = Cheapest();
            bool isMet = sum.IsWithinTolerance && sum.Used.All(level => level.Count >= Fewest(level, sum, sum.Terms[0].Count));
            if (!isMet && sum.IsSound && CanRise && (sum.NeedsAHigherRung || RisingPays(sum, needs)))
            {
                top++;
            }
            else if (isMet || !sum.IsSound || !Grow(sum, needs))
            {
                progress.Report(1);
                return sum;
            }
        }
    }

    private static double WorkLeft(Dictionary<Level, double> needs) => needs.Sum(each => Math.Max(0, each.Value - each.Key.Count) * each.Key.Cost);

    // However small its variance, a new top needs its fewest pairs, each twice as dear as one of the old.
    private bool RisingPays(LevelSum sum, Dictionary<Level, double> needs) =>
        (LeastSaving - sum.ShareWithAHigherRung()) * WorkLeft(needs) > 2 * Fewest(sum.Check!, sum, needs[sum.Terms[0]]) * sum.Check!.Cost;

    private (LevelSum Sum, Dictionary<Level, double> Needs) Cheapest()
    {
        (LevelSum Sum, Dictionary<Level, double> Needs) best = From(top);

        // Rungs far below the best are not tried, since steps that are much too long can be slow to fail.
        for (int rung = top - 1, chosen = top; isRandom && best.Sum.IsSound && rung >= Math.Min(lowest, chosen - 2) && Saves(rung); rung--)
        {
            (LevelSum Sum, Dictionary<Level, double> Needs) other = From(rung);
            if (!other.Sum.IsSound)
            {
                break;
            }

            lowest = Math.Min(lowest, rung);
            (best, chosen) = WorkLeft(other.Needs) < WorkLeft(best.Needs) ? (other, rung) : (best, chosen);
        }

        return best;
    }

    private bool Saves(int rung) => levels.RungOf(rung).Count < LeastSaving * levels.RungOf(rung + 1).Count;

    private (LevelSum, Dictionary<Level, double>) From(int rung)
    {
        Level[] terms = [levels.Plain(rung), .. Enumerable.Range(rung + 1, top - rung).Select(levels.Paired)];
        var sum = new LevelSum(terms, isExact ? null : levels.Paired(top), levels.Quantities, evidence);
        Dictionary<Level, double> needs = sum.Needs();
        double paths = Math.Max(Math.Max(needs[terms[0]], terms[0].Count), Fewest(terms[0], sum, 0));
        double most = MostPaths / (run.Options.Tolerance * run.Options.Tolerance);
        return (sum, needs.ToDictionary(each => each.Key, each => Math.Min(most, Math.Max(each.Value, Fewest(each.Key, sum, paths)))));
    }

    // A level's variance shows only what has happened. So many paths would hardly all miss what is common enough to matter.
    private double Fewest(Level level, LevelSum sum, double plainPaths)
    {
        // The scale of a quantity that has always been zero may be the spread of a rare event, which is the root of its chance.
        // Long steps may never cause that event, so for an observable the pairs must look for it too.
        (bool isPlain, double tolerance) = (level == sum.Terms[0], run.Options.Tolerance);
        bool IsSought(SummedMean mean) => mean.Top.Tolerance < 2 * Tolerances.Underflow && (isPlain || levels.Quantities.IsObservable(mean.Top.Quantity));
        return !isRandom ? 1
            : Judgement.LeastChance * (Array.Exists(sum.Defined, IsSought) ? 1 / (tolerance * tolerance) : isPlain ? 1 / tolerance : Math.Sqrt(plainPaths));
    }

    /// <summary>Returns whether more paths could help.</summary>
    private bool Grow(LevelSum sum, Dictionary<Level, double> needs)
    {
        // With all needs served, only the top rung's error can be in the way. More pairs show that it is small, or that it is not.
        if (WorkLeft(needs) == 0 && isRandom && CanRise && sum.Check is { } check)
        {
            needs[check] = Math.Min(2.0 * check.Count, MostPaths / (run.Options.Tolerance * run.Options.Tolerance));
        }

        (double left, double total) = (WorkLeft(needs), WorkLeft(needs) + Spent);
        foreach ((Level level, double need) in needs.Where(each => each.Value > each.Key.Count))
        {
            // Batches are full at multiples of a group.
            long count = Pairing.Group * (long)Math.Ceiling(Math.Min(Surplus * need, MostGrowth * level.Count) / Pairing.Group);
            double after = Spent + ((count - level.Count) * level.Cost);
            level.SolveUpTo(count, new ProgressReporter(progress, Spent / (Surplus * total), Math.Min(0.99, after / (Surplus * total))), cancellation);
            if (level == sum.Reviewed)
            {
                OnReviewedGrown?.Invoke(level);
            }
        }

        return left > 0;
    }
}
