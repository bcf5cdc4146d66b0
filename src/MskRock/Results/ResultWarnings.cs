namespace MskRock;

/// <summary>What a user should know before trusting a result.</summary>
internal static class ResultWarnings
{
    // Retries beyond those of one rough patch show stages that are often unstable, once they pass this share of the steps.
    private const double RetriesOfARoughPatch = 10, SuspectShare = 1.0 / 250;

    // A step that is redone because of its own noise biases the result. At this share of the steps, the bias is about a percent.
    private const double BiasingShare = 1.0 / 50;

    /// <summary>On a chosen grid, what retries do to the result has been measured, and any <paramref name="shortfall"/> says so.</summary>
    public static string[] Of(Tally tally, long finished, long failed, SolverException? firstFailure, bool hasChosenGrid, string? shortfall)
    {
        List<string> warnings = [];
        if (failed > 0)
        {
            warnings.Add(Require.Text(
                $"{failed:N0} of {finished + failed:N0} paths failed and are left out of the statistics, which may bias them. ")
                + firstFailure?.Message);
        }

        if (shortfall is not null)
        {
            warnings.Add(shortfall);
        }

        if (!hasChosenGrid && ManyRetries(tally, finished + failed))
        {
            warnings.Add(Require.Text(
                $"{tally.RetriedSteps:N0} steps were redone, against {tally.Steps:N0} accepted, so the result may be wrong. ")
                + "Leave StepSize out to have the steps chosen. Or reduce it or change which terms are fast, and run CheckAccuracy.");
        }

        if (tally.PathsWithLowBound > 0)
        {
            warnings.Add("FastSpectralRadius or SlowSpectralRadius returned less than the true radius, so an estimate was used. "
                + "Raise the bound, or remove it.");
        }

        return [.. warnings];
    }

    public static bool ManyRetries(Tally tally, long paths) =>
        (tally.RetriedSteps > tally.Steps * SuspectShare && tally.RetriedSteps > RetriesOfARoughPatch * paths)
        || tally.RetriedSteps - ((double)tally.FewestRetries * paths) > Math.Max(RetriesOfARoughPatch, tally.Steps * BiasingShare);

    public static string Append(string summary, IReadOnlyList<string> warnings) =>
        string.Join(Environment.NewLine, [summary, .. warnings.Select(warning => "Warning: " + warning)]);
}
