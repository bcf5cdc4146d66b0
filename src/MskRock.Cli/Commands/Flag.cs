using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;
using MskRock.Cli.Messages;

namespace MskRock.Cli.Commands;

/// <summary>Makes options, and reads their numbers alike in every culture, with an error that says what is expected.</summary>
internal static partial class Flag
{
    // Every whole number up to here is a double, so a count may be written as 1e6.
    private const double LargestCount = 1L << 53;

    public static Option<string> Of(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    public static Option<string[]> Repeated(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    public static double? Number(this ParseResult parsed, Option<string> option, string expected, Func<double, bool> isValid) =>
        parsed.GetValue(option) is { } text ? Number(text, option.Name, expected, isValid) : null;

    public static double? Positive(this ParseResult parsed, Option<string> option) =>
        parsed.Number(option, "a positive number, such as 2.5 or 1e3", value => value > 0);

    public static long? Count(this ParseResult parsed, Option<string> option, long least, double most = LargestCount) =>
        parsed.GetValue(option) is { } text ? Count(text, option.Name, least, most) : null;

    // Half the world writes a thousand as 1.000, which would pass for one.
    public static long Count(string text, string flag, long least, double most) => Thousands().IsMatch(text)
        ? throw new UsageException($"{flag} is given '{text}'. Write it without separators, such as 1000 or 1e3.")
        : (long)Number(
            text,
            flag,
            $"a whole number from {least} to {(most < LargestCount ? Wording.Number(most) : "9e15, such as 1000 or 1e6")}",
            value => double.IsInteger(value) && value >= least && value <= most);

    public static double Number(string text, string flag, string expected, Func<double, bool> isValid) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value) && isValid(value)
            ? value
            : throw new UsageException($"{flag} is given '{text}'. Give {expected}.");

    /// <summary>The words for an enum's members, such as "second-order", with something between them.</summary>
    public static string Words<T>(string separator)
        where T : struct, Enum => string.Join(separator, Enum.GetNames<T>().Select(name => WordStart().Replace(name, "-").ToLowerInvariant()));

    /// <summary>The member that a word names. Case and hyphens do not matter, so a name from a report will do.</summary>
    public static T? Choice<T>(this ParseResult parsed, Option<string> option)
        where T : struct, Enum => parsed.GetValue(option) is not { } text ? null
        : Array.Find(Enum.GetNames<T>(), name => name.Equals(text.Replace("-", "", StringComparison.Ordinal), StringComparison.OrdinalIgnoreCase)) is { } member
            ? Enum.Parse<T>(member)
            : throw new UsageException($"{option.Name} is given '{text}'. Give {Words<T>(" or ")}.");

    /// <summary>Refuses the first option together with any of the others.</summary>
    public static void Exclude(this ParseResult parsed, Option option, string reason, params Option[] others)
    {
        bool IsGiven(Option each) => parsed.GetResult(each) is { Implicit: false };
        if (IsGiven(option) && others.FirstOrDefault(IsGiven) is { } other)
        {
            throw new UsageException($"{option.Name} cannot go with {other.Name}: {reason}. Leave one out.");
        }
    }

    [GeneratedRegex("(?<=.)(?=[A-Z])")]
    private static partial Regex WordStart();

    [GeneratedRegex(@"^\s*\+?[0-9]{1,3}([.,' _][0-9]{3})+\s*$")]
    private static partial Regex Thousands();
}
