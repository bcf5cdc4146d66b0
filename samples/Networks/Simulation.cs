using System.CommandLine;

namespace MskRock.Samples.Networks;

/// <summary>Runs <c>mskrock run</c> on one model with fixed steps, and writes a table and a plot into a folder.</summary>
internal static class Simulation
{
    private const int SavedTimes = 65;

    public static Command Create(string name, string file, string description)
    {
        var paths = new Option<long>("--paths") { Description = "How many paths to solve.", DefaultValueFactory = _ => 1024 };
        var until = new Option<double>("--until") { Description = "The end time.", DefaultValueFactory = _ => 10 };
        var steps = new Option<int>("--steps") { Description = "How many steps to take.", DefaultValueFactory = _ => 4096 };
        var size = new Option<double>("--system-size") { Description = "Molecules in a unit of substance.", DefaultValueFactory = _ => 1 };
        var output =
            new Option<DirectoryInfo>("--output") { Description = "The folder to write to.", DefaultValueFactory = _ => new("output") };
        var command = new Command(name, description) { paths, until, steps, size, output };
        command.SetAction(parsed =>
        {
            parsed.GetRequiredValue(output).Create();
            string stem = Path.Combine(parsed.GetRequiredValue(output).FullName, name);
            string[] arguments =
            [
                "run", Path.Combine(AppContext.BaseDirectory, file),
                $"--until={parsed.GetValue(until)}",
                $"--step={parsed.GetValue(until) / parsed.GetValue(steps)}",
                $"--paths={parsed.GetValue(paths)}",
                $"--points={SavedTimes}",
                double.IsPositiveInfinity(parsed.GetValue(size)) ? "--no-noise" : $"--system-size={parsed.GetValue(size)}",
                "--csv", stem + ".csv",
                "--plot", stem + ".png",
            ];
            return AppDomain.CurrentDomain.ExecuteAssemblyByName("MskRock.Cli", arguments);
        });
        return command;
    }
}
