using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;
using MskRock.Cli.Files;
using MskRock.Cli.Messages;
using MskRock.Cli.Output;
using MskRock.Cli.Running;

namespace MskRock.Cli.Commands;

/// <summary>Joins the shards of one run, and refuses a set that is not all of it.</summary>
internal static partial class MergeCommand
{
    private const int MostGapsShown = 4;

    public static Command Create(Terminal terminal, CancellationToken cancellation)
    {
        var files = new Argument<string[]>("shards") { Description = "Files of --checkpoint or --save.", Arity = ArgumentArity.OneOrMore };
        var outputs = new OutputFlags();
        var command = new Command("merge", "Join the shards of a run, or show a saved one.") { files };
        Array.ForEach(outputs.All, command.Add);
        command.SetAction(parsed =>
        {
            string[] paths = [.. parsed.GetRequiredValue(files).SelectMany(Expand)];
            Destinations destinations = outputs.Read(parsed);
            destinations.Check(paths, terminal);
            Memory.Require(
                paths.Sum(SizeOf), "Merging", "Merge on a machine with more.", terminal);
            Ensemble[] shards = Array.ConvertAll(paths, Load);
            Ensemble merged = Merge(shards, paths);
            if (destinations.NeedsDistributions && merged.Data.Totals.Sketches is null)
            {
                throw new MistakeException($"{paths[0]} holds no distributions. Solve the paths again with --quantiles or --histogram.");
            }

            var columns = Columns.StoredIn(merged);
            merged.Warnings.ToList().ForEach(warning => terminal.Warn(columns.Translate(warning)));
            string title = Path.GetFileName(paths[0]) + (paths.Length > 1 ? $" and {paths.Length - 1:N0} more" : "");
            var results = new Results(title, columns, Study.OfOneRun, [merged]);
            destinations.Write(results, terminal, cancellation);
            return outputs.StatusOf(parsed, results);
        });
        return command;
    }

    // The shells of Windows leave wildcards to the program.
    private static IEnumerable<string> Expand(string path)
    {
        string folder = Path.GetDirectoryName(path) ?? "";
        var place = new DirectoryInfo(Path.Combine(".", folder));
        FileInfo[] matches = path.Contains('*') && place.Exists ? place.GetFiles(Path.GetFileName(path)) : [];
        return File.Exists(path) ? [path]
            : matches.Length > 0 ? matches.Select(match => Path.Combine(folder, match.Name)).Order()
            : throw ModelFile.Missing(path, "the files that --checkpoint or --save wrote");
    }

    // A pipe does not tell its size.
    private static double SizeOf(string path) => new FileInfo(Place.Of(path).Target) is { Exists: true } file ? file.Length : 0;

    private static Ensemble Load(string path)
    {
        var shard = Ensemble.Load(path);
        return shard.Data is { Request: { } request } data && !request.IsFinished(data.Totals)
            ? throw new MistakeException(
                $"{path}: This shard has only {data.Totals.Attempted:N0} of its {request.Range.Count:N0} paths. Run it again to finish it.")
            : shard;
    }

    private static Ensemble Merge(Ensemble[] shards, string[] paths)
    {
        Ensemble merged;
        try
        {
            merged = Ensemble.Merge(shards);
        }
        catch (ArgumentException exception)
        {
            string Named(Capture number) => $"'{paths[int.Parse(number.Value, CultureInfo.InvariantCulture)]}'";
            throw new MistakeException(ShardNumbers().Replace(
                Wording.Translate(Wording.Of(exception), [], []), match => string.Join(" and ", match.Groups["k"].Captures.Select(Named))));
        }

        if (merged.Data.MissingPaths() is [_, ..] gaps)
        {
            string ranges = string.Join(", ", gaps.Take(MostGapsShown).Select(gap => $"{gap.First} to {gap.End - 1}"));
            string more = gaps.Length > MostGapsShown ? " and more" : "";
            throw new MistakeException($"A shard is missing: no file holds paths {ranges}{more}. Run it, and merge again.");
        }

        return merged;
    }

    [GeneratedRegex(@"Shards (?<k>\d+) and (?<k>\d+)|shard (?<k>\d+)")]
    private static partial Regex ShardNumbers();
}
