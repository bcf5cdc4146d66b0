using System.CommandLine;
using System.Globalization;
using MskRock.Cli.Compiling;
using MskRock.Cli.Messages;
using MskRock.Cli.Output;
using MskRock.Cli.Running;

namespace MskRock.Cli.Commands;

/// <summary>The options of <c>run</c>, and the experiment that they describe.</summary>
internal sealed class RunFlags
{
    private const int DefaultPaths = 1000, DefaultPoints = 101, MostPoints = 1_000_000;

    // Without noise all paths are the same, and two are the fewest that have a spread, of 0.
    private const int PathsWithoutNoise = 2;

    private readonly Option<string>
        until = Flag.Of("--until", "time", "The end time, in the model's unit. Required."),
        paths = Flag.Of("--paths", "n", $"How many paths; up to {Results.FewPaths} are plotted one by one. [default: {DefaultPaths}]"),
        seed = Flag.Of("--seed", "n", "Selects the random numbers. [default: 0]"),
        sweep = Flag.Of("--sweep", "id=a,b,...", "Run once for each value of anything that --set takes."),
        systemSize = Flag.Of("--system-size", "n", "Molecules in one unit of substance. [default: from the file's units, or 1]"),
        tolerance = Flag.Of("--tolerance", "fraction", "The error allowed in means; spreads get five times it. [default: 0.01]"),
        absoluteTolerance = Flag.Of("--absolute-tolerance", "amount", "An error that is always accepted. [default: 0]"),
        maxSteps = Flag.Of("--max-steps", "n", "The most steps that may be chosen for a path. [default: 1e6]"),
        step = Flag.Of("--step", "size", "A fixed step in place of a tolerance. Its error is not measured."),
        points = Flag.Of("--points", "n", $"How many evenly spaced times to save, 0 and the end included. [default: {DefaultPoints}]"),
        times = Flag.Of("--times", "a,b,...", "The times to save, besides the end."),
        checkpoint = Flag.Of("--checkpoint", "file", "Keep progress in this file, and go on from it if it exists."),
        shard = Flag.Of("--shard", "k/n", "Solve only part k, from 1 to n, of the paths.");

    private readonly Option<string[]>
        set = Flag.Repeated("--set", "id=value", "Set a parameter, compartment, starting amount S or concentration [S]. May be repeated."),
        species = Flag.Repeated("--species", "id,id,...", "Show only these: amounts S, concentrations [S], or any other id.");

    private readonly Option<bool>
        concentrations = new("--concentrations") { Description = "Show species as concentrations, not amounts." },
        noNoise = new("--no-noise") { Description = "Solve the rate equations." };

    private readonly OutputFlags outputs = new();

    public Option[] All =>
    [
        until, paths, seed, set, sweep, species, concentrations, systemSize, noNoise, tolerance, absoluteTolerance, maxSteps, step,
        points, times, .. outputs.All, checkpoint, shard,
    ];

    public Destinations ReadDestinations(ParseResult parsed) => outputs.Read(parsed, checkpoint);

