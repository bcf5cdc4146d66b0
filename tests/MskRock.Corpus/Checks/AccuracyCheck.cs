using MskRock.Corpus.Models;

namespace MskRock.Corpus.Checks;

/// <summary>How many models come out right without noise, with the options that a new user has.</summary>
internal static class AccuracyCheck
{
    private const int LeastPercentRight = 96;
    private const double LargestSilentError = 0.02;
    private const double MedianMilliseconds = 50;
    private const double LongestSeconds = 20;

    private static readonly (Grade Grade, string Title)[] Causes =
    [
        (Grade.WrongWithWarning, "Wrong, with a warning"),
        (Grade.WrongWithoutWarning, "Wrong, without a warning"),
        (Grade.Failed, "Failed"),
        (Grade.TimedOut, "Timed out"),
        (Grade.Refused, "Refused"),
    ];

    public static void Run(Settings settings, Report report)
    {
        var cache = new ModelCache(withLanes: false, settings.AcceptsStale);
        List<(int Id, RateEquationRun Run)> runs =
            [.. settings.Models.Select(reference => (reference.Id, Solve(reference, cache, settings)))];
        foreach ((Grade grade, string title) in Causes)
        {
            Report.List(title, runs.Where(each => each.Run.Grade == grade).Select(each => (each.Id, each.Run.Detail)));
        }

        Report.List("Right, with a warning", runs.Where(each => each.Run is { Grade: Grade.Right, Solution.Warnings.Count: > 0 })
            .Select(each => (each.Id, each.Run.Detail)));
        report.Share(runs.Count(each => each.Run.Grade == Grade.Right), runs.Count, "are right", LeastPercentRight);
        int silent = runs.Count(each => each.Run is { Grade: Grade.WrongWithoutWarning, Error: > LargestSilentError });
        report.Target(silent == 0, $"{silent} are over {100 * LargestSilentError} % off without a warning", "none");

        // A sample serves as a test, and no test depends on a clock.
        if (runs.Count < Reference.ReadAll().Count)
        {
            return;
        }

        runs.Sort((a, b) => a.Run.Time.CompareTo(b.Run.Time));
        (double median, double longest) = (runs[runs.Count / 2].Run.Time.TotalMilliseconds, runs[^1].Run.Time.TotalSeconds);
        report.Target(median < MedianMilliseconds, $"the median solve takes {median:F1} ms", $"under {MedianMilliseconds} ms");
        report.Target(longest <= LongestSeconds, $"the longest, of {runs[^1].Id}, takes {longest:F2} s", $"at most {LongestSeconds} s");
    }

    private static RateEquationRun Solve(Reference reference, ModelCache cache, Settings settings)
    {
        RateEquationRun run;
        try
        {
            run = cache.Use(reference, network => RateEquationRun.Of(network, reference, settings.Options(reference), settings.Limit));
        }
        catch (RefusedException refusal)
        {
            run = new RateEquationRun(Grade.Refused, refusal.Message);
        }

        settings.Trace(reference, run);
        return run;
    }
}
