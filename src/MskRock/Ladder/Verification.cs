namespace MskRock.Ladder;

/// <summary>
/// Gathers the pairs that decide an ensemble's verdict. They are the run's own paths, and not the pilot's, which were chosen for agreeing.
/// A share of them is paired as they are solved. While the verdict is open that share doubles, and then other paths are added.
/// </summary>
internal sealed class Verification(Kernels kernels, Run run, Evidence evidence)
{
    // At least one group of paths in so many is paired. That costs a few percent.
    private const int LongestPeriod = 16;

    // A twin that is lost is evidence too. It is taken again on the rung above the result.
    private readonly Run twin = run.Up(-1) with { TracksExtremes = false, Rescue = run.Rescue is null ? null : run.Rescue with { TracksExtremes = false } };

    /// <summary>The pairing of the paths as they are solved; null if all paths are alike, or too few to tell anything.</summary>
    public Pairing? Along(EnsembleTotals totals, long paths)
    {
        if (totals.Period == 0)
        {
            double needed = evidence.Doubt != Doubt.None ? 0 : Math.Max(Fewest(paths), new Assessment(evidence, null, null).Judgement.PairsToVerify(paths));
            totals.Period = needed > Budget.InDoubt * paths ? LongestPeriod : 1 << BitOperations.Log2((ulong)Math.Clamp(paths / needed, 1, LongestPeriod));
        }

        return evidence is { IsNoisy: true, Doubt: not Doubt.NoPilot } ? new(twin, evidence.Pilot.Quantities, totals.Period) : null;
    }

    /// <summary>Adds pairs until they decide or cost too much. What it has added when it is interrupted is whole, and is gone on from.</summary>
    public void Decide(EnsembleTotals totals, long firstPath, CancellationToken cancellation)
    {
        var budget = new Budget(run);
        long paths = totals.Attempted;
        double affordable = Math.Max(Budget.InDoubt * paths, budget.ForPairs * paths / Work.Of(totals.Tally, run.Scheme, withNoise: true)) / 1.5;
        while (evidence is { IsNoisy: true, Doubt: Doubt.None } && totals.FailedPaths == 0 && paths >= Comparison.FewestFor(run))
        {
            PairedSums pairs = totals.Pairs ??= new(evidence.Pilot.Quantities);
            var assessment = new Assessment(evidence, pairs, totals);
            bool isOpen = assessment.Reason is Reason.Vague or Reason.UnpairedOutliers || pairs.Count < Fewest(paths);
            if (!isOpen || 2 * pairs.Count > affordable || (pairs.Count >= paths && assessment.Judgement.PairsToVerify(paths) > Budget.InDoubt * affordable))
            {
                return;
            }

            // Paths beyond the run's own get a seed that no other shard has.
            bool isOwn = totals.Period > 1;
            var comparison = new Comparison(kernels, budget, cancellation)
            {
                Seed = isOwn ? run.Options.Seed : (ulong)ParameterDigest.Of([firstPath]).Hash ^ run.Options.Seed,
            };
            var pairing = new Pairing(twin, pairs.Quantities, Math.Max(1, totals.Period / 2), IsAddition: isOwn);
            totals.Pairs = PairedSums.Sum(pairs, comparison.Solve(run, pairing, isOwn ? firstPath : pairs.Count, isOwn ? paths : pairs.Count));
            totals.Period = pairing.Period;
        }
    }

    // A parting that so many pairs would all miss is too rare to move a mean by its standard error.
    private double Fewest(long paths) => Math.Min(paths, Math.Max(Comparison.FewestFor(run), Judgement.LeastChance * Math.Sqrt(paths)));
}
