using MskRock.Ensembles;
using MskRock.Ladder;

namespace MskRock.Tests.Tolerance;

/// <summary>The judge on synthetic pairs. Each quantity has a mean of 10 and a spread of 1, so its tolerance is 0.1.</summary>
public class JudgementTests
{
    private const int Trials = 200;

    public static TheoryData<string> Laws => ["normal", "heavy tails", "rare partings"];

    [Theory]
    [MemberData(nameof(Laws))]
    public void ABiasAtTheAllowanceIsSeldomVerified(string law)
    {
        // 5 % of the trials would be 10, and three standard deviations more are 19.
        const int paths = 2500;
        Assert.InRange(Count(Verdict.Verified, paths, random => Judge(1, 500, random, () => 0.1 + 2 / Math.Sqrt(paths) + Scatter(law, random))), 0, 19);
    }

    [Theory]
    [MemberData(nameof(Laws))]
    public void HalfTheToleranceIsVerifiedAndSeldomCondemned(string law)
    {
        Assert.InRange(Count(Verdict.Verified, 2500, random => Judge(20, 250, random, () => 0.05 + 0.1 * Scatter(law, random))), 0.95 * Trials, Trials);
        Assert.InRange(Count(Verdict.NotMet, 2500, random => Judge(50, 32, random, () => 0.05 + Scatter(law, random))), 0, 0.05 * Trials);
    }

    [Fact]
    public void ABiasThatFewPairsCannotProveIsAHint()
    {
        // The bias is three standard errors, and six times the hint's level of half a tolerance. Without one, few trials pass that level.
        int Hints(double bias) => Enumerable.Range(0, Trials).Select(seed => new Random(seed))
            .Count(random => Judge(2, 100, random, () => bias + Normal(random)).LikelyGap > 0.5);
        Assert.InRange(Hints(0.3), 0.7 * Trials, Trials);
        Assert.InRange(Hints(0), 0, 0.15 * Trials);
    }

    [Fact]
    public void AClearBiasIsCondemnedAndAVagueOneIsNot()
    {
        Assert.Equal(Trials, Count(Verdict.NotMet, 2500, random => Judge(2, 500, random, () => 0.3 + 0.3 * Normal(random))));
        Assert.InRange(Count(Verdict.Undecided, 1e6, random => Judge(20, 32, random, () => Normal(random))), 0.95 * Trials, Trials);
    }

    [Theory]
    [InlineData(1e9, 0)]
    [InlineData(0, 1e9)]
    [InlineData(1e200, 0)]
    [InlineData(300, 0)]
    public void ALoneRunawayDoesNotBuyItsOwnAllowance(double own, double twin)
    {
        Judgement calm = Judge(1, 500, new(1), () => 0);
        calm.Pairs.Add(0, 0, 10 + own, 10 + twin);
        Assert.Equal(Verdict.Verified, calm.VerdictFor(501));
        Assert.NotEqual(Verdict.Verified, new Judgement(calm.Pairs, calm.Tolerances).VerdictFor(501));
    }

    [Theory]
    [InlineData(0, Verdict.Verified)]
    [InlineData(1e3, Verdict.Undecided)]
    public void ARunawayAmongTheUnpairedPathsLeavesTheVerdictOpen(double runaway, Verdict expected)
    {
        var (random, totals) = (new Random(3), new EnsembleTotals(1, 1, 0, keepsPaths: false));
        for (totals.State.Count = 1; totals.State.Count < 4000; totals.State.Count++)
        {
            totals.State.Add(0, [10 + Normal(random)]);
        }

        totals.State.Add(0, [10 + runaway]);
        Judgement paired = Judge(1, 250, random, () => 0);
        var assessment = new Assessment(new(paired.Tolerances, paired.Pairs, IsNoisy: true, MaxSteps: 2), paired.Pairs, totals);
        Assert.Equal((expected, runaway > 0 ? Reason.UnpairedOutliers : Reason.Agreement), (assessment.Verdict, assessment.Reason));
    }

    [Fact]
    public void AnObservableThatIsNaNOnlyOnATwinIsNotVerified()
    {
        var (sums, totals) = (new PairedSums(new([1], [], 1, 0)), new EnsembleTotals(1, 1, 1, keepsPaths: false));
        sums.Add(0, 0, 1, double.NaN);
        Assert.Equal(Reason.Undefined, new Assessment(new(new(0.01, 0, [0]), sums, IsNoisy: false, MaxSteps: 2), null, totals).Reason);
    }

