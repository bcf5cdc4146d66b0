using MskRock.Multilevel;

namespace MskRock;

/// <summary>The verdict on a multilevel sum, and its words.</summary>
internal static class EstimateReport
{
    public static (AccuracyReport Report, Warning[] Findings) Of(LevelSum sum, Evidence evidence, CancellationToken cancellation)
    {
        (Level top, Level reviewed) = (sum.Check ?? sum.Terms[0], sum.Reviewed);
        if (sum.Used.FirstOrDefault(level => level.Lost == level.Count) is { Failure: { } failure })
        {
            throw failure;
        }

        (Verdict verdict, string headline) = Judge(sum, evidence, top.Run);
        IEnumerable<string?> Lines() =>
        [
            headline,
            sum.Defined is [] ? null : $"Nearest its limit: {Nearest(sum, top.Run)}.",
            Reports.Coverage(Quantities.Of(top.Run, maySample: false), top.Run.Naming, top.Run.Shape.Dimension),
            .. sum.Terms.Select((level, k) => $"{(k == 0 ? "Paths" : "Pairs")}, {new EstimateLevel(level, sum)}."),
            sum is { IsSound: true, Check: { } check } && !sum.Terms.Contains(check)
                ? $"More levels would not pay. These bound the error of the steps: pairs, {new EstimateLevel(check, sum)}."
                : null,
        ];
        return (new(verdict, verdict != Verdict.NotMet && evidence.Doubt == Doubt.None, sum.Judgement, top.Run.Shape.Dimension, Lines),
        [
            .. verdict == Verdict.Verified ? [] : (Warning[])[new(sum.Used.Any(level => level.Lost > 0) ? WarningCode.LostPaths : WarningCode.NotVerified, headline)],
            .. ResultWarnings.Of(top.Totals.Tally, top.Count, null, top.Run.Naming).Where(warning => warning.Code == WarningCode.LowBound),
            .. JumpTrial.Settle([.. EnsembleJob.Review(reviewed.Run, reviewed.Totals)], reviewed.Run, new(0, reviewed.Count), reviewed.Totals, cancellation),
        ]);
    }

    private static (Verdict, string) Judge(LevelSum sum, Evidence evidence, Run run)
    {
        (Verdict, string) Short(Verdict verdict, string cause) => (verdict, Reports.Shortfall(verdict, run.Options.Tolerance, cause));
        var ofThePlan = new Assessment(evidence, null, null);
        return sum.Used.FirstOrDefault(level => level.Lost > 0) is { } lossy
                ? Short(Verdict.NotMet, $"Paths failed, so the means are not those of all paths. {lossy.Failure?.Message}")
            : evidence.Doubt != Doubt.None ? (ofThePlan.Verdict, new Reports(ofThePlan.Judgement, run.Naming).Headline(ofThePlan))
            : !Array.TrueForAll(sum.Held, each => double.IsFinite(each.Error)) ? Short(Verdict.Undecided, "An observable is not a number on some paths. Define it for every state.")
            : sum.IsWithinTolerance ? (Verdict.Verified, $"Verified: steps and sampling together keep means within {Reports.Percent(run.Options.Tolerance)}.")
            : sum.LeastBias > 1 ? Short(Verdict.NotMet, $"The means still move when the steps are doubled. A finer grid {RunArguments.Limit(run.Options.MaxSteps)}")
            : Short(Verdict.Undecided, "Neither more paths nor shorter steps could settle it. Raise MaxSteps or Tolerance, or verify less, with VerifiedComponents.");
    }

    private static string Nearest(LevelSum sum, Run run)
    {
        SummedMean mean = sum.Defined.MaxBy(each => Figure.Ratio(each.Error, each.Top.Tolerance));
        string Share(double error) => Reports.Percent(Figure.Ratio(error, mean.Top.Scale));
        return $"the {mean.Top.NameIn(sum.Judgement.Pairs.Quantities, run.Naming)}. "
            + $"The steps add at most {Share(mean.Steps)} to its error, and sampling {Share(mean.Sampling)}";
    }
}
