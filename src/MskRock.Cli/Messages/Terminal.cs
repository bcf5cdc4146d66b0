using System.Globalization;
using Spectre.Console;

namespace MskRock.Cli.Messages;

/// <summary>Where a command writes. Results go to the output, and all else to the error stream, so that results can be piped.</summary>
internal sealed record Terminal(TextWriter Output, TextWriter Error, bool IsInteractive)
{
    /// <summary>Text on one line, with nothing in it that a terminal would obey or that XML forbids.</summary>
    public static string Plain(string text) => string.Concat(text.EnumerateRunes().Select(letter =>
        System.Text.Rune.GetUnicodeCategory(letter) is UnicodeCategory.Control or UnicodeCategory.OtherNotAssigned
            or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator ? " " : letter.ToString()));

    public void Say(string message) => Error.WriteLine(Plain(message));

    public void Warn(string message) => Say("warning: " + message);

    /// <summary>Does the work, and on a terminal shows a bar for the fraction that it reports.</summary>
    public T WithProgress<T>(string label, Func<IProgress<double>?, T> work) => IsInteractive ? WithBar(label, work) : work(null);

    private T WithBar<T>(string label, Func<IProgress<double>?, T> work) =>
        AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Error), Interactive = InteractionSupport.Yes })
            .Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new ElapsedTimeColumn())
            .Start(bars => work(bars.AddTask(Markup.Escape(Plain(label)), maxValue: 1)));
}
