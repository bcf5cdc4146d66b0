using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using MskRock.Cli.Messages;
using MskRock.Cli.Running;

namespace MskRock.Cli.Commands;

/// <summary>Runs a command line, and turns whatever goes wrong into one line and an exit status.</summary>
internal static class Tool
{
    private const int Failed = 1, Misused = 2;

    public static int Run(string[] arguments, Terminal terminal, CancellationToken cancellation)
    {
        var root = new Command("mskrock", "Solves reaction networks in SBML or Antimony, with their noise, to a verified accuracy.")
        {
            ModelCommands.Run(terminal, cancellation),
            ModelCommands.Describe(terminal),
            MergeCommand.Create(terminal, cancellation),
            new HelpOption(),
            new VersionOption(),
        };
        try
        {
            // A file's name may start with @.
            ParseResult parsed = root.Parse(arguments is [] ? ["--help"] : arguments, new() { ResponseFileTokenReplacer = null });
            RefuseMisuse(parsed);
            return parsed.Invoke(new() { Output = terminal.Output, Error = terminal.Error, EnableDefaultExceptionHandler = false });
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            terminal.Say("Interrupted.");
            return Signals.InterruptedStatus;
        }
        catch (Exception exception)
        {
            terminal.Say("error: " + exception switch
            {
                MistakeException => exception.Message,
                IOException or UnauthorizedAccessException or InvalidDataException or SolverException =>
                    Wording.Translate(exception.Message, [], []),
                OutOfMemoryException => "There is not enough memory. Save fewer times, or sweep fewer values.",
                _ => $"mskrock failed; please report this: {exception}",
            });
            return exception is UsageException ? Misused : Failed;
        }
    }

    private static void RefuseMisuse(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        string help = $"See 'mskrock {(command.Subcommands.Count > 0 ? "" : command.Name + " ")}--help'.";

        // The parser takes an unknown option for a file's name if one is still due, and a known one for a value that was left out.
        IEnumerable<string> strays = parsed.Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash)
            .Where(token => token.Type == TokenType.Argument && token.Value.StartsWith("--", StringComparison.Ordinal))
            .Select(token => token.Value);
        if (parsed.Action is not HelpAction && strays.Concat(parsed.UnmatchedTokens).FirstOrDefault() is { } stray)
        {
            string word = stray.Split('=')[0];
            string[] known = [.. command.Options.Select(option => option.Name), .. command.Subcommands.Select(each => each.Name)];
            throw new UsageException(known.Contains(word)
                ? $"The option before {word} has no value. {help}"
                : $"'{stray}' is not expected here.{Spelling.Suggestion(word, known.Where(each => Spelling.AreClose(word, each)))} {help}");
        }

        if (parsed.Errors is [var first, ..])
        {
            throw new UsageException($"{first.Message} {help}");
        }
    }
}
