using System.Text;
using MskRock.Cli.Files;
using MskRock.Cli.Messages;
using MskRock.Cli.Running;

namespace MskRock.Cli.Output;

/// <summary>The files that a command was asked to write; null for one that it was not.</summary>
internal sealed record Destinations(string? CsvPath, string? PlotPath, string? EnsemblePath, string? CheckpointPath)
{
    private bool PipesCsv => CsvPath is "-" or "/dev/stdout";

    private string? PlotFormat => Path.GetExtension(PlotPath)?.ToLowerInvariant();

    /// <summary>Refuses, before any work, a path that cannot be written or that would replace another file of this command.</summary>
    public void Check(IEnumerable<string> inputs, Terminal terminal)
    {
        if (PlotFormat is not (null or ".png" or ".svg"))
        {
            throw new UsageException($"--plot {PlotPath}: The name does not tell the format. End it in .png or .svg.");
        }

        Dictionary<string, string> taken = new(OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase);
        inputs.ToList().ForEach(input => taken[WholeFile.Target(input)] = "an input");
        (string, string?)[] outputs =
            [("--csv", PipesCsv ? null : CsvPath), ("--plot", PlotPath), ("--save", EnsemblePath), ("--checkpoint", CheckpointPath)];
        foreach ((string flag, string? path) in outputs)
        {
            if (path is not null)
            {
                WholeFile.Check(path, flag);
                if (!taken.TryAdd(WholeFile.Target(path), $"the file of {flag}"))
                {
                    throw new UsageException($"{flag} {path} is also {taken[WholeFile.Target(path)]}. Choose another name.");
                }
            }
        }

        // This also loads the native library, whose absence is better found now.
        if (PlotPath is not null && !Figure.HasFonts)
        {
            terminal.Warn("This machine has no fonts, so the plot will have no labels. Install some, such as DejaVu.");
        }
    }

    /// <summary>The numbers go first, so that they outlast a failure to plot.</summary>
    public void Write(Results results, Terminal terminal)
    {
        void Store(string? path, Func<byte[]> content)
        {
            if (path is not null)
            {
                WholeFile.Write(path, content());
                terminal.Say($"Wrote {path}");
            }
        }

        Summary.Write(PipesCsv ? terminal.Error : terminal.Output, results);
        Store(EnsemblePath, () => Bytes(results.Outcomes.Single().Ensemble));
        Store(PipesCsv ? null : CsvPath, () => Encoding.UTF8.GetBytes(Csv.Of(results)));
        terminal.Output.Write(PipesCsv ? Csv.Of(results) : "");
        Store(PlotPath, () => PlotFormat == ".svg" ? Figure.Svg(results) : Figure.Png(results));
    }

    private static byte[] Bytes(Ensemble ensemble)
    {
        using var stream = new MemoryStream();
        ensemble.Save(stream);
        return stream.ToArray();
    }
}
