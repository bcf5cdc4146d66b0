using System.CommandLine;
using MskRock.Cli.Compiling;
using MskRock.Cli.Files;
using MskRock.Cli.Messages;
using MskRock.Cli.Output;
using MskRock.Cli.Running;

namespace MskRock.Cli.Commands;

/// <summary>The commands that take a model.</summary>
internal static class ModelCommands
{
    public static Command Run(Terminal terminal, CancellationToken cancellation)
    {
        Argument<string> model = ModelArgument();
        var flags = new RunFlags();
        var command = new Command("run", "Solve a model with its noise, from time 0.") { model };
        Array.ForEach(flags.All, command.Add);
        command.SetAction(parsed =>
        {
            Tables.WarmUp();
            Experiment experiment = flags.Read(parsed);
            string path = parsed.GetRequiredValue(model);
            var file = ModelFile.Open(path);
            Destinations destinations = flags.ReadDestinations(parsed, experiment.Study);
            destinations.Check([path], terminal);
            string? checkpoint = destinations.Checkpoint?.Place.Target;
            experiment = experiment with { Options = experiment.Options with { CheckpointPath = checkpoint, Distributions = destinations.NeedsDistributions } };
            try
            {
                Results results = new Runner(file, experiment, terminal, cancellation).Run();
                destinations.Write(results, terminal, cancellation);
                return flags.Outputs.StatusOf(parsed, results);
            }
            catch (OperationCanceledException) when (File.Exists(checkpoint))
            {
                terminal.Say($"The same command goes on from the paths that {destinations.Checkpoint!.Name} holds.");
                throw;
            }
        });
        return command;
    }

    public static Command Describe(Terminal terminal)
    {
        Argument<string> model = ModelArgument();
        var command = new Command("describe", "Show a model's species, parameters, reactions, events, split and warnings.") { model };
        command.SetAction(parsed =>
        {
            var file = ModelFile.Open(parsed.GetRequiredValue(model));
            new Description(terminal.Output, Translation.Of(file, [])).Write(file.Name);
        });
        return command;
    }

    private static Argument<string> ModelArgument() =>
        new("model") { Description = "An SBML or Antimony file, which may be gzipped, or a COMBINE archive." };
}
