using System.CommandLine;
using Experiments.Channel;
using Experiments.Dimerization;
using Experiments.HeatShock;
using Experiments.Output;
using Experiments.Sinh;
using Experiments.Theory;
using MskRock;
using Spectre.Console;

namespace Experiments.Cli;

internal static class Commands
{
    private const double PaperMeshSize = 0.015;
    private const int NarrowestExponent = 15;

    public static RootCommand Root() => new("The experiments of the mSK-ROCK paper (Abdulle and Rosilho de Souza, 2022).")
    {
        OverPaths("sinh", "Strong and weak errors on a nonstiff problem with an exact solution", 5_000, 1_000_000,
            (report, paths, seed, _) => ConvergenceReport.Write(
                report, "sinh", report.WithProgress("sinh", progress => SinhExperiment.Run(paths, seed, progress)))),
        Dimerization(),
        OverPaths("heat-shock", "Radii, stages, cost and speed-up with 0 to 10 fast reactions", 16, 256, (report, paths, seed, _) =>
            HeatShockReport.Write(report, report.WithProgress("Heat shock", progress => HeatShockExperiment.Run(paths, seed, progress)))),
        Channel(),
        ChannelSplit(),
        ChannelPictures(),
        Reporting(new("stability", "The damping factors Φ and Ψ² of a fast mode"), (report, _) => StabilityExperiment.Run(report)),
    };

    private static Command OverPaths(string name, string description, long quick, long paper, Action<Report, long, ulong, ParseResult> run)
    {
        var (paths, full, seed) = (Options.Paths(quick), Options.Full($"{paper:N0} paths"), Options.Seed());
        return Reporting(new(name, description) { paths, full, seed }, (report, given) =>
            run(report, given.GetValue(paths) ?? (given.GetValue(full) ? paper : quick), given.GetValue(seed), given));
    }

    private static Command Dimerization()
    {
        Option<int> finest = new Option<int>("--finest")
        {
            Description = "The last k of the steps T/2^k. The reference takes a quarter of that step",
            DefaultValueFactory = _ => DimerizationExperiment.PaperFinestExponent,
        }.Within(5, 20);
        Command command = OverPaths(
            "dimerization", "Strong and weak errors of both methods on a stiff reaction network", 1_000, 100_000,
            (report, paths, seed, given) => ConvergenceReport.Write(report, "dimerization", report.WithProgress(
                "Dimerization", progress => DimerizationExperiment.Run(paths, seed, progress, given.GetValue(finest)))));
        command.Add(finest);
        return command;
    }

    private static Command Channel()
    {
        const double QuickMeshSize = 0.05;
        const int QuickExponent = 10;
        var (meshSize, noise, seed) = (Options.MeshSize(QuickMeshSize), Options.Noise(), Options.Seed());
        Option<bool> full = Options.Full($"H = {PaperMeshSize} and k = 0 to {NarrowestExponent}, which takes hours");
        Option<bool> resume = new("--resume") { Description = "Reuse the widths that earlier runs saved in the output folder" };
        Option<int[]> exponents = Exponents($"0 to {QuickExponent}");
        Option<int> steps = new Option<int>("--steps")
        {
            Description = $"The number of steps of {HeatEquation.StepSize}. Each costs the same, so fewer give the same speed-up",
            DefaultValueFactory = _ => ChannelSetup.PaperSteps,
        }.Within(2, 1000);

        var command = new Command("channel", "Time, radii and stages for the heat equation across a narrow channel")
        {
            meshSize, exponents, steps, noise, full, seed, resume,
        };
        return Reporting(command, (report, given) =>
        {
            (double size, int narrowest) = given.GetValue(full) ? (PaperMeshSize, NarrowestExponent) : (QuickMeshSize, QuickExponent);
            IEnumerable<int> chosen = given.GetValue(exponents) is [_, ..] listed
                ? listed.Distinct().Order()
                : Enumerable.Range(0, narrowest + 1);
            var setup = new ChannelSetup(given.GetValue(meshSize) ?? size, 0, given.GetValue(noise), given.GetValue(seed))
            {
                Steps = given.GetValue(steps),
            };
            ChannelExperiment.Run(report, [.. chosen.Select(k => setup with { Exponent = k })], given.GetValue(resume));
        });
    }

    private static Option<int[]> Exponents(string usual) => new Option<int[]>("--exponents", "-k")
    {
        Description = $"The values of k for the widths δ = 2^-k [default: {usual}]",
        AllowMultipleArgumentsPerToken = true,
    }.Within(0, NarrowestExponent);

    private static Command ChannelSplit()
    {
        const double QuickMeshSize = 0.05;
        var (meshSize, exponents, noise, seed) = (Options.MeshSize(QuickMeshSize), Exponents("6, 9 and 12"), Options.Noise(), Options.Seed());
        var command = new Command("channel-split", "The solver's own split of the channel against the paper's") { meshSize, exponents, noise, seed };
        return Reporting(command, (report, given) => SplitExperiment.Run(
            report,
            (given.GetValue(exponents) is [_, ..] listed ? listed : [6, 9, 12])
                .Select(k => new ChannelSetup(given.GetValue(meshSize) ?? QuickMeshSize, k, given.GetValue(noise), given.GetValue(seed)))));
    }

    private static Command ChannelPictures()
    {
        const double QuickMeshSize = 0.1;
        var (meshSize, noise, seed) = (Options.MeshSize(QuickMeshSize), Options.Noise(), Options.Seed());
        Option<bool> full = Options.Full($"H = {PaperMeshSize}");
        Option<double> until = new Option<double>("--until") { Description = "The time to draw", DefaultValueFactory = _ => 10 }
            .Within(0.02, 1000);
        var command = new Command("channel-pictures", "The solution, and the mesh near the channel") { meshSize, until, noise, full, seed };
        return Reporting(command, (report, given) => PictureExperiment.Run(
            report,
            given.GetValue(meshSize) ?? (given.GetValue(full) ? PaperMeshSize : QuickMeshSize),
            given.GetValue(noise),
            given.GetValue(seed),
            given.GetValue(until)));
    }

    private static Command Reporting(Command command, Action<Report, ParseResult> run)
    {
        Option<DirectoryInfo> output = Options.Output();
        command.Add(output);
        command.SetAction(given =>
        {
            InvocationConfiguration streams = given.InvocationConfiguration;
            try
            {
                run(new(given.GetRequiredValue(output), AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(streams.Output) })), given);
                return 0;
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException or SolverException)
            {
                streams.Error.WriteLine(error is SolverException ? error.Message : $"{error.Message} Choose another folder with --output.");
                return 1;
            }
        });
        return command;
    }
}
