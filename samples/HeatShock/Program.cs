using System.CommandLine;
using System.Diagnostics;
using MskRock;
using MskRock.Samples.HeatShock;
using Spectre.Console;

var paths = new Option<long>("--paths") { Description = "How many paths to solve.", DefaultValueFactory = _ => 2048 };
var seed = new Option<ulong>("--seed") { Description = "Selects the Brownian motions.", DefaultValueFactory = _ => 1 };
var damping = new Option<NoiseDamping?>("--damping") { Description = "Takes the paper's fixed step, with this damping. Chebyshev is the paper's." };
var plot = new Option<FileInfo>("--plot") { Description = "The PNG file to write.", DefaultValueFactory = _ => new("output/heat-shock-species.png") };
paths.Validators.Add(result =>
{
    if (result.Tokens is [var token] && long.TryParse(token.Value, out long count) && count < 2)
    {
        result.AddError("--paths must be at least 2, for there to be a spread.");
    }
});

var command = new RootCommand("Simulates the heat shock response of E. coli: 28 species and 61 reactions.") { paths, seed, damping, plot };
command.SetAction(parsed =>
{
    var options = new SolverOptions { Seed = parsed.GetValue(seed), SaveAt = HeatShockNetwork.SaveTimes };
    if (parsed.GetValue(damping) is { } named)
    {
        options = options with { StepSize = HeatShockNetwork.StepSize, NoiseDamping = named };
    }

    long started = Stopwatch.GetTimestamp();
    Ensemble ensemble = AnsiConsole.Progress().Start(display => new HeatShockModel().SolveEnsemble(
        HeatShockNetwork.InitialState, 0, HeatShockNetwork.EndTime, parsed.GetValue(paths), options with { Progress = display.AddTask("Paths", maxValue: 1) }));
    Report.Print(ensemble, Stopwatch.GetElapsedTime(started));
    try
    {
        SpeciesPlot.Save(ensemble, parsed.GetRequiredValue(plot));
    }
    catch (Exception error) when (error is IOException or UnauthorizedAccessException)
    {
        Console.Error.WriteLine($"The plot was not saved: {error.Message} Choose another file with --plot.");
        return 1;
    }

    Console.WriteLine($"Plot: {parsed.GetRequiredValue(plot)}");
    return ensemble.FailedPaths == 0 ? 0 : 1;
});
return command.Parse(args).Invoke();
