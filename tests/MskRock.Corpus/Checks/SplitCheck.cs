using MskRock.Corpus.Models;

namespace MskRock.Corpus.Checks;

/// <summary>Compares the automatic split with SK-ROCK, at the same step and without noise.</summary>
internal static class SplitCheck
{
    private const int DefaultSteps = 10_000;
    private const double LargestError = 0.05;

    public static void Run(Settings settings, Report report)
    {
        settings = settings with { Steps = settings.Steps ?? DefaultSteps };
        var cache = new ModelCache(withLanes: false, settings.AcceptsStale);
        List<Comparison> split = [.. settings.Models
            .Select(reference => cache.Use(reference, network => Compare(network, reference, settings)))
            .OfType<Comparison>()];
        List<Comparison> wrong = [.. split.Where(each => each.SingleRate.Grade == Grade.Right && each.Multirate.Error > LargestError)];
        List<Comparison> finished = [.. split.Where(each => each.SpeedUp is not null).OrderBy(each => each.SpeedUp)];
        Report.List("Wrong under the split", wrong.Select(each => (each.Id, each.ToString())));
        Report.List("More work under the split", finished.Where(each => each.SpeedUp < 1).Select(each => (each.Id, each.ToString())));
        Console.WriteLine($"{split.Count} of {settings.Models.Count} models are split.");
        if (finished.Count > 0)
        {
            Console.WriteLine($"At the median, SK-ROCK evaluates {finished[finished.Count / 2].SpeedUp:F2} times as many rate laws.");
        }

        report.Target(wrong.Count == 0, $"{wrong.Count} are over {100 * LargestError} % off where SK-ROCK is right", "none");
    }

    private static Comparison? Compare(INetwork network, Reference reference, Settings settings)
    {
        int fast = network.FastReactions().Count;
        if (fast == 0)
        {
            return null;
        }

        RateEquationRun Solve(Method method) =>
            RateEquationRun.Of(network, reference, settings.Options(reference) with { Method = method }, settings.Limit);
        var comparison = new Comparison(reference.Id, fast, reference.CountRateLaws(), Solve(Method.MskRock), Solve(Method.SkRock));
        settings.Trace(reference, comparison);
        return comparison;
    }

    private sealed record Comparison(int Id, int FastLaws, int Laws, RateEquationRun Multirate, RateEquationRun SingleRate)
    {
        /// <summary>Null unless both runs finished.</summary>
        public double? SpeedUp => Work(SingleRate) / Work(Multirate);

        public override string ToString() => $"{FastLaws} of {Laws} fast, saving {SpeedUp:F2}x in laws and "
            + $"{SingleRate.Time / Multirate.Time:F2}x in time. Split: {Multirate.Detail} SK-ROCK: {SingleRate.Detail}";

        private double? Work(RateEquationRun run) => run.Solution?.Statistics is { } counts
            ? ((double)counts.FastEvaluations * FastLaws) + ((double)counts.SlowEvaluations * (Laws - FastLaws))
            : null;
    }
}
