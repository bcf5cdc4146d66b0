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
        noiseStream = Flag.Of("--noise-stream", Flag.Words<NoiseStream>("|"), "Fast is cheaper, and gives a seed other paths. [default: portable]"),
        kinetics = Flag.Of("--kinetics", Flag.Words<Kinetics>("|"), "Continuous amounts, exact jumps of whole molecules, or jumps only where molecules are rare. [default: langevin]"),
        systemSize = Flag.Of("--system-size", "n", "Molecules in one unit of substance. [default: from the file's units, or 1]"),
        tolerance = Flag.Of("--tolerance", "fraction", "The error allowed in means; spreads get five times it. [default: 0.01]"),
        absoluteTolerance = Flag.Of("--absolute-tolerance", "amount", "An error that is always accepted. [default: 0]"),
        maxSteps = Flag.Of("--max-steps", "n", "The most steps that may be chosen for a path. [default: 1e6]"),
        step = Flag.Of("--step", "size", "A fixed step in place of a tolerance. Its error is not measured."),
        method = Flag.Of("--method", "scheme", $"One of {Flag.Words<Method>(", ")}. [default: the cheapest; msk-rock with --step]"),
        points = Flag.Of("--points", "n", $"How many evenly spaced times to save, 0 and the end included. [default: {DefaultPoints}]"),
        times = Flag.Of("--times", "a,b,...", "The times to save, besides the end."),
        plotAgainst = Flag.Of("--plot-against", "time|sweep", "How to plot a study. [default: time for one list of values, or else sweep]"),
        plotPaths = Flag.Of("--plot-paths", "n", $"Add the first paths, up to {Results.FewPaths}, to a plot against time."),
        savePaths = Flag.Of("--save-paths", "file", "Write every path as CSV, with a row for each path and saved time; - for standard output."),
        sensitivity = Flag.Of("--sensitivity", "id,id,...|all", "Rank these parameters or starting amounts by the derivatives of the means."),
        sensitivityPlot = Flag.Of("--sensitivity-plot", "file", "Plot that ranking, as .png or .svg."),
        checkpoint = Flag.Of("--checkpoint", "file", "Keep progress in this file, and go on from it if it exists."),
        shard = Flag.Of("--shard", "k/n", "Solve only part k, from 1 to n, of the paths.");

    private readonly Option<string[]> species =
        Flag.Repeated("--species", "id,id,...", "Show only these: amounts S, concentrations [S], any other id, or formulas such as G+C.");

    private readonly Option<bool>
        concentrations = new("--concentrations") { Description = "Show species as concentrations, not amounts." },
        noNoise = new("--no-noise") { Description = "Solve the rate equations." },
        verifyShown = new("--verify-shown") { Description = "Hold only what --species names to the tolerance." };

    private readonly SettingFlags values = new();

    public OutputFlags Outputs { get; } = new();

    public Option[] All =>
    [
        until, paths, seed, noiseStream, values.Set, values.Sweep, species, concentrations, kinetics, systemSize, noNoise,
        tolerance, absoluteTolerance, maxSteps, verifyShown, step, method,
        points, times, .. Outputs.All, plotAgainst, plotPaths, savePaths, sensitivity, sensitivityPlot, checkpoint, shard,
    ];

    public Destinations ReadDestinations(ParseResult parsed, Study study)
    {
        Destinations destinations = Outputs.Read(parsed, checkpoint) with
        {
            Paths = OutputFlags.FileOf(parsed, savePaths),
            SensitivityPlot = parsed.GetValue(sensitivityPlot) is null || parsed.GetValue(sensitivity) is not null
                ? OutputFlags.FileOf(parsed, sensitivityPlot)
                : throw new UsageException("--sensitivity-plot needs parameters to rank. Add --sensitivity, such as --sensitivity all."),
        };
        bool plotsTime = parsed.GetValue(plotAgainst) switch
        {
            null => study.Sweeps is [] or [{ Spacing: Spacing.Listed }],
            _ when destinations.Plot is null => throw new UsageException("--plot-against needs a plot. Add --plot, such as --plot study.png."),
            "time" => true,
            "sweep" when study.Axes is [] => throw new UsageException("--plot-against sweep needs a --sweep of two values or more. Add one."),
            "sweep" => false,
            string other => throw new UsageException($"--plot-against is given '{other}'. Give time or sweep."),
        };
        int samples = (int)(parsed.Count(plotPaths, least: 1, Results.FewPaths) ?? 0);
        if (samples > 0 && (destinations.Plot is null || !plotsTime))
        {
            throw new UsageException($"--plot-paths needs a plot against time. Add {(destinations.Plot is null ? "--plot" : "--plot-against time")}.");
        }

        return plotsTime || destinations.Plot is null || study.Axes.Length <= 2
            ? destinations with { PlotsTime = plotsTime, SamplePaths = samples }
            : throw new UsageException(
                $"A plot has room for two sweeps, and there are {study.Axes.Length}. Use --set for the others, or use --csv.");
    }

    public Experiment Read(ParseResult parsed)
    {
        parsed.Exclude(step, "a fixed step meets no tolerance", tolerance, absoluteTolerance, maxSteps, verifyShown);
        parsed.Exclude(points, "each gives the saved times", times);
        parsed.Exclude(noNoise, "without noise there is one path, and no system size", systemSize, shard, Outputs.Histogram);
        parsed.Exclude(values.Sweep, "an ensemble's file holds one run", Outputs.Save, checkpoint, shard);
        parsed.Exclude(sensitivity, "derivatives are of one whole run", values.Sweep, shard);
        double end = parsed.Positive(until) ?? throw new UsageException("The end time is missing. Add --until, such as --until 100.");
        bool hasNoise = !parsed.GetValue(noNoise);
        Kinetics firing = parsed.Choice<Kinetics>(kinetics) ?? Kinetics.Langevin;
        if (firing != Kinetics.Langevin)
        {
            parsed.Exclude(kinetics, "jumps are the noise itself, and need no scheme", noNoise, method);
        }

        long allPaths = parsed.Count(paths, least: 1) ?? DefaultPaths;
        (long first, long count) = hasNoise ? Share(parsed, allPaths) : (0, PathsWithoutNoise);
        SolverOptions defaults = parsed.Choice<Method>(method) is { } scheme ? new() { Method = scheme } : new();
        (Setting[] settings, Study study) = values.Read(parsed);
        return new Experiment
        {
            Until = end,
            Paths = count,
            AskedPaths = allPaths,
            SystemSize = hasNoise ? parsed.Positive(systemSize) : double.PositiveInfinity,
            Kinetics = firing,
            Settings = settings,
            Study = study,
            Sensitivities = parsed.GetValue(sensitivity)?.Split(',', StringSplitOptions.TrimEntries) ?? [],
            Species = [.. (parsed.GetValue(species) ?? []).SelectMany(Commas.SplitList).Select(item => item.Trim())],
            AsConcentrations = parsed.GetValue(concentrations),
            VerifiesShown = parsed.GetValue(verifyShown)
                && (parsed.GetValue(species) is [_, ..] ? true : throw new UsageException("--verify-shown needs a choice of what to show. Add --species.")),
            MaySparePaths = new[] { paths, checkpoint, Outputs.Save, Outputs.Histogram, savePaths, plotPaths, sensitivity }.All(flag => parsed.GetValue(flag) is null),
            Options = defaults with
            {
                Seed = Seed(parsed.GetValue(seed) ?? "0"),
                NoiseStream = parsed.Choice<NoiseStream>(noiseStream) ?? defaults.NoiseStream,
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
    }

    private static ulong Seed(string text) => ulong.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out ulong value)
        ? value
        : throw new UsageException($"--seed is given '{text}'. Give a whole number of 0 or more.");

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

        if (parsed.GetValue(checkpoint) is null && parsed.GetValue(Outputs.Save) is null)
        {
            throw new UsageException("A shard needs a file for 'merge' to read. Add --checkpoint or --save.");
        }

        long Boundary(long shards) => (long)((Int128)allPaths * shards / n);
        return (Boundary(k - 1), Boundary(k) - Boundary(k - 1));
    }
}
