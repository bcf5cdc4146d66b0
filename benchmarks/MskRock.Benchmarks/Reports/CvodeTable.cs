using System.Reflection;
using MskRock.Benchmarks.Baselines;
using MskRock.Benchmarks.Baselines.Cvode;
using MskRock.Benchmarks.Timing;
using MskRock.Benchmarks.Workloads;

namespace MskRock.Benchmarks.Reports;

/// <summary>Noise-free solves to a tolerance, against CVODE at the error that ours turn out to have.</summary>
internal static class CvodeTable
{
    private static readonly double[] Tolerances = [1e-2, 1e-4];

    private static readonly string Samples = Path.Combine(AppContext.BaseDirectory, "Models"), Published =
        typeof(CvodeTable).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(each => each.Key == "PublishedModels").Value!;

    private static readonly (string Path, double End)[] Models =
    [
        (Path.Combine(Samples, "dimerization.ant"), 10),
        (Path.Combine(Samples, "heat-shock.ant"), 10),
        (Path.Combine(Published, "kholodenko1999.xml"), 120),
        (Path.Combine(Published, "schoeberl2002.xml"), 10),
        (Path.Combine(Published, "proctor2005.xml"), 10),
    ];

    public static string[] Names => [.. Models.Select(model => Path.GetFileNameWithoutExtension(model.Path))];

    /// <summary>No names select all the models.</summary>
    public static void Print(Race race, string[] names)
    {
        if (CvodeSolver.Version is null)
        {
            Console.WriteLine($"skipped: {CvodeSolver.Absent}");
            return;
        }

        Markdown.Header(
            "Model", "Components", "End", "Tolerance", "Error: ours, CVODE's", "Steps: ours, CVODE's", "MskRock", "With its `Grid` given",
            "CVODE", "Its best method", "Our speed: whole, with `Grid`");
        foreach ((string path, double end) in Models.Where((_, i) => names.Length == 0 || names.Contains(Names[i])))
        {
            if (File.Exists(path))
            {
                PrintRows(race, path, end);
            }
            else
            {
                Markdown.Row(Path.GetFileNameWithoutExtension(path), "skipped: build with -p:PublishedModels=<the folder that holds it>");
            }
        }

        Markdown.Footer(race, $"{NativeProgram.CompilerVersion}; SUNDIALS {CvodeSolver.Version}");
    }

    private static void PrintRows(Race race, string path, double end)
    {
        var model = new RateEquations(path);
        using var cvode = new CvodeSolver(path);
        var tuner = new CvodeTuner(cvode, model.Start, end);
        foreach (double tolerance in Tolerances)
        {
            var options = new SolverOptions { Tolerance = tolerance, MaxDegreeOfParallelism = 1, OnWarning = _ => { } };
            Solution ours = model.Solve(end, CvodeTuner.Saves, options);
            double error = tuner.Error([.. Enumerable.Range(0, CvodeTuner.Saves).Select(time => ours.State(time).ToArray())]);
            CvodeSettings best = tuner.Fastest(error, race.Clock)
                ?? throw new InvalidOperationException($"CVODE never came within {error}.");
            CvodeSolution theirs = cvode.Solve(best, end, CvodeTuner.Saves)!;
            double[] times = race.Medians(
                race.Enter(() => model.Solve(end, CvodeTuner.Saves, options)),
                (race with { WarmUpSeconds = 0 }).Enter(() => model.Solve(end, CvodeTuner.Saves, options with { Grid = ours.Grid })),
                () => cvode.Solve(best, end, CvodeTuner.Saves, race.SampleSeconds)!.Seconds(race.Clock));
            Markdown.Row(
                Path.GetFileNameWithoutExtension(path), $"{model.Start.Length}", $"{end}", $"{tolerance:0e0}",
                $"{error:0.0e0}{(ours.Warnings.Count > 0 ? " (warned)" : "")}, {tuner.Error(theirs.States):0.0e0}",
                $"{ours.Statistics.Steps:N0}, {theirs.Steps:N0}", Markdown.Time(times[0]), Markdown.Time(times[1]), Markdown.Time(times[2]),
                best.Method switch { CvodeMethod.BdfDense => "BDF, dense", CvodeMethod.BdfKlu => "BDF, KLU", _ => "Adams" },
                $"{Markdown.Digits(times[2] / times[0])}, {Markdown.Digits(times[2] / times[1])}");
        }
    }
}
