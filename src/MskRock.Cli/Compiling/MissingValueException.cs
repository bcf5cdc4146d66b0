using MskRock.Cli.Messages;

namespace MskRock.Cli.Compiling;

/// <summary>The equation needs something that the file leaves out.</summary>
/// <param name="message">Where and what.</param>
/// <param name="omitted">Every id without a value, which a setting may supply.</param>
internal sealed class MissingValueException(string message, string[] omitted) : MistakeException(message)
{
    public string[] Omitted => omitted;
}
