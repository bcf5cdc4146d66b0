using System.CommandLine;
using MskRock.Cli.Files;
using MskRock.Cli.Output;

namespace MskRock.Cli.Commands;

/// <summary>The options that <c>run</c> and <c>merge</c> share.</summary>
internal sealed class OutputFlags
{
    private readonly Option<string> csv = Flag.Of("--csv", "file", "Write the mean, sd and se at each saved time; - for standard output.");
    private readonly Option<string> plot = Flag.Of("--plot", "file", "Write a plot, as .png or .svg.");

    public Option<string> Save { get; } = Flag.Of("--save", "file", "Write the ensemble, for 'merge' or Ensemble.Load; - for standard output.");

    public Option[] All => [csv, plot, Save];

    public Destinations Read(ParseResult parsed, Option<string>? checkpoint = null) =>
        new(FileOf(parsed, csv), FileOf(parsed, plot), FileOf(parsed, Save), checkpoint is null ? null : FileOf(parsed, checkpoint));

    private static OutputFile? FileOf(ParseResult parsed, Option<string> flag) =>
        parsed.GetValue(flag) is { } path ? OutputFile.Checked(flag.Name, path) : null;
}
