using System.CommandLine;
using System.Globalization;
using MskRock.Cli.Messages;

namespace MskRock.Cli.Commands;

/// <summary>Makes options, and reads their numbers alike in every culture, with an error that says what is expected.</summary>
internal static class Flag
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
        (long?)parsed.Number(
            option,
            most < LargestCount ? $"a whole number from {least} to {most}" : $"a whole number of {least} or more, such as 1000 or 1e6",
            value => double.IsInteger(value) && value >= least && value <= most);

    public static double Number(string text, string flag, string expected, Func<double, bool> isValid) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value) && isValid(value)
            ? value
            : throw new UsageException($"{flag} is given '{text}'. Give {expected}.");

    /// <summary>Refuses the first option together with any of the others.</summary>
    public static void Exclude(this ParseResult parsed, Option option, string reason, params Option[] others)
    {
        bool IsGiven(Option each) => parsed.GetResult(each) is { Implicit: false };
        if (IsGiven(option) && others.FirstOrDefault(IsGiven) is { } other)
        {
            throw new UsageException($"{option.Name} cannot go with {other.Name}: {reason}. Leave one out.");
        }
    }
}
