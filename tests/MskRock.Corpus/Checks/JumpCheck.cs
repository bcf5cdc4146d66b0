using MskRock.Corpus.Models;

namespace MskRock.Corpus.Checks;

/// <summary>Whether exact jumps agree with another program's, with no allowance but for sampling error.</summary>
internal static class JumpCheck
{
    private const int Paths = 1000;

    // All models together have some 20,000 figures, and chance takes one of so many this far about once in a hundred runs.
    public const double StandardErrors = 5;

    public static void Run(Settings settings, Report report)
    {
        var cache = new ModelCache(withLanes: true, settings.AcceptsStale, Kinetics.Jump);
        List<(int Id, bool Agrees, string Detail)> outcomes = [];
        foreach (NoisyReference reference in NoisyReference.ReadAll().Where(each => !each.IsAbundant))
        {
            if (settings.Models.FirstOrDefault(each => each.Id == reference.Id) is { } model)
            {
                (bool agrees, string detail) = cache.Use(model, network => Solve(network, reference, settings));
                outcomes.Add((reference.Id, agrees, detail));
                settings.Trace(model, detail);
            }
        }

        Report.List("Not in agreement", outcomes.Where(each => !each.Agrees).Select(each => (each.Id, each.Detail)));
        report.Share(outcomes.Count(each => each.Agrees), outcomes.Count, "are verified, and agree within sampling error", 100);
    }

    private static (bool Agrees, string Detail) Solve(INetwork network, NoisyReference reference, Settings settings)
    {
        (double[] start, int[] components) = reference.Prepare(network);
        var options = new SolverOptions { SaveAt = reference.Times, KeepPaths = true, MaxDegreeOfParallelism = settings.Threads, OnWarning = _ => { } };
        using var clock = new SolveClock(settings.Limit);
        try
        {
            Ensemble ensemble = network.SolveEnsemble(start, 0, reference.Times[^1], Paths, options, clock.Token);
            double seconds = clock.Elapsed.TotalSeconds;
            (double gap, string where) = ensemble.FailedPaths > 0 ? (double.NaN, "result") : components.SelectMany((i, k) => Gaps(ensemble, i, reference, k)).Max();
            return (
                gap <= StandardErrors && ensemble.Accuracy!.Verdict == Verdict.Verified,
                $"{ensemble.Statistics.Steps / Paths:N0} jumps a path, of {1e9 * seconds / ensemble.Statistics.Steps:F1} ns. "
                    + $"The {where} is {gap:F1} standard errors off. {string.Join(' ', ensemble.Warnings)}");
        }
        catch (OperationCanceledException)
        {
            return (false, "Timed out.");
        }
    }

    // Both samples have one law if all is well, and the wider of their estimates of it is the one that has seen its tail.
    // Neither can resolve less than one molecule on one path.
    // A gap is in standard errors, beyond what the tolerance allows. The ensemble must have kept its paths.
    public static IEnumerable<(double Gap, string Where)> Gaps(Ensemble ensemble, int i, NoisyReference reference, int k, double tolerance = 0)
    {
        double theirs = reference.Paths!.Value, size = reference.SystemSize;
        (double ofMean, double ofSpread) = (size * reference.ForMeans(k, tolerance), size * reference.ForSpreads(k, tolerance));
        double Error(double own, double other) => Math.Max(Math.Max(own, other * Math.Sqrt(theirs)), 1 / Math.Sqrt(Math.Min(Paths, theirs))) * Math.Sqrt((1.0 / Paths) + (1 / theirs));
        for (int time = 0; time < reference.Times.Length; time++)
        {
            (double mean, double spread, double other) = (size * ensemble.Mean(time)[i], size * ensemble.StandardDeviation(time)[i], size * reference.Spreads[k][time]);
            double fourth = Enumerable.Range(0, Paths).Average(path => Math.Pow((size * ensemble.PathState(path, time)[i]) - mean, 4));
            double ofVariance = Error(Math.Sqrt(Math.Max(0, fourth - Math.Pow(spread, 4))), 2 * other * size * reference.SpreadErrors![k][time]);
            string where = $"of {reference.Names[k]} at t = {reference.Times[time]}";
            yield return ((Math.Abs(mean - (size * reference.Means[k][time])) - ofMean) / Error(spread, size * reference.MeanErrors![k][time]), "mean " + where);
            yield return ((Math.Abs(spread - other) - ofSpread) * (spread + other) / ofVariance, "variance " + where);
        }
    }
}
