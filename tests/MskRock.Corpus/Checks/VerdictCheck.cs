using MskRock.Corpus.Models;

namespace MskRock.Corpus.Checks;

/// <summary>Whether noisy runs with a new user's options are right, and whether their verdicts say so.</summary>
internal static class VerdictCheck
{
    // The tool's default.
    private const int Paths = 1000;
    private const int LeastPercentVerified = 90;

    // The linear noise approximation is itself approximate, so it gets this multiple of the tolerance.
    private const double ForTheApproximation = 1.5;

    // Chance takes the largest of a model's few hundred figures this far about once in a thousand models.
    private const double StandardErrors = 4.5;

    // In these a species nears zero at a time that varies from path to path, so its law is far from normal. Where its spread is over
    // half its mean, exact jumps contradict the approximation. VerdictTests holds the solver to their values instead.
    private static readonly int[] Skewed = [157, 815];

    public static void Abundant(Settings settings, Report report)
    {
        List<Outcome> outcomes = Run(settings, isAbundant: true);
        report.Share(
            outcomes.Count(each => each is { IsRight: true, Verdict: Verdict.Verified }), outcomes.Count, "are verified and right", LeastPercentVerified);
        int wrong = outcomes.Count(each => each is { IsRight: false, Verdict: Verdict.Verified });
        report.Target(wrong == 0, $"{wrong} are verified and wrong", "none");
    }

    /// <summary>The verdict covers the steps alone, and not whether the Langevin equation suits rare molecules. A warning must tell of that.</summary>
    public static void Rare(Settings settings, Report report)
    {
        List<Outcome> outcomes = Run(settings, isAbundant: false);
        int silent = outcomes.Count(each => each is { IsRight: false, HasWarning: false });
        report.Target(silent == 0, $"{silent} are wrong without a warning", "none");
        Console.WriteLine($"{outcomes.Count(each => each.IsRight && each.Detail.Contains("MSK208", StringComparison.Ordinal))} of the "
            + $"{outcomes.Count(each => each.IsRight)} that are right are warned of rare species.");
    }

    /// <summary>With fixed steps no run falls back on exact jumps, so that measures the blend alone.</summary>
    public static void Hybrid(Settings settings, Report report, bool isAbundant)
    {
        List<Outcome> outcomes = Run(settings, isAbundant, Kinetics.Hybrid);
        report.Share(outcomes.Count(each => each.IsRight), outcomes.Count, "are right", isAbundant ? 97 : 90);
        int silent = outcomes.Count(each => each is { IsRight: false, HasWarning: false });
        report.Target(silent == 0, $"{silent} are wrong without a warning", "none");
        Console.WriteLine($"{outcomes.Count(each => each.IsExact)} took exact jumps, and {outcomes.Count(each => each.Verdict == Verdict.Verified)} are verified.");
    }

    public static void Both(Settings settings, Report report)
    {
        Abundant(settings, report);
        Rare(settings, report);
    }

    private static List<Outcome> Run(Settings settings, bool isAbundant, Kinetics kinetics = Kinetics.Langevin)
    {
        var cache = new ModelCache(withLanes: true, settings.AcceptsStale, kinetics);
        List<Outcome> outcomes = [];
        foreach (NoisyReference reference in NoisyReference.ReadAll().Where(each => each.IsAbundant == isAbundant))
        {
            if (settings.Models.FirstOrDefault(each => each.Id == reference.Id) is { } model)
            {
                outcomes.Add(cache.Use(model, network => Solve(network, reference, settings, kinetics)));
                settings.Trace(model, outcomes[^1].Detail);
            }
        }

        foreach (IGrouping<string, Outcome> group in outcomes.GroupBy(each => each.Heading).OrderBy(group => group.Key, StringComparer.Ordinal))
        {
            Report.List($"{group.Key}, with {(isAbundant ? "abundant" : "rare")} molecules", group.Select(each => (each.Id, each.Detail)));
        }

        return outcomes;
    }

