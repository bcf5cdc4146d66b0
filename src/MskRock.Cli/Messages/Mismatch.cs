using System.Text.RegularExpressions;

namespace MskRock.Cli.Messages;

/// <summary>Says which option made two runs differ, where the library names the fact that it compared.</summary>
internal static partial class Mismatch
{
    private const string Quantities = "--species and --concentrations", Model = "model file, --set, --kinetics and version of mskrock";

    // The values of these facts are hashes or mean nothing to a user, so only the options are shown.
    private static readonly (string Fact, string Subject, string Options)[] Facts =
    [
        ("SaveAt", "the saved times", "--points or --times"),
        ("the number of Observables", "the reported quantities", Quantities),
        ("the choice of --species", "the reported quantities", Quantities),
        ("the list of other values", "the reported quantities", Quantities),
        ("x0", "the starting values", "model file and --set"),
        ("Distributions", "the kept figures", "--quantiles or --histogram"),
        ("KeepPaths", "the numbers of paths", "--paths"),
        ("the hash of the equations", "the equations", Model),
        ("the chosen Grid", "the chosen steps", Model),
    ];

    public static string Explain(string message) =>
        Difference().Replace(Range().Replace(message, "$0. Give the same --paths and --shard"), WithOptions);

    private static string WithOptions(Match match)
    {
        (string fact, string places) = (match.Groups["fact"].Value, $"{match.Groups["here"].Value} and {match.Groups["there"].Value}");
        return Array.Find(Facts, each => each.Fact == fact) is ({ }, string subject, string options)
                ? $"{subject} {places} differ. Give the same {options}"
            : fact == "the parameter SystemSize" ? $"{match.Value}. Give the same system size, with or without --no-noise"
            : fact.StartsWith("the parameter ", StringComparison.Ordinal) ? $"{match.Value}. Give the same model file and --set"
            : match.Value;
    }

    [GeneratedRegex(@"it is for \d+ paths from FirstPath \d+, not \d+ from \d+")]
    private static partial Regex Range();

    [GeneratedRegex(@"(?<=(another|one) run: )(?<fact>.+?) is .+? (?<here>in the file|in shard \d+), but .+? (?<there>now|in shard \d+)(?=\.)")]
    private static partial Regex Difference();
}
