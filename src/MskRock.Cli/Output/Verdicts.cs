using MskRock.Cli.Messages;
using MskRock.Cli.Running;

namespace MskRock.Cli.Output;

/// <summary>All that the tool says of accuracy.</summary>
internal static class Verdicts
{
    private const string Unmeasured = "The error of a fixed step is not measured. Leave --step out to have it verified.";

    /// <summary>A word for a run's row in a table, or nothing if all is well.</summary>
    public static string Mark(Ensemble ensemble) =>
        IsDoubtful(ensemble) ? "not verified" : ensemble.FailedPaths > 0 ? "lost paths" : ensemble.Warnings.Count > 0 ? "warning" : "";

    /// <summary>The lines that end a summary: the library's report on one run, or one verdict on all of a study's.</summary>
    public static IEnumerable<string> Lines(Results results)
    {
        Ensemble first = results.Outcomes[0].Ensemble;
        string methods = string.Join(" or ", results.Outcomes.Select(outcome => SchemeOf(outcome.Ensemble)).Distinct());
        if (!results.Study.IsSwept)
        {
            string report = results.Columns.Translate(first.Accuracy?.ToString() ?? Unmeasured);
            return [$"{results.PathCount}, by {methods}.", .. report.Split(Environment.NewLine)];
        }

        int runs = results.Study.Runs, doubtful = results.Runs.Count(run => run is null || IsDoubtful(run));
        return
        [
            $"{Wording.Counted(runs, "run")}. {results.PathCount}, by {methods}.",
            first.Accuracy is null ? Unmeasured
            : doubtful == 0 ? "Verified: every run keeps the tolerance."
            : $"Not verified: {doubtful:N0} of {Wording.Counted(runs, "run")}. The table marks them, and the warnings say what to change.",
        ];
    }

    // Jumps have no stages.
    public static bool HasJumps(Ensemble ensemble) => ensemble.Statistics.MaxStages == 0 && (ensemble.Statistics.Steps > 0 || ensemble.Grid is { Steps: 0 });

    // Only hybrid jumps take implicit steps.
    private static string SchemeOf(Ensemble ensemble) => HasJumps(ensemble)
        ? ensemble.Statistics is { Method: Method.LinearlyImplicit, SlowEvaluations: > 0 } ? "jumps and Langevin steps" : "jumps"
        : ensemble.Statistics.Method.ToString();

    private static bool IsDoubtful(Ensemble ensemble) => ensemble.Accuracy is { Verdict: not Verdict.Verified };
}
