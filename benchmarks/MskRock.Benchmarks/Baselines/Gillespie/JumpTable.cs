using System.Reflection;
using MskRock.Benchmarks.Reports;
using MskRock.Benchmarks.Timing;
using MskRock.Cli.Compiling;
using MskRock.Cli.Files;

namespace MskRock.Benchmarks.Baselines.Gillespie;

/// <summary>Exact jumps on one core, against the optimized direct method in C++.</summary>
internal static class JumpTable
{
    // With as few as 16 paths, chance takes the largest gap between a few hundred means this far in about one table of 500.
    private const double StandardErrors = 5.5;

    private static readonly string Samples = Path.Combine(AppContext.BaseDirectory, "Models"), Published =
        typeof(JumpTable).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(each => each.Key == "PublishedModels").Value!;

    private static readonly (string Path, double End, int Paths)[] Models =
    [
        (Path.Combine(Samples, "bursting-gene.ant"), 100, 256),
        (Path.Combine(Samples, "dimerization.ant"), 5, 64),
        (Path.Combine(Samples, "heat-shock.ant"), 0.01, 64),
        (Path.Combine(Published, "egfr_net.xml"), 5, 16),
    ];

    /// <summary>Returns whether both gave the same means, and ours was nowhere slower.</summary>
    public static bool Print(Race race)
    {
        if (NativeProgram.CompilerVersion is not { } compiler)
        {
            Console.WriteLine($"skipped: {NativeProgram.NoCompiler}");
            return true;
        }

        Markdown.Header("Model", "Species", "Jumps in a path", "A jump: MskRock", "C++", "C++ over MskRock", "Largest gap in a mean, in standard errors");
        bool[] results = [.. Models.Select(model => PrintRow(race, model.Path, model.End, model.Paths))];
        Markdown.Footer(race, compiler);
        return results.All(isMet => isMet);
    }

    private static bool PrintRow(Race race, string path, double end, int paths)
    {
        string name = Path.GetFileNameWithoutExtension(path);
        if (!File.Exists(path))
        {
            Markdown.Row(name, "skipped: build with -p:PublishedModels=<the folder that holds it>");
            return true;
        }

        Extras jumps = Extras.None with { Kinetics = Kinetics.Jump };
        ModelInstance model = ModelCompiler.Compile(ModelFile.Open(path), [], CancellationToken.None, jumps).TryCreate(1, [])!;
        var options = new SolverOptions { MaxDegreeOfParallelism = 1, OnWarning = _ => { } };
        Ensemble Solve(SolverOptions with) => model.SolveEnsemble(model.InitialState, 0, end, paths, with, CancellationToken.None);
        Ensemble ours = Solve(options with { SaveAt = [0.1 * end, 0.4 * end, 0.7 * end] });
        string header = DirectHeader.Of(path, id => ours.Times.Select((t, k) => Math.Abs(model.Evaluate(id, t, ours.Mean(k)))).Sum());
        using var program = new NativeProgram("Gillespie/direct.cpp", [], header);
        using Child child = Child.Of(program.Executable);
        double[] Theirs()
        {
            child.Send(NativeProgram.Text([end, paths]));
            return NativeProgram.Numbers(child.Receive());
        }

        (double[] figures, int species) = (Theirs()[3..], model.InitialState.Length);
        double gap = Enumerable.Range(0, species).Max(i => Math.Abs(ours.Mean(^1)[i] - figures[i])
            / Math.Sqrt(Math.Pow(ours.StandardError(^1)[i], 2) + (Math.Pow(figures[species + i], 2) / paths) + Math.Pow(1.0 / paths, 2)));
        double[] times = race.Medians(
            race.Enter(() => Solve(options), ours.Statistics.Steps),
            () => Theirs() is [double wall, double cpu, double count, ..] ? (race.Clock == ClockKind.Cpu ? cpu : wall) / count : double.NaN);
        Markdown.Row(
            name, $"{species}", $"{ours.Statistics.Steps / paths:N0}", Markdown.Time(times[0]), Markdown.Time(times[1]),
            $"{Markdown.Digits(times[1] / times[0])}×", $"{gap:F1}");
        return gap < StandardErrors && times[0] <= times[1];
    }
}
