using MskRock.Comparing;
using MskRock.Ensembles;
using MskRock.Paths;
using MskRock.Runs;
using MskRock.Totals;

namespace MskRock.Planning;

/// <summary>What a pilot found. Gaps are the largest of their kind, in units of the tolerance.</summary>
/// <param name="Totals">The sums over its paths, the pairs' among them.</param>
/// <param name="LeastGap">The gap that remains when chance is allowed for.</param>
/// <param name="MostGap">The gap that sampling error could hide.</param>
internal sealed record PilotResult(EnsembleTotals Totals, double LeastGap, double MostGap)
{
    public PairedSums Pairs => Totals.Pairs!;

    public bool LostPaths => Pairs.Count < Totals.Attempted;

    public bool IsClearlyOff => LeastGap > Pilot.AcceptedGap;

    public bool IsClearlyRight => MostGap <= Pilot.AcceptedGap;
}

/// <summary>
/// Solves the same paths in two ways, and takes more of them until their difference is clearly within half the tolerance or clearly not,
/// or its budget is spent. Its paths depend on the seed alone, and are not those of the result.
/// </summary>
internal sealed class Pilot(Kernels kernels, Run run, Quantities quantities, PlanningProgress progress, CancellationToken cancellation)
{
    /// <summary>At weak order 1, the finer grid's error is about its gap to the coarser. Half the tolerance leaves room for order 1/2.</summary>
    public const double AcceptedGap = 0.5;

    // The operations for one comparison at the default tolerance: under a second on one core. Finer tolerances get up to ten times that.
    private const double Budget = 5e9, DefaultTolerance = 0.01, MostExtraBudget = 10;

    // Fewer pairs could not estimate their own sampling error. A large system's are dear, and its many components average much of that out.
    private const int FewestPairs = 32, FewestLargePairs = 8, MostPairs = 1 << 16;

    // A pair that parts, as when one path dies out, may be rare and still matter. So a pass needs this share of what the budget buys.
    private const int ShareForAPass = 16;

    // Standard errors that a pass must have to spare.
    private const double Assurance = 2;

    public static double ExtraBudget(double tolerance) => Math.Clamp(DefaultTolerance / tolerance, 1, MostExtraBudget);

    /// <summary>The least that a comparison costs, if a path costs this much.</summary>
    public double LeastWork(double ofAPath) => 2 * (run.Scheme.IsLarge ? FewestLargePairs : FewestPairs) * ofAPath;

    /// <summary>Compares the noise-free path on two grids.</summary>
    public PilotResult CompareWithoutNoise(StepGrid grid, StepGrid other, Tolerances tolerances)
    {
        Run paired = Pair(grid, other, isNoiseless: true);
        return Judge(Solve(paired, EnsembleTotals.For(paired), 1), tolerances);
    }

    /// <summary>Unless <paramref name="mayPart"/>, the pairs are expected to stay together, and a few will do.</summary>
    public PilotResult Compare(StepGrid grid, StepGrid other, Tolerances tolerances, bool mayPart)
    {
        Run paired = Pair(grid, other, isNoiseless: false);
        var totals = EnsembleTotals.For(paired);
        double budget = Budget * ExtraBudget(tolerances.Relative);
        for (long pairs = paired.Scheme.IsLarge ? FewestLargePairs : FewestPairs; ; pairs *= 2)
        {
            PilotResult result = Judge(Solve(paired, totals, pairs), tolerances);

            // The other run costs about as much as the first.
            double affordable = Math.Min(MostPairs, budget * pairs / (2 * Work.Of(totals.Tally, paired.Scheme, withNoise: true)));
            bool passes = result.IsClearlyRight && (!mayPart || pairs * ShareForAPass >= affordable);
            if (passes || result.IsClearlyOff || result.LostPaths || 2 * pairs > affordable)
            {
                return result;
            }
        }
    }

    private static PilotResult Judge(EnsembleTotals totals, Tolerances tolerances) => new(
        totals,
        tolerances.Worst(totals.Pairs!, -Tolerances.ChanceAmong(totals.Pairs!)),
        tolerances.Worst(totals.Pairs!, Assurance));

    private Run Pair(StepGrid grid, StepGrid other, bool isNoiseless)
    {
        Run plain = run with { Options = run.Options.ForComparison() with { Seed = ~run.Options.Seed }, IsNoiseless = isNoiseless };
        return plain.On(grid) with { Pairing = new(plain.On(other), quantities) };
    }

    private EnsembleTotals Solve(Run paired, EnsembleTotals totals, long pairs)
    {
        Run rest = paired with { Options = paired.Options with { FirstPath = totals.Attempted } };
        EnsembleTotals more = new EnsembleRunner(kernels, rest, pairs - totals.Attempted).Solve(cancellation);
        progress.Spend(2 * Work.Of(more.Tally, paired.Scheme, !paired.IsNoiseless));
        totals.Add(more);
        return totals;
    }
}
