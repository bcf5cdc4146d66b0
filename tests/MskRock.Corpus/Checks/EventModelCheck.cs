using System.Globalization;
using System.Reflection;
using System.Text;
using MskRock.CompilerServices;
using MskRock.Corpus.Models;

namespace MskRock.Corpus.Checks;

/// <summary>How many curated models with events solve without noise, and agree between two tolerances. None has a reference.</summary>
internal static class EventModelCheck
{
    private const int LeastPercentAgreeing = 90;
    private const double Loose = 1e-2, Tight = 1e-4;

    // The runs are compared at 20 times. The tight one saves ten times as many, to find each component's peak.
    private const int ComparedTimes = 20, Refinement = 10;

    // A model that names no time runs to the first of these by which an event has fired. A later breakpoint stands for "never".
    private const double Never = 1e8;
    private static readonly double[] Ends = [100, 1000, 10_000];

    public static string Folder => Path.Combine(Repository.Suites, "biomodels-refused");

    public static int[] Ids => [.. Directory.GetFiles(Folder, "*.xml.gz")
        .Where(path => Encoding.UTF8.GetString(Reference.Unpack(path)).Contains("<trigger", StringComparison.Ordinal))
        .Select(path => int.Parse(Path.GetFileName(path).AsSpan(0, 4), CultureInfo.InvariantCulture)).Order()];

    public static void Run(IReadOnlyList<int> ids, Settings settings, Report report)
    {
        if (ids.Count == 0)
        {
            return;
        }

        var cache = new ModelCache(withLanes: false, settings.AcceptsStale);
        List<EventOutcome> outcomes = [.. ids.Select(id => EventOutcome.Of(id, settings, () =>
            cache.Use(PathOf(id), () => Reference.Unpack(PathOf(id)), network => Compare(network.WithoutNoise(), settings.Limit))))];
        EventOutcome.ListFaults(outcomes);
        report.Share(outcomes.Count(each => each.Grade == Grade.Right), outcomes.Count, "models solve and agree", LeastPercentAgreeing);
    }

    /// <summary>Whether events lose paths once noise is on. Each model takes fixed steps, at a size where its largest species has 10,000 molecules.</summary>
    public static void RunWithNoise(IReadOnlyList<int> ids, Settings settings, Report report)
    {
        var cache = new ModelCache(withLanes: false, settings.AcceptsStale);
        List<EventOutcome> outcomes = [.. ids.Select(id => EventOutcome.Of(id, settings, () =>
            cache.Use(PathOf(id), () => Reference.Unpack(PathOf(id)), network => WithNoise(network, settings))))];
        EventOutcome.ListFaults(outcomes);
        report.Share(outcomes.Count(each => each.Grade == Grade.Right), outcomes.Count, "models keep all their paths", LeastPercentAgreeing);
    }

    private static string PathOf(int id) => Path.Combine(Folder, id.ToString("D4", CultureInfo.InvariantCulture) + ".xml.gz");

    private static (Grade, string) WithNoise(INetwork network, Settings settings)
    {
        Solution quiet = UntilAnEvent(network.WithoutNoise(), settings.Limit);
        double end = quiet.Times[^1], peak = Enumerable.Range(0, quiet.Times.Count).Max(k => quiet.State(k).ToArray().Max());
        using var clock = new SolveClock(settings.Limit);
        var options = new SolverOptions { StepSize = end / (settings.Steps ?? 10_000), MaxDegreeOfParallelism = settings.Threads, OnWarning = _ => { } };
        Ensemble ensemble = network.With("SystemSize", 1e4 / (peak > 0 ? peak : 1)).SolveEnsemble(network.InitialState, 0, end, settings.Paths, options, clock.Token);
        return (ensemble.FailedPaths == 0 ? Grade.Right : Grade.WrongWithWarning, $"{ensemble.Statistics}. {string.Join(' ', ensemble.Warnings)}");
    }

    private static Solution UntilAnEvent(INetwork network, TimeSpan limit)
    {
        double[] ends = LastBreakpoint(network) is > 0 and double last ? [2 * last] : Ends;
        Solution loose = Solve(network, ends[0], Loose, ComparedTimes, limit);
        foreach (double later in ends.Skip(1).TakeWhile(_ => loose.Events.Count == 0))
        {
            loose = Solve(network, later, Loose, ComparedTimes, limit);
        }

        return loose;
    }

    private static (Grade, string) Compare(INetwork network, TimeSpan limit)
    {
        Solution loose = UntilAnEvent(network, limit);
        Solution tight = Solve(network, loose.Times[^1], Tight, ComparedTimes * Refinement, limit);
        double Error(int i)
        {
            double peak = Enumerable.Range(0, tight.Times.Count).Max(k => Math.Abs(tight.State(k)[i]));
            double difference = Enumerable.Range(0, loose.Times.Count)
                .Max(k => Math.Abs(loose.State(k)[i] - tight.State(k * Refinement)[i]));
            return difference == 0 ? 0 : difference / peak;
        }

        (double error, string name) = network.Species().Select((name, i) => (Error: Error(i), name)).MaxBy(each => each.Error);
        string[] warnings = [.. loose.Warnings, .. tight.Warnings];
        return (
            error <= Loose ? Grade.Right : warnings.Length > 0 ? Grade.WrongWithWarning : Grade.WrongWithoutWarning,
            $"{100 * error:G3} % apart in {name} by t = {loose.Times[^1]:G6}, with {loose.Events.Count} and {tight.Events.Count} firings "
                + $"in {loose.Statistics.Steps:N0} and {tight.Statistics.Steps:N0} steps. " + warnings.FirstOrDefault());
    }

    private static Solution Solve(INetwork network, double end, double tolerance, int intervals, TimeSpan limit)
    {
        // Equal fractions give equal times, so both runs are on the same side of an event there.
        double[] times = [.. Enumerable.Range(0, intervals).Select(k => end * ((double)k / intervals))];
        using var clock = new SolveClock(limit);
        return network.Solve(
            network.InitialState, 0, end, new() { Tolerance = tolerance, SaveAt = times, OnWarning = _ => { } }, clock.Token);
    }

    // Periodic times are left out.
    private static double LastBreakpoint(INetwork network)
    {
        MethodInfo describe = network.GetType().GetMethod("MskRockShape", BindingFlags.NonPublic | BindingFlags.Instance)!;
        var list = new BreakpointList(0, Never, most: 0);
        ((ProblemShape)describe.Invoke(network, null)!).Breakpoints?.Invoke(list);
        return list.Times.Where(time => time < Never).DefaultIfEmpty().Max();
    }
}
