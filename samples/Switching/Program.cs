using System.CommandLine;
using MskRock;
using MskRock.Samples.Switching;
using ScottPlot;

const double BinWidth = 10, End = 1000;
const int Bins = 30;
var paths = new Option<long>("--paths") { Description = "How many paths to solve.", DefaultValueFactory = _ => 20_000 };
var file = new Option<FileInfo>("--plot") { Description = "The PNG file to write.", DefaultValueFactory = _ => new("output/switching-times.png") };
paths.Validators.Add(result =>
{
    if (result.Tokens is [var token] && long.TryParse(token.Value, out long count) && count < 2)
    {
        result.AddError("--paths must be at least 2, for there to be a spread.");
    }
});

var command = new RootCommand("Plots the distribution of the times at which a self-activating gene switches on.") { paths, file };
command.SetAction(parsed =>
{
    // The probability of having switched by each saved time is the distribution function, so no path need be kept.
    var options = new SolverOptions { Seed = 1, SaveAt = [.. Enumerable.Range(0, Bins + 1).Select(k => k * BinWidth)] };
    Ensemble many = new GeneSwitch().SolveEnsemble([GeneSwitch.Off, GeneSwitch.Off], 0, End, parsed.GetValue(paths), options);
    EventStatistics switched = many.Event("Switched");
    double error = switched.FirstTimeStandardError, expected = ReducedSwitch.MeanSwitchingTime();
    Console.WriteLine(many.Accuracy);
    Console.WriteLine($"{switched.Probability(^1):P2} of the paths switched, after {switched.MeanFirstTime:F1} ± {error:F1} on average.");
    Console.WriteLine($"With the mRNA at its equilibrium, the exact mean is {expected:F1}.");

    using var plot = new Plot();
    plot.Add.Bars(Enumerable.Range(0, Bins).Select(k => new Bar
    {
        Position = (k + 0.5) * BinWidth,
        Value = (switched.Probability(k + 1) - switched.Probability(k)) / BinWidth,
        Size = BinWidth,
        FillColor = Colors.SteelBlue,
    }).ToList());
    plot.Add.VerticalLine(expected, color: Colors.Black, pattern: LinePattern.Dashed).LegendText = "Mean of the reduced model";
    plot.Axes.Margins(bottom: 0);
    plot.XLabel("Switching time, in protein lifetimes");
    plot.YLabel("Probability density");
    plot.ShowLegend(Alignment.UpperRight);
    FileInfo target = parsed.GetRequiredValue(file);
    try
    {
        target.Directory?.Create();
        plot.SavePng(target.FullName, 720, 360);
    }
    catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
    {
        Console.Error.WriteLine($"The plot was not saved: {failure.Message} Choose another file with --plot.");
        return 1;
    }

    Console.WriteLine($"Plot: {target}");
    return many.Accuracy is { Verdict: Verdict.Verified } && Math.Abs(switched.MeanFirstTime - expected) < (4 * error) + (options.Tolerance * expected) ? 0 : 1;
});
return command.Parse(args).Invoke();
