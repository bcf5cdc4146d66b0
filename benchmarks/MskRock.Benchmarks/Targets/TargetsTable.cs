using System.Globalization;
using MskRock.Benchmarks.Baselines;
using MskRock.Benchmarks.Reports;
using MskRock.Benchmarks.Timing;

namespace MskRock.Benchmarks.Targets;

/// <summary>Prints the targets. Each row has a process of its own, so that the JIT's profile of one cannot slow another.</summary>
internal static class TargetsTable
{
    /// <summary>The rows with one of these names, or with a name that goes on from one after a hyphen. No names select all.</summary>
    public static IEnumerable<Target> Select(string[] names) => Target.All.Where(target =>
        names.Length == 0 || names.Any(name => target.Name == name || target.Name.StartsWith(name + "-", StringComparison.Ordinal)));

    /// <summary>Returns whether every row could be measured or was skipped. A missed target is a result, not a failure.</summary>
    public static bool Print(Race race, string[] names)
    {
        bool complete = true;
        Markdown.Header("Row", "Measure", "MskRock", "Baseline", "Result (range)", "Target", "Met");
        foreach (Target target in Select(names))
        {
            string[] arguments = ["row", target.Name, "--clock", $"{race.Clock}", "--rounds", $"{race.Rounds}"];
            using Child child = Child.OfSelf(arguments, target.WithoutAvx512);
            try
            {
                Console.Write(child.Finish());
            }
            catch (InvalidOperationException)
            {
                PrintRow(target, new Outcome("", "", "failed: see the error output", false));
                complete = false;
            }
        }

        Markdown.Footer(race, NativeProgram.CompilerVersion);
        return complete;
    }

    public static void MeasureRow(Race race, string name)
    {
        Target target = Target.All.Single(each => each.Name == name);
        PrintRow(target, target.Measure(race, target.Bound));
    }

    private static void PrintRow(Target target, Outcome outcome) => Markdown.Row(
        $"`{target.Name}`", target.Title, outcome.Ours, outcome.Baseline, outcome.Result,
        target.Bound is null ? "" : string.Format(CultureInfo.InvariantCulture, target.Wording, target.Bound),
        outcome.Met switch { true => "yes", false => "**no**", null => "" });
}
