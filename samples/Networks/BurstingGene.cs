using System.CommandLine;
using System.Diagnostics;
using ScottPlot;

namespace MskRock.Samples.Networks;

[ReactionNetwork("bursting-gene.ant")]
internal sealed partial class LangevinGene;

[ReactionNetwork("bursting-gene.ant", Kinetics = Kinetics.Jump)]
internal sealed partial class JumpGene;

[ReactionNetwork("bursting-gene.ant", Kinetics = Kinetics.Hybrid)]
internal sealed partial class HybridGene;

/// <summary>Solves one model file under each kinetics, and plots the laws of its rare mRNA and its abundant protein.</summary>
internal static class BurstingGene
{
    // The file's gene has a few hundred proteins. At this rate it has some 100,000.
    private const double End = 30, Translation = 5000;
    private const int Paths = 4000;

    // The gene is on a fifth of the time, and forgets its state at the rate 0.5. The mRNA is made at the rate 20, and decays at 1.
    private const double Mean = 4, Variance = Mean + (20.0 * 20 * 0.2 * 0.8 / 1.5);

    public static Command Create()
    {
        var file = new Option<FileInfo>("--plot") { Description = "The PNG file to write.", DefaultValueFactory = _ => new("output/bursting-gene.png") };
        var command = new Command("bursting-gene", "A gene in one copy, under all three kinetics.") { file };
        command.SetAction(parsed => Run(parsed.GetRequiredValue(file)));
        return command;
    }

    private static int Run(FileInfo file)
    {
        var options = new SolverOptions { Seed = 1, KeepPaths = true, OnWarning = warning => Console.WriteLine($"Warning: {warning}") };
        (var exact, var hybrid, var continuous) = (new JumpGene { kP = Translation }, new HybridGene { kP = Translation }, new LangevinGene { kP = Translation });
        (string Name, Func<Ensemble> Solve)[] kinetics =
        [
            ("Jump", () => exact.SolveEnsemble(exact.InitialState, 0, End, Paths, options)),
            ("Hybrid", () => hybrid.SolveEnsemble(hybrid.InitialState, 0, End, Paths, options)),
            ("Langevin", () => continuous.SolveEnsemble(continuous.InitialState, 0, End, Paths, options with { StepSize = 0.01 })),
        ];

        (int mRna, int protein, var figure, bool isRight) = (JumpGene.Species.IndexOf("M"), JumpGene.Species.IndexOf("P"), new Multiplot(), true);
        figure.AddPlots(2);
        figure.Layout = new ScottPlot.MultiplotLayouts.Columns();
        Console.WriteLine($"{"The exact law",-14} mRNA: {Mean:F2} ± {Math.Sqrt(Variance):F2}");
        foreach ((string name, Func<Ensemble> solve) in kinetics)
        {
            (long start, Ensemble run) = (Stopwatch.GetTimestamp(), solve());
            Console.WriteLine($"{name,-14} mRNA: {run.Mean(^1)[mRna]:F2} ± {run.StandardDeviation(^1)[mRna]:F2}, "
                + $"protein: {run.Mean(^1)[protein]:N0} ± {run.StandardDeviation(^1)[protein]:N0}, in {Stopwatch.GetElapsedTime(start).TotalSeconds:F1} s");
            AddLaw(figure.GetPlot(0), name, run, mRna, width: 1, bins: (-10, 30));
            AddLaw(figure.GetPlot(1), name, run, protein, width: 20_000, bins: (-5, 22));
            isRight &= name == "Langevin" || Math.Abs(run.Mean(^1)[mRna] - Mean) < 4 * run.StandardError(^1)[mRna];
        }

        figure.GetPlot(0).XLabel("mRNA molecules");
        figure.GetPlot(0).YLabel("Share of the paths");
        figure.GetPlot(0).ShowLegend(Alignment.UpperRight);
        figure.GetPlot(1).XLabel("Protein molecules");
        figure.GetPlot(1).HideLegend();
        try
        {
            file.Directory?.Create();
            figure.SavePng(file.FullName, 900, 360);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            Console.Error.WriteLine($"The plot was not saved: {failure.Message} Choose another file with --plot.");
            return 1;
        }

        Console.WriteLine($"Plot: {file}");
        return isRight ? 0 : 1;
    }

    private static void AddLaw(Plot plot, string name, Ensemble run, int species, double width, (int First, int Last) bins)
    {
        ILookup<int, int> paths = Enumerable.Range(0, (int)run.Paths).ToLookup(path => (int)Math.Round(run.PathState(path, ^1)[species] / width));
        Coordinates[] law = [.. Enumerable.Range(bins.First, bins.Last - bins.First + 1).Select(bin => new Coordinates(bin * width, (double)paths[bin].Count() / run.Paths))];

        // The hybrid's line would hide that of the jumps, which are marks alone.
        var curve = plot.Add.Scatter(law);
        (curve.LegendText, curve.LineWidth, curve.MarkerSize) = name == "Jump" ? (name, 0, 8) : (name, 2, 0);
    }
}
