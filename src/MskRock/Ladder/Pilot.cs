namespace MskRock.Ladder;

/// <summary>What a pilot found. Gaps are the largest of their kind, in units of the tolerance.</summary>
/// <param name="Totals">The sums over its paths, the pairs' among them.</param>
/// <param name="LeastGap">The gap that remains when chance is allowed for.</param>
/// <param name="MostGap">The gap that sampling error could hide.</param>
internal sealed record PilotResult(EnsembleTotals Totals, double LeastGap, double MostGap)
{
    public PairedSums Pairs => Totals.Pairs!;

    public bool LostPaths => Pairs.Count < Totals.Attempted;

    /// <summary>
    /// A cautious estimate of the gap in the figures that are clearly off. A pilot ends as soon as one is, so its least gap is always small.
    /// </summary>
    public double LikelyGap { get; init; }

    public bool IsClearlyOff => LeastGap > Pilot.AcceptedGap;

    public bool IsClearlyRight => MostGap <= Pilot.AcceptedGap && !IsBlind;

    /// <summary>
    /// Whether the comparison shows nothing: it had too few pairs, or the guards split both grids into much the same steps.
    /// </summary>
    public bool IsBlind { get; init; }
}

/// <summary>
/// Solves the same paths in two ways, and takes more of them until their difference is clearly within half the tolerance or clearly not,
/// or its budget is spent. Its paths depend on the seed alone, and are not those of the result.
/// </summary>
internal sealed class Pilot(
    Kernels kernels, Run run, Quantities quantities, double mostWorkOfAPath, PlanningProgress progress, CancellationToken cancellation)
{
    /// <summary>
    /// At weak order 1, the finer grid's error is about its gap to the coarser. Half the tolerance leaves room for order 1/2.
    /// </summary>
    public const double AcceptedGap = 0.5;

    // The operations for one comparison at the default tolerance: under a second on one core. Finer tolerances get up to ten times that.
    private const double Budget = 4e9, DefaultTolerance = 0.01, MostExtraBudget = 10;

    // Fewer pairs could not estimate their own sampling error. A large system's are dear, and its many components average much of that out.
    private const int FewestPairs = 32, FewestLargePairs = 8, MostPairs = 1 << 16;

    // A pair that parts, as when one path dies out, may be rare and still matter. So a pass needs this share of what the budget buys.
    private const int ShareForAPass = 16;

    // Where this share of the coarser grid's steps is redone, the finer must still take this many times as many.
    private const double ManyRetries = 0.1, LeastRefinement = 1.75;

    // All of a plan may cost so many of the dearest allowed paths, which is some seconds. A dear problem gets up to the second figure,
    // so that it can afford a few of the smallest comparisons.
    private const double PathsInAll = 8, MostPathsInAll = 40, ComparisonsInAll = 8;

    // Standard errors that a pass must have to spare.
    private const double Assurance = 2;

    // A figure that stands out among many was helped by about this many standard errors.
    private const double Selection = 1.5;

    private double ExtraBudget => Math.Clamp(DefaultTolerance / run.Options.Tolerance, 1, MostExtraBudget);

    private int Fewest => run.Scheme.IsLarge ? FewestLargePairs : FewestPairs;

    /// <summary>Whether the plan can still afford the smallest comparison, of paths that each cost this much.</summary>
    public bool Affords(double ofAPath, Shaped quiet) => progress.Spent + (2 * Fewest * ofAPath) <= ExtraBudget
        * Math.Clamp(ComparisonsInAll * 2 * Fewest * quiet.Work, PathsInAll * mostWorkOfAPath, MostPathsInAll * mostWorkOfAPath);

    /// <summary>Compares the noise-free path on two grids.</summary>
    public PilotResult CompareWithoutNoise(StepGrid grid, StepGrid other, Tolerances tolerances)
    {
        Run paired = Pair(grid, other, isNoiseless: true);
        return Judge(Solve(paired, EnsembleTotals.For(paired), 1), tolerances);
    }

    /// <summary>Compares a fixed number of paths.</summary>
    public PilotResult Sample(StepGrid grid, StepGrid other, Tolerances tolerances, long pairs)
    {
        Run paired = Pair(grid, other, isNoiseless: false);
        return Judge(Solve(paired, EnsembleTotals.For(paired), pairs), tolerances);
    }

    /// <summary>
    /// Compares a grid with another, or else with half its steps. Unless <paramref name="mayPart"/>, the pairs are expected to stay
    /// together, and a few will do.
    /// </summary>
    public PilotResult Compare(StepGrid grid, StepGrid? other, Tolerances tolerances, Shaped quiet, bool mayPart)
    {
        Run paired = Pair(grid, other ?? grid.Halved(-1), isNoiseless: false);
        var totals = EnsembleTotals.For(paired);
        for (long pairs = FewestLargePairs; ; pairs *= 2)
        {
            PilotResult result = Judge(Solve(paired, totals, pairs), tolerances);
            (Tally fine, Tally coarse) = (totals.Tally, totals.PairedTally);
            double ofAPath = Spent(totals, paired) / (2 * pairs), affordable = Math.Min(MostPairs, Budget * ExtraBudget / (2 * ofAPath));

            // Noise can make paths far dearer than was foreseen, which the first few show.
            bool isTooDear = pairs < Fewest && !Affords(ofAPath * (Fewest - pairs) / Fewest, quiet);
            bool isMasked = other is null && coarse.RetriedSteps > ManyRetries * coarse.Steps
                && fine.Steps < LeastRefinement * coarse.Steps;
            bool passes = result.IsClearlyRight && (!mayPart || pairs * ShareForAPass >= affordable);
            if (isTooDear || isMasked || result.LostPaths || (pairs >= Fewest && (passes || result.IsClearlyOff || 2 * pairs > affordable)))
            {
                result = result with { IsBlind = isTooDear || isMasked };
                return result;
            }
        }
    }

    private static double Spent(EnsembleTotals totals, Run paired) =>
        Work.Of(totals.Tally, paired.Scheme, !paired.IsNoiseless)
        + Work.Of(totals.PairedTally, paired.Pairing!.Other.Scheme, !paired.IsNoiseless);

    private static PilotResult Judge(EnsembleTotals totals, Tolerances tolerances)
    {
        (double chance, double least, double likely) = (Tolerances.ChanceAmong(totals.Pairs!), 0, 0);
        foreach (Discrepancy each in tolerances.Discrepancies(totals.Pairs!))
        {
            double gap = each.Relative(-chance) / tolerances.AllowedIn(each);
            least = Math.Max(least, gap);
            likely = Math.Max(likely, gap > AcceptedGap ? each.Relative(-Selection) / tolerances.AllowedIn(each) : gap);
        }

        return totals.Pairs!.Count == 0
            ? new(totals, double.PositiveInfinity, double.PositiveInfinity) { LikelyGap = double.PositiveInfinity }
            : new(totals, least, tolerances.Worst(totals.Pairs, Assurance)) { LikelyGap = likely };
    }

    private Run Pair(StepGrid grid, StepGrid other, bool isNoiseless)
    {
        Run plain = run with { Options = run.Options.ForComparison() with { Seed = ~run.Options.Seed }, IsNoiseless = isNoiseless };
        return plain.On(grid) with { Pairing = new(plain.On(other), quantities) };
    }

    private EnsembleTotals Solve(Run paired, EnsembleTotals totals, long pairs)
    {
        Run rest = paired with { Options = paired.Options with { FirstPath = totals.Attempted } };
        EnsembleTotals more = new EnsembleRunner(kernels, rest, pairs - totals.Attempted).Solve(cancellation);
        progress.Spend(Spent(more, paired));
        totals.Add(more);
        return totals;
    }
}
