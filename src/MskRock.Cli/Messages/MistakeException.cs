namespace MskRock.Cli.Messages;

/// <summary>Ends a command with one line, which says what is wrong and what to change.</summary>
internal class MistakeException(string message) : Exception(message);

/// <summary>A mistake in the command line itself.</summary>
internal sealed class UsageException(string message) : MistakeException(message);
