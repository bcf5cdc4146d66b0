using System.Globalization;
using System.Text;
using Spectre.Console;

namespace MskRock.Cli.Messages;

/// <summary>Where a command writes. Results go to the output, and all else to the error stream, so that results can be piped.</summary>
internal sealed record Terminal(TextWriter Output, TextWriter Error, bool IsInteractive)
{
    // While a bar is shown, messages go through its console, which draws it again below them.
    private volatile IAnsiConsole? underBar;

    /// <summary>What <see cref="Output"/> writes to, for a file's content.</summary>
    public required Stream OutputBytes { get; init; }

    /// <summary>Whether the output goes to a screen.</summary>
    public bool ShowsOutput { get; init; }

    /// <summary>Text on one line, with nothing in it that a terminal would obey, that XML forbids, or that hides or reorders text.</summary>
    public static string Plain(string text) => string.Concat(text.EnumerateRunes().Select(letter => Rune.GetUnicodeCategory(letter) switch
    {
        UnicodeCategory.Control or UnicodeCategory.OtherNotAssigned or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator => " ",

        // Some scripts need the two joiners for their spelling.
        UnicodeCategory.Format when letter.Value is not (0x200C or 0x200D) => $"<U+{letter.Value:X4}>",
        _ => letter.ToString(),
    }));

    /// <summary>A message that cannot be shown, as after a terminal has closed, must not cost the results.</summary>
    public void Say(string message)
    {
        try
        {
            if (underBar is { } screen)
            {
                screen.WriteLine(Plain(message));
            }
            else
            {
                Error.WriteLine(Plain(message));
            }
        }
        catch (IOException)
        {
            // There is nowhere left to report it.
        }
    }

    /// <summary>The last word of a command that is ended from outside. A progress bar may have hidden the cursor.</summary>
    public void Abandon()
    {
        underBar?.Cursor.Show();
        Say("Interrupted.");
    }

    public void Warn(string message) => Say("warning: " + message);

    /// <summary>Does the work, and on a terminal shows a bar for the fraction that it reports.</summary>
    public T WithProgress<T>(string label, Func<IProgress<double>?, T> work) => IsInteractive ? WithBar(label, work) : work(null);

    private T WithBar<T>(string label, Func<IProgress<double>?, T> work)
    {
        // One bar at a time is enough, and all that a terminal can show.
        if (underBar is not null)
        {
            return work(null);
        }

        try
        {
            underBar = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Error), Interactive = InteractionSupport.Yes });
            return underBar.Progress()
                .AutoClear(true)
                .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new ElapsedTimeColumn())
                .Start(bars => work(bars.AddTask(Markup.Escape(Plain(label)), maxValue: 1)));
        }
        finally
        {
            underBar = null;
        }
    }
}