    [Fact]
    public void AnEventThatNoPairSawIsNotVerified()
    {
        var (sums, totals) = (new PairedSums(new([1], [], 0, 1)), new EnsembleTotals(1, 1, 0, keepsPaths: false) { Events = new(["Rare"], 1) });
        Enumerable.Range(0, 3 * 600).ToList().ForEach(k => sums.Add(0, k % 3, 0, 0));
        (totals.State.Count, totals.Events.Cells[0]) = (10_000, new(20, 20, 0.5, 1));
        var assessment = new Assessment(new(new(0.01, 0, [0, 0, 0]), sums, IsNoisy: true, MaxSteps: 2), sums, totals);
        Assert.Equal((Verdict.Undecided, Reason.Vague, 1), (assessment.Verdict, assessment.Reason, assessment.Outlier?.Quantity));
    }

    [Theory]
    [InlineData(false, 1, Verdict.Verified)]
    [InlineData(false, 0, Verdict.NotMet)]
    [InlineData(true, 1, Verdict.NotMet)]
    public void OnlyAnUncorrelatedScatterAfterAnEventIsTakenForOvershoot(bool isCorrelated, int fired, Verdict expected)
    {
        var (random, sums) = (new Random(1), new PairedSums(new([1], [0], 0, 1)));
        for (int k = 0; k < 500; k++)
        {
            double scatter = Normal(random);
            sums.Add(0, 0, 100 + 0.5 * scatter, 100 + 0.1 * (isCorrelated ? scatter : Normal(random)));
            Array.ForEach([1, 2, 3], quantity => sums.Add(0, quantity, fired, fired));
        }

        Assert.Equal(expected, new Judgement(sums, new(0.01, 0, new double[4]) { HasLocatedEvents = true }).VerdictFor(500));
    }

    [Theory]
    [InlineData(-0.3, Verdict.Verified)]
    [InlineData(0.3, Verdict.NotMet)]
    [InlineData(-3, Verdict.NotMet)]
    public void OnlyAMeanThatIsJustBelowZeroIsHeldToOneMolecule(double mean, Verdict expected)
    {
        var sums = new PairedSums(new([1], [0], 0, 0));
        Enumerable.Range(0, 100).ToList().ForEach(k => sums.Add(0, 0, mean + 0.001 * k, mean + 0.2 + 0.001 * k));
        Assert.Equal(expected, new Judgement(sums, new(0.01, 0, [0]) { Molecules = [1] }).VerdictFor(100));
    }

    [Fact]
    public void ALostTwinIsNotDropped()
    {
        Judgement judgement = Judge(1, 100, new(1), () => 0);
        judgement.Pairs.Lost = 1;
        Assert.Equal(Verdict.Undecided, judgement.VerdictFor(100));
    }

    private static int Count(Verdict verdict, double paths, Func<Random, Judgement> trial) =>
        Enumerable.Range(0, Trials).Count(seed => trial(new(seed)).VerdictFor(paths) == verdict);

    private static Judgement Judge(int quantities, int pairs, Random random, Func<double> difference)
    {
        var sums = new PairedSums(new([1], [.. Enumerable.Range(0, quantities)], 0, 0));
        for (int k = 0; k < pairs * quantities; k++)
        {
            (double x, double d) = (10 + Normal(random), difference());
            sums.Add(0, k % quantities, x + d / 2, x - d / 2);
        }

        return new(sums, new(0.01, 0, new double[quantities]));
    }

    // Each has a mean of 0 and a variance of about 1: a normal, Student's t with three degrees of freedom, and a jump on 2 % of the paths.
    private static double Scatter(string law, Random random) => law switch
    {
        "normal" => Normal(random),
        "heavy tails" => Normal(random) / Math.Sqrt(Enumerable.Range(0, 3).Sum(_ => Math.Pow(Normal(random), 2))),
        _ => random.NextDouble() < 0.02 ? 7 * Math.Sign(Normal(random)) : 0,
    };

    private static double Normal(Random random) => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * double.CosPi(2 * random.NextDouble());
}
