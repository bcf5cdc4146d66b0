using MskRock.Cli.Files;
using MskRock.Cli.Messages;
using MskRock.Cli.Plots;
using MskRock.Cli.Running;

namespace MskRock.Cli.Output;

/// <summary>The files that a command was asked to write; null for one that it was not.</summary>
internal sealed record Destinations(OutputFile? Table, OutputFile? Plot, OutputFile? Saved, OutputFile? Checkpoint)
{
    // The library writes and removes these beside a checkpoint.
    private static readonly string[] CheckpointCompanions = [".lock", ".partial"];

    /// <summary>A plot if its name says so, and else a table.</summary>
    public OutputFile? Histograms { get; init; }

    public OutputFile? Paths { get; init; }

    public OutputFile? SensitivityPlot { get; init; }

    public bool WritesStepErrors { get; init; }

    /// <inheritdoc cref="Results.Probabilities"/>
    public double[] Probabilities { get; init; } = [];

    /// <inheritdoc cref="Results.SamplePaths"/>
    public int SamplePaths { get; init; }

    public bool NeedsDistributions => Probabilities.Length > 0 || Histograms is not null;

    /// <summary>Whether a study is plotted as time courses, and not by where it ends.</summary>
    public bool PlotsTime { get; init; } = true;

    private OutputFile[] All => [.. new[] { Table, Plot, Saved, Checkpoint, Histograms, Paths, SensitivityPlot }.OfType<OutputFile>()];

    /// <summary>Refuses, before any work, an output that does not suit its place or that would harm another file of this command.</summary>
    public void Check(IEnumerable<string> inputs, Terminal terminal)
    {
        if (new[] { Plot, SensitivityPlot }.FirstOrDefault(each => each is not null && !IsPicture(each)) is { } unknown)
        {
            throw new UsageException($"{unknown.Flag} {unknown.Name}: The name does not tell the format. End it in .png or .svg.");
        }

        if (FormatOf(Histograms) is not (null or "" or ".csv" or ".png" or ".svg"))
        {
            throw new UsageException($"--histogram {Histograms!.Name}: The name does not tell the format. End it in .csv, .png or .svg.");
        }

        if (Checkpoint is { IsPlain: false })
        {
            throw new UsageException($"--checkpoint {Checkpoint.Name} is a stream or a device, which cannot be read back. Give a file's name.");
        }

        if (Saved is { IsStandardOutput: true } && terminal.ShowsOutput)
        {
            throw new UsageException($"--save {Saved.Name} would write binary data to the screen. Give a file's name, or add a pipe.");
        }

        RefuseClashes(inputs);

        // This also loads the native library, whose absence is better found now.
        if (new[] { Plot, SensitivityPlot, Histograms }.Any(IsPicture) && !Figure.HasFonts)
        {
            terminal.Warn("This machine has no fonts, so the plot will have no labels. Install some, such as DejaVu.");
        }
    }

    /// <summary>An output that fails does not cost the others. The numbers go before the plot, so that they outlast a crash in it.</summary>
    public void Write(Results results, Terminal terminal, CancellationToken cancellation)
    {
        results = results with { Probabilities = Probabilities, SamplePaths = SamplePaths };
        List<string> failures = results.Failure is null ? [] : [results.Failure];
        void Attempt(Action write)
        {
            try
            {
                write();
            }
            catch (Exception exception) when (exception is MistakeException or IOException)
            {
                failures.Add(exception.Message.TrimEnd('.') + ".");
            }
        }

        void Store(OutputFile? output, Action<Stream> write) => Attempt(() =>
        {
            output?.Write(write, terminal, cancellation);
            if (output is { Place.Descriptor: null })
            {
                terminal.Say($"Wrote {output.Name}");
            }
        });

        void Draw(OutputFile? output, Func<Chart> chart) =>
            Store(output, stream => stream.Write(FormatOf(output) == ".svg" ? Figure.Svg(chart()) : Figure.Png(chart())));

        Attempt(() => Summary.Write(All.Any(output => output.IsStandardOutput) ? terminal.Error : terminal.Output, results));
        Store(Saved, stream => results.Outcomes.Single().Ensemble.Save(stream));
        Store(Table, stream => Csv.Write(stream, results, WritesStepErrors));
        Store(IsPicture(Histograms) ? null : Histograms, stream => HistogramTable.Write(stream, results));
        Store(Paths, stream => terminal.WithProgress("Writing paths", bar => PathTable.Write(stream, results, bar)));
        Draw(Plot, () => Chart.Of(results, PlotsTime));
        Draw(IsPicture(Histograms) ? Histograms : null, () => new Histograms(results));
        Draw(SensitivityPlot, () => new Elasticities(results, results.Sensitivities!));
        if (failures.Count > 0)
        {
            throw new MistakeException(string.Join(' ', failures));
        }
    }

    private static string? FormatOf(OutputFile? output) => Path.GetExtension(output?.Name)?.ToLowerInvariant();

    private static bool IsPicture(OutputFile? output) => FormatOf(output) is ".png" or ".svg";

    private void RefuseClashes(IEnumerable<string> inputs)
    {
        // .NET shortens "link/.." in an input's path before it opens the file, and the user may have meant the system's reading.
        Dictionary<string, string> taken = [];
        foreach (string input in inputs.SelectMany(input => new[] { input, Path.GetFullPath(input) }))
        {
            taken[Place.Of(input).Identity] = $"an input, {input}";
        }

        void Claim(Place place, string subject, string role)
        {
            if (!taken.TryAdd(place.Identity, role))
            {
                throw new UsageException($"{subject} is also {taken[place.Identity]}. Choose another name.");
            }
        }

        Array.ForEach(All, output => Claim(output.Place, $"{output.Flag} {output.Name}", $"the file of {output.Flag}"));
        foreach (string ending in Checkpoint is null ? [] : CheckpointCompanions)
        {
            string subject = $"--checkpoint needs the name {Checkpoint!.Name}{ending}, which";
            Claim(Place.Of(Checkpoint.Place.Target + ending), subject, "the checkpoint's");
        }
    }
}
