using System.CommandLine;
using ScottPlot;

namespace MskRock.Samples.Networks;

[ReactionNetwork("bursting-gene.ant")]
internal sealed partial class LangevinGene;

[ReactionNetwork("bursting-gene.ant", Kinetics = Kinetics.Jump)]
internal sealed partial class JumpGene;

/// <summary>Solves one model file under each kinetics, and plots the law of its mRNA.</summary>
internal static class BurstingGene
{
    private const double End = 30;
    private const int Paths = 10_000, Least = -10, Most = 35;

    // The gene is on a fifth of the time, and forgets its state at the rate 0.5. The mRNA is made at the rate 20, and decays at 1.
    private const double Mean = 4, Variance = Mean + (20.0 * 20 * 0.2 * 0.8 / 1.5);

    public static Command Create()
    {
        var file = new Option<FileInfo>("--plot") { Description = "The PNG file to write.", DefaultValueFactory = _ => new("output/bursting-gene.png") };
        var command = new Command("bursting-gene", "A gene in one copy, as exact jumps and as a Langevin equation.") { file };
        command.SetAction(parsed => Run(parsed.GetRequiredValue(file)));
        return command;
    }

    private static int Run(FileInfo file)
    {
        var options = new SolverOptions { Seed = 1, KeepPaths = true, OnWarning = warning => Console.WriteLine($"Warning: {warning}") };
        (var exact, var continuous, int mRna) = (new JumpGene(), new LangevinGene(), JumpGene.Species.IndexOf("M"));
        Ensemble jumps = exact.SolveEnsemble(exact.InitialState, 0, End, Paths, options);
        Ensemble langevin = continuous.SolveEnsemble(continuous.InitialState, 0, End, Paths, options with { StepSize = 0.01 });

        using var plot = new Plot();
        Console.WriteLine($"{"The exact law",-14} mRNA: {Mean:F2}, with a spread of {Math.Sqrt(Variance):F2}");
        foreach ((string name, Ensemble run) in new[] { ("Jump", jumps), ("Langevin", langevin) })
        {
            Console.WriteLine($"{name,-14} mRNA: {run.Mean(^1)[mRna]:F2}, with a spread of {run.StandardDeviation(^1)[mRna]:F2}");
            ILookup<double, int> counts = Enumerable.Range(0, (int)run.Paths).ToLookup(path => Math.Round(run.PathState(path, ^1)[mRna]) + 0.0);
            double[] molecules = [.. Enumerable.Range(Least, Most - Least + 1).Select(count => (double)count)];
            plot.Add.Scatter(molecules, Array.ConvertAll(molecules, count => (double)counts[count].Count() / run.Paths)).LegendText = name;
        }

        plot.XLabel("mRNA molecules");
        plot.YLabel("Share of the paths");
        plot.ShowLegend(Alignment.UpperRight);
        try
        {
            file.Directory?.Create();
            plot.SavePng(file.FullName, 720, 360);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            Console.Error.WriteLine($"The plot was not saved: {failure.Message} Choose another file with --plot.");
            return 1;
        }

        Console.WriteLine($"Plot: {file}");
        return Math.Abs(jumps.Mean(^1)[mRna] - Mean) < 4 * jumps.StandardError(^1)[mRna] ? 0 : 1;
    }
}