    public Experiment Read(ParseResult parsed)
    {
        parsed.Exclude(step, "a fixed step meets no tolerance", tolerance, absoluteTolerance, maxSteps);
        parsed.Exclude(points, "each gives the saved times", times);
        parsed.Exclude(noNoise, "without noise there is one path, and no system size", systemSize, shard);
        parsed.Exclude(sweep, "an ensemble's file holds one run", outputs.Save, checkpoint, shard);
        double end = parsed.Positive(until) ?? throw new UsageException("The end time is missing. Add --until, such as --until 100.");
        bool hasNoise = !parsed.GetValue(noNoise);
        long allPaths = parsed.Count(paths, least: 1) ?? DefaultPaths;
        (long first, long count) = hasNoise ? Share(parsed, allPaths) : (0, PathsWithoutNoise);
        var defaults = new SolverOptions();
        var experiment = new Experiment
        {
            Until = end,
            Paths = count,
            SystemSize = hasNoise ? parsed.Positive(systemSize) : double.PositiveInfinity,
            Settings = [.. (parsed.GetValue(set) ?? []).SelectMany(text => Settings(text, set.Name, isList: false))],
            Sweep = parsed.GetValue(sweep) is { } list ? Settings(list, sweep.Name, isList: true) : [],
            Species = [.. (parsed.GetValue(species) ?? []).SelectMany(ids => ids.Split(',', StringSplitOptions.TrimEntries))],
            AsConcentrations = parsed.GetValue(concentrations),
            Options = new SolverOptions
            {
                Seed = Seed(parsed.GetValue(seed) ?? "0"),
                Tolerance = parsed.Number(tolerance, "a fraction between 0 and 1", x => x is > 0 and < 1) ?? defaults.Tolerance,
                AbsoluteTolerance = parsed.Number(absoluteTolerance, "a number of 0 or more", x => x >= 0) ?? defaults.AbsoluteTolerance,
                MaxSteps = parsed.Count(maxSteps, least: 2) ?? defaults.MaxSteps,
                StepSize = parsed.Positive(step) ?? defaults.StepSize,
                SaveAt = SavedTimes(parsed, end),
                FirstPath = first,
                WholeRun = (0, hasNoise ? allPaths : count),
                KeepPaths = hasNoise && allPaths <= Results.FewPaths,
                Vectorize = hasNoise,
            },
        };
        Setting[] all = [.. experiment.Settings, .. experiment.Sweep.Take(1)];
        return all.CountBy(setting => setting.Id).FirstOrDefault(id => id.Value > 1).Key is { } twice
            ? throw new UsageException($"'{twice}' is set twice. Leave one out.")
            : experiment;
    }

    private static ulong Seed(string text) => ulong.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out ulong value)
        ? value
        : throw new UsageException($"--seed is given '{text}'. Give a whole number of 0 or more.");

    private static Setting[] Settings(string text, string flag, bool isList)
    {
        if (text.Split('=', StringSplitOptions.TrimEntries) is not [{ Length: > 0 } name, string values])
        {
            string example = isList ? "k=0.1,1,10" : "k=0.5, once for each id";
            throw new UsageException($"{flag} is given '{text}'. Write it as {flag} {example}.");
        }

        return [.. (isList ? values.Split(',') : [values]).Select(value =>
            new Setting(name, Flag.Number(value, $"{flag} {name}", "a number with a decimal point, such as 0.5 or 1e-3", _ => true)))];
    }

    private double[] SavedTimes(ParseResult parsed, double end)
    {
        if (parsed.GetValue(times) is { } list)
        {
            string expected = $"times from 0 to {end}, with commas between them";
            return [.. list.Split(',').Select(text => Flag.Number(text, times.Name, expected, t => t >= 0 && t <= end)).Distinct().Order()];
        }

        int intervals = (int)(parsed.Count(points, least: 2, MostPoints) ?? DefaultPoints) - 1;
        return [.. Enumerable.Range(0, intervals).Select(k => end * k / intervals)];
    }

    /// <summary>The first path of this shard, and how many it has.</summary>
    private (long First, long Count) Share(ParseResult parsed, long allPaths)
    {
        if (parsed.GetValue(shard) is not { } text)
        {
            return (0, allPaths);
        }

        if (text.Split('/') is not [string part, string whole] || !long.TryParse(part, CultureInfo.InvariantCulture, out long k)
            || !long.TryParse(whole, CultureInfo.InvariantCulture, out long n) || k < 1 || k > n || n > allPaths)
        {
            throw new UsageException($"--shard is given '{text}'. Give k/n, such as 3/8, with k from 1 to n, and n at most --paths.");
        }

        if (parsed.GetValue(checkpoint) is null && parsed.GetValue(outputs.Save) is null)
        {
            throw new UsageException("A shard needs a file for 'merge' to read. Add --checkpoint or --save.");
        }

        long Boundary(long shards) => (long)((Int128)allPaths * shards / n);
        return (Boundary(k - 1), Boundary(k) - Boundary(k - 1));
    }
}
