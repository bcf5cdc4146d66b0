using System.Globalization;
using MskRock.Corpus.Models;
using MskRock.Networks.Tests.Suites;

namespace MskRock.Corpus.Checks;

/// <summary>How many of the SBML Test Suite's cases with events match their expected results.</summary>
internal static class EventSuiteCheck
{
    private const int LeastPercentMatching = 98;

    public static string Folder => Path.Combine(Repository.Suites, "events");

    public static int[] Ids => [.. Directory.GetFiles(Folder, "*-settings.txt")
        .Select(path => int.Parse(Path.GetFileName(path).AsSpan(0, 5), CultureInfo.InvariantCulture)).Order()];

    public static void Run(IReadOnlyList<int> ids, Settings settings, Report report)
    {
        if (ids.Count == 0)
        {
            return;
        }

        var cache = new ModelCache(withLanes: false, settings.AcceptsStale);
        List<EventOutcome> outcomes = [.. ids.Select(id => EventOutcome.Of(id, settings, () =>
        {
            var one = new SuiteCase(Folder, id.ToString("D5", CultureInfo.InvariantCulture));
            return cache.Use(one.File.Path, () => File.ReadAllBytes(one.File.Path), network =>
            {
                using var clock = new SolveClock(settings.Limit);
                string? mismatch = EventCase.Mismatch(one, network, clock.Token);
                return (mismatch is null ? Grade.Right : Grade.WrongWithoutWarning, mismatch ?? "");
            });
        }))];
        EventOutcome.ListFaults(outcomes);
        report.Share(outcomes.Count(each => each.Grade == Grade.Right), outcomes.Count, "cases match", LeastPercentMatching);
        int unexplained = outcomes.Count(each => each.Grade is not (Grade.Right or Grade.Refused));
        report.Target(unexplained == 0, $"{unexplained} neither match nor are refused", "none");
    }
}
