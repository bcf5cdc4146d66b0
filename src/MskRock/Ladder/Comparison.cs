namespace MskRock.Ladder;

/// <summary>
/// The one comparison: the same paths on a rung and on its twin, with more pairs until the judge can tell. Its paths have a seed of their
/// own, so what it finds does not depend on the user's.
/// </summary>
internal sealed class Comparison(Kernels kernels, Budget budget, CancellationToken cancellation)
{
    /// <summary>Fewer pairs could not estimate their own sampling error. A large system's are dear, and its components average that out.</summary>
    public const int FewestPairs = 32, FewestLargePairs = 8;

    /// <summary>A pair that parts, as when one path dies out, may be rare and still matter. So agreement needs this share of the affordable pairs.</summary>
    public const double ShareToAgree = 1.0 / 16;

    /// <summary>An ordinary run has so many paths, and should not need more pairs than that.</summary>
    public const double OrdinaryPaths = 2000;

    public const ulong PilotSeed = 0x5DEECE66D;

    private const int MostPairs = 1 << 16;

    public Budget Budget => budget;

    public ulong Seed { get; init; } = PilotSeed;

    public static int FewestFor(Run run) => run.Scheme.IsLarge ? FewestLargePairs : FewestPairs;

    /// <summary>What one path and its twin cost.</summary>
    public static double WorkOfAPair(PairedSums pairs, Run run, Run twin) =>
        (Work.Of(pairs.Work.Own, run.Scheme, !run.IsNoiseless) + Work.Of(pairs.Work.Twin, twin.Scheme, !run.IsNoiseless)) / (pairs.Count + pairs.Lost);

    /// <summary>Solves one path, and pays for it.</summary>
    public PathBatch Follow(Run rung, bool tracksExtremes = false)
    {
        PathBatch path = kernels.CreateBatch(Own(rung, 0) with { TracksExtremes = tracksExtremes }, useLanes: false, reused: false);
        path.Solve(0, 1, cancellation);
        budget.Spend(Work.Of(path.TallyOf(0), rung.Scheme, !rung.IsNoiseless));
        return path;
    }

    /// <summary>Compares the noise-free path, which may have been <paramref name="solved"/> on either rung already.</summary>
    public (PairedSums Pair, PathBatch Path) WithoutNoise(Run run, Run twin, Quantities quantities, (PathBatch? Own, PathBatch? Twin) solved = default)
    {
        (PathBatch own, var pair, StateFunction[] observables) =
            (solved.Own ?? Follow(run with { IsNoiseless = true }, run.TracksExtremes), new PairedSums(quantities), [.. run.Options.Observables ?? []]);
        new Pairing(twin, quantities).Add(pair, own, solved.Twin ?? Follow(twin with { IsNoiseless = true }), 0, observables, new double[2 * run.Shape.Dimension]);
        return (pair, own);
    }

    /// <summary>
    /// Doubles the pairs until <paramref name="decides"/> says so, a path is lost, or they would cost more than <paramref name="work"/>.
    /// That function is also given the number of pairs that this work buys. A likely gap beyond <paramref name="hint"/> earns more.
    /// </summary>
    public Judgement Until(Run run, Pairing pairing, Tolerances tolerances, double work, Func<Judgement, double, bool> decides, double hint = double.PositiveInfinity)
    {
        var pairs = new PairedSums(pairing.Quantities);
        for (long count = run.Scheme.IsLarge ? FewestLargePairs : Pairing.Group; ; count *= 2)
        {
            pairs.Add(Solve(run, pairing, pairs.Count, count - pairs.Count)!);
            var judgement = new Judgement(pairs, tolerances);
            double each = WorkOfAPair(pairs, run, pairing.Twin), affordable = Math.Min(MostPairs, work / each);
            bool isEnough = count >= FewestFor(run) && 2 * count > affordable * (judgement.LikelyGap > hint ? Budget.InDoubt : 1);
            if (pairs.Lost > 0 || decides(judgement, affordable) || isEnough || count * each > budget.Left)
            {
                return judgement;
            }
        }
    }

    /// <summary>
    /// Adds pairs until they show whether a rung is close enough to its twin. It is once no gap is likely to be over the accepted one,
    /// and none can be over <paramref name="mostGap"/>.
    /// </summary>
    public Judgement Pilot(Run run, Pairing pairing, Tolerances heldTo, double shareToAgree = ShareToAgree, double mostGap = Planner.AcceptedGap) => Until(
        run, pairing, heldTo, budget.ForPairs, (pilot, affordable) =>
            pilot.Pairs.Count >= FewestFor(run) && (pilot.LeastGap > Planner.AcceptedGap || pilot.HasRunaway
                || (pilot.MostGap <= mostGap && pilot.LikelyGap <= Planner.AcceptedGap && pilot.Pairs.Count >= shareToAgree * affordable)),
        hint: Planner.AcceptedGap);

    /// <summary>Solves some paths on both rungs, and pays for them.</summary>
    public PairedSums? Solve(Run run, Pairing pairing, long first, long count)
    {
        var runner = new EnsembleRunner(kernels, Own(run, first), count) { Pairing = pairing with { Twin = Own(pairing.Twin, first) } };
        PairedSums? pairs = runner.Solve(cancellation).Pairs;
        budget.Spend(pairs is null ? 0 : (pairs.Count + pairs.Lost) * WorkOfAPair(pairs, run, pairing.Twin));
        return pairs;
    }

    private Run Own(Run run, long first) => run with
    {
        Options = run.Options.ForComparison() with { Seed = Seed, FirstPath = first },
        TracksExtremes = false,
        Rescue = run.Rescue is null ? null : Own(run.Rescue, first),
    };
}
