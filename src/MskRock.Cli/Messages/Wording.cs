using System.Globalization;
using System.Text.RegularExpressions;

namespace MskRock.Cli.Messages;

/// <summary>Puts the library's messages, which speak of C# members, in terms of the command line.</summary>
internal static partial class Wording
{
    private const string OnlyInCode = "terms into Fast|terms are fast|in FastReactions|Method and NoiseDamping";

    private static readonly (string Phrase, string Replacement)[] Phrases =
    [
        ("Ensemble.Save", "--save or --checkpoint"),
        ("Merge only runs that differ in FirstPath and the number of paths", "Merge only runs that differ in nothing but --shard"),
        ("Give each shard its own range with FirstPath", "Name each shard once"),
        ("Method = Method.", "--method "),
        ("Kinetics.Langevin", "--kinetics langevin"),
        ("Kinetics.Jump", "--kinetics jump"),
        ("Kinetics.Hybrid", "--kinetics hybrid"),
        ("run: Method is", "run: --method is"),
        ("Save fewer times, or set KeepPaths and work from the paths", "Save fewer times with --points or --times, or work from --save-paths"),
        ("Give it a step of whole molecules", "Use --sweep with values that give whole molecules"),
        ("Give it a smaller Step", "Look at its effect with --sweep"),
        ("from FirstPath", "from path"),
        ("the parameter SystemSize", "SystemSize"),
        (", with an infinite SystemSize", " with --no-noise"),
    ];

    private static readonly Dictionary<string, string> Flags = new()
    {
        ["AbsoluteTolerance"] = "--absolute-tolerance",
        ["CheckpointPath"] = "--checkpoint",
        ["MaxSteps"] = "--max-steps",
        ["NoiseStream"] = "--noise-stream",
        ["SaveAt"] = "--times",
        ["Seed"] = "--seed",
        ["StepSize"] = "--step",
        ["SystemSize"] = "--system-size",
        ["Tolerance"] = "--tolerance",
        ["VerifiedComponents"] = "--species and --verify-shown",
        ["t1"] = "--until",
        ["x0"] = "the starting state",
    };

    /// <param name="message">The library's text.</param>
    /// <param name="ids">The model's own words, which stay as they are.</param>
    /// <param name="observables">The names of the run's observables.</param>
    public static string Translate(string message, IReadOnlyList<string> ids, IReadOnlyList<string> observables)
    {
        string usable = AdviceForCode().Replace(Mismatch.Explain(message), "");
        string plain = Phrases.Aggregate(usable, (text, each) => text.Replace(each.Phrase, each.Replacement, StringComparison.Ordinal));
        return Term().Replace(plain, term =>
            term.Groups["observable"].Success
                ? observables.ElementAtOrDefault(int.Parse(term.Groups["observable"].Value, CultureInfo.InvariantCulture)) ?? term.Value
            : Flags.TryGetValue(term.Groups["word"].Value, out string? flag) && !ids.Contains(term.Value) ? flag
            : term.Value);
    }

    /// <summary>The message without the name and value of a C# parameter, which .NET appends.</summary>
    public static string Of(Exception exception) =>
        exception is ArgumentException ? exception.Message.Split(" (Parameter '")[0] : exception.Message;

    /// <summary>Six digits, written as a model file would: 2.5e6.</summary>
    public static string Number(double value) => value.ToString("G6", CultureInfo.InvariantCulture).Split('E') switch
    {
        [string digits, string exponent] => $"{digits}e{int.Parse(exponent, CultureInfo.InvariantCulture)}",
        var whole => whole[0],
    };

    /// <summary>Three digits, written in the same way.</summary>
    public static string Rough(double value) => Number(Rounded(value, digits: 3));

    /// <summary>The number that one would get by typing the first digits of a value.</summary>
    public static double Rounded(double value, int digits) =>
        double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    public static string Counted(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>In the largest unit of which it has two, and to two digits at most.</summary>
    public static string Duration(double seconds)
    {
        (double Seconds, string Name)[] units = [(365.25 * 86_400, "years"), (86_400, "days"), (3600, "hours"), (60, "minutes")];
        (double length, string name) = units.FirstOrDefault(unit => seconds >= 2 * unit.Seconds, (1, "seconds"));
        return $"{Number(Rounded(seconds / length, digits: 2))} {name}";
    }

    // A last clause, or else a whole sentence, that advises what only a C# program can do.
    [GeneratedRegex($@"(, or|, and|;) [^.,;]*({OnlyInCode})[^.]*|(?<=\.) (?>(?:(?!, or |, and |; )[^.]|\.\w)*?({OnlyInCode}))(?:[^.]|\.\w)*\.")]
    private static partial Regex AdviceForCode();

    // Quoted text, such as a path, is matched first so that it stays whole.
    [GeneratedRegex(@"(?<!\w)'[^']*'|Observables\[(?<observable>\d+)\]|(options\.)?(?<word>\w+)")]
    private static partial Regex Term();
}
