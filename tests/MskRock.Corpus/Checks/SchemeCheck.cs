using MskRock.Corpus.Models;

namespace MskRock.Corpus.Checks;

/// <summary>Times each model's noise-free solve under the plan's own choice, and under each scheme by name.</summary>
internal static class SchemeCheck
{
    private const double Near = 1.3;
    private const int LeastPercentNear = 90, Rounds = 5;

    public static void Run(Settings settings, Report report)
    {
        var cache = new ModelCache(withLanes: false, settings.AcceptsStale);
        List<Outcome> outcomes = [.. settings.Models.Select(model => cache.Use(model, network => Race(network, model, settings))).OfType<Outcome>()];
        Report.List("Faster by name", outcomes.Where(each => each.Ratio > Near).Select(each => (each.Id, each.ToString())));
        Console.WriteLine(string.Join(", ", outcomes.CountBy(each => each.Chosen).Select(each => $"{each.Value} take {each.Key}")) + ".");
        report.Share(outcomes.Count(each => each.Ratio <= Near), outcomes.Count, $"are within {Near} of the fastest scheme", LeastPercentNear);
    }

    private static Outcome? Race(INetwork network, Reference model, Settings settings)
    {
        SolverOptions options = settings.Options(model);
        RateEquationRun first = RateEquationRun.Of(network, model, options, settings.Limit);
        if (first.Solution is not { Accuracy.Verdict: Verdict.Verified } solution)
        {
            return null;
        }

        // A scheme that has once been slower than the plan's first solve cannot be the fastest, and is not timed again.
        double Time(SolverOptions each) => RateEquationRun.Of(network, model, each, first.Time) is { Solution.Accuracy.Verdict: Verdict.Verified } run
            ? run.Time.TotalSeconds
            : double.PositiveInfinity;
        (Dictionary<Method, double> named, double own) = (Enum.GetValues<Method>().ToDictionary(method => method, _ => double.MaxValue), first.Time.TotalSeconds);
        for (int round = 0; round < Rounds; round++)
        {
            own = Math.Min(own, Time(options));
            foreach (Method method in named.Keys.Where(method => round == 0 || named[method] < 2 * own).ToList())
            {
                named[method] = Math.Min(named[method], Time(options with { Method = method }));
            }
        }

        (Method best, double time) = named.MinBy(each => each.Value);
        var outcome = new Outcome(model.Id, solution.Statistics.Method, best, own / time);
        settings.Trace(model, $"{outcome} Its stiffness is {model.T * (solution.Statistics.MaxSlowRadius + solution.Statistics.MaxFastRadius):G2}.");
        return outcome;
    }

    private sealed record Outcome(int Id, Method Chosen, Method Best, double Ratio)
    {
        public override string ToString() => $"The plan's {Chosen} takes {Ratio:F2} times as long as {Best} by name.";
    }
}