    private static Outcome Solve(INetwork network, NoisyReference reference, Settings settings, Kinetics kinetics)
    {
        (double[] start, int[] components) = reference.Prepare(network);
        var options = new SolverOptions { SaveAt = reference.Times, MaxDegreeOfParallelism = settings.Threads, OnWarning = _ => { } };

        // A species that has one molecule on a few paths has no normal law, so whole molecules are judged as exact jumps are.
        bool isCounted = kinetics != Kinetics.Langevin && !reference.IsAbundant;
        options = options with { StepSize = reference.Times[^1] / settings.Steps ?? 0, KeepPaths = isCounted };
        using var clock = new SolveClock(settings.Limit);
        try
        {
            Ensemble ensemble = network.SolveEnsemble(start, 0, reference.Times[^1], Paths, options, clock.Token);
            (double error, string where) = components.SelectMany((i, k) => !isCounted || ensemble.FailedPaths > 0
                ? Errors(ensemble, i, reference, k, options.Tolerance)
                : JumpCheck.Gaps(ensemble, i, reference, k, options.Tolerance).Select(each => (Math.Max(0, each.Gap) / JumpCheck.StandardErrors, each.Where))).Max();
            Verdict verdict = ensemble.Accuracy?.Verdict ?? Verdict.Undecided;
            string detail = $"{verdict} in {clock.Elapsed.TotalSeconds:F2} s, {ensemble.Grid}. "
                + $"The {where} is off by {error:F2} of what is allowed. {string.Join(' ', ensemble.Warnings)}";
            return new(reference.Id, verdict, error <= 1, ensemble.Warnings.Count > 0, detail.TrimEnd()) { IsExact = ensemble.Grid?.Steps == 0 };
        }
        catch (Exception exception) when (exception is SolverException or OperationCanceledException)
        {
            return new(reference.Id, null, false, true, exception is SolverException ? exception.Message : "Timed out.");
        }
    }

    private static IEnumerable<(double Error, string Where)> Errors(Ensemble ensemble, int i, NoisyReference reference, int k, double tolerance)
    {
        (double[] means, double[] spreads) = (reference.Means[k], reference.Spreads[k]);
        tolerance *= reference.IsAbundant ? ForTheApproximation : 1;
        for (int time = 0; time < means.Length; time++)
        {
            if (reference.IsAbundant && Skewed.Contains(reference.Id) && spreads[time] > means[time] / 2)
            {
                continue;
            }

            // A spread of rounding's size stands for none.
            double error = spreads[time] / Math.Sqrt(Paths), rounding = reference.ForMeans(k, 5e-9);
            double ofMean = reference.ForMeans(k, tolerance) + (StandardErrors * double.Hypot(error, reference.MeanErrors?[k][time] ?? 0));
            double ofSpread = reference.ForSpreads(k, tolerance) + rounding
                + (StandardErrors * double.Hypot(error / Math.Sqrt(2), reference.SpreadErrors?[k][time] ?? 0));
            string where = $"of {reference.Names[k]} at t = {reference.Times[time]}";
            yield return (Share(ensemble.Mean(time)[i] - means[time], ofMean), "mean " + where);
            yield return (Share(ensemble.StandardDeviation(time)[i] - spreads[time], ofSpread), "spread " + where);
        }

        static double Share(double gap, double allowed) => gap == 0 ? 0 : double.IsNaN(gap) ? double.PositiveInfinity : Math.Abs(gap) / allowed;
    }

    private sealed record Outcome(int Id, Verdict? Verdict, bool IsRight, bool HasWarning, string Detail)
    {
        public bool IsExact { get; init; }

        public string Heading => Verdict is null ? "Without a result"
            : IsRight ? (Verdict == MskRock.Verdict.Verified ? "Right and verified" : "Right, but not verified")
            : HasWarning ? "Wrong, with a warning" : "Silently wrong";
    }
}
