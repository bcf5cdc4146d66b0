using System.CommandLine;
using MskRock.Cli.Output;

namespace MskRock.Cli.Commands;

/// <summary>The options that <c>run</c> and <c>merge</c> share.</summary>
internal sealed class OutputFlags
{
    private readonly Option<string> csv = Flag.Of("--csv", "file", "Write the mean, sd and se at each saved time; - for standard output.");
    private readonly Option<string> plot = Flag.Of("--plot", "file", "Write a plot, as .png or .svg.");

    public Option<string> Save { get; } = Flag.Of("--save", "file", "Write the ensemble, for 'merge' or Ensemble.Load.");

    public Option[] All => [csv, plot, Save];

    public Destinations Read(ParseResult parsed, string? checkpoint = null) =>
        new(parsed.GetValue(csv), parsed.GetValue(plot), parsed.GetValue(Save), checkpoint);
}
