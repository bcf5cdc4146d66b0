using System.CommandLine;
using MskRock.Cli.Files;
using MskRock.Cli.Messages;
using MskRock.Cli.Output;
using MskRock.Cli.Running;

namespace MskRock.Cli.Commands;

/// <summary>The options that <c>run</c> and <c>merge</c> share.</summary>
internal sealed class OutputFlags
{
    private const int NotVerified = 3;
    private readonly Option<string> csv = Flag.Of("--csv", "file", "Write the mean, sd and se at each saved time; - for standard output.");
    private readonly Option<string> plot = Flag.Of("--plot", "file", "Write a plot, as .png or .svg.");
    private readonly Option<string> quantiles = Flag.Of("--quantiles", "p,p,...", "Add quantiles, such as 0.05,0.5,0.95, to the table, the CSV file and the plot.");
    private readonly Option<bool> stepError = new("--step-error") { Description = "Add a bound on each mean's step error to the CSV file." };

    public Option<bool> Strict { get; } = new("--strict") { Description = $"Exit with {NotVerified} unless every run is verified." };

    public Option<string> Histogram { get; } = Flag.Of("--histogram", "file", "Write histograms: as .csv for each saved time, or as .png or .svg for the end.");

    public Option<string> Save { get; } = Flag.Of("--save", "file", "Write the ensemble, for 'merge' or Ensemble.Load; - for standard output.");

    public Option[] All => [csv, stepError, quantiles, Histogram, plot, Save, Strict];

    public Destinations Read(ParseResult parsed, Option<string>? checkpoint = null) =>
        new(FileOf(parsed, csv), FileOf(parsed, plot), FileOf(parsed, Save), checkpoint is null ? null : FileOf(parsed, checkpoint))
        {
            Histograms = FileOf(parsed, Histogram),
            Probabilities = [.. (parsed.GetValue(quantiles)?.Split(',') ?? [])
                .Select(text => Flag.Number(text, quantiles.Name, "probabilities from 0 to 1, such as 0.05,0.5,0.95", p => p is >= 0 and <= 1)).Distinct().Order()],
            WritesStepErrors = parsed.GetValue(stepError)
                && (parsed.GetValue(csv) is not null ? true : throw new UsageException("--step-error adds columns to a CSV file. Add --csv.")),
        };

    /// <summary>The exit status of a command that has written its results.</summary>
    public int StatusOf(ParseResult parsed, Results results) =>
        parsed.GetValue(Strict) && !results.Runs.All(run => run?.Accuracy?.Verdict == Verdict.Verified) ? NotVerified : 0;

    public static OutputFile? FileOf(ParseResult parsed, Option<string> flag) =>
        parsed.GetValue(flag) is { } path ? OutputFile.Checked(flag.Name, path) : null;
}
