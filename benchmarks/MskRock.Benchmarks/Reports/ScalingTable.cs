using MskRock.Benchmarks.Timing;
using MskRock.Benchmarks.Workloads;
using MskRock.Ensembles;

namespace MskRock.Benchmarks.Reports;

/// <summary>How the mesh's cost grows with its size, what a split by the solver and a plan cost, and up to which size lanes beat one path a thread.</summary>
internal static class ScalingTable
{
    public static void Print(Race race)
    {
        race = race with { WarmUpSeconds = 0.1 };
        Growth(race);
        Console.WriteLine();
        Splits(race);
        Console.WriteLine();
        Plans(race);
        Console.WriteLine();
        LanesAgainstOnePath(race);
        Console.WriteLine($"\nThe solver uses lanes up to {LanePolicy.MostComponentsOnLanes:N0} unknowns. This table lifts that limit.");
        Markdown.Footer(race);
    }

    private static void Growth(Race race)
    {
        Workload[] meshes = [Workload.Mesh(100_000), Workload.Mesh(1_000_000)];
        double[] times = race.Medians([.. meshes.Select(mesh => race.Enter(() => mesh.Solve()))]);
        Markdown.Header("Unknowns", "A path", "An unknown", "Allocated", "An unknown");
        foreach ((Workload mesh, double time) in meshes.Zip(times))
        {
            double bytes = Allocated(() => mesh.Solve()), size = mesh.Start.Length;
            Markdown.Row($"{size:N0}", Markdown.Time(time), Markdown.Time(time / size), $"{bytes / 1e6:F1} MB", $"{bytes / size:F0} B");
        }
    }

    // The error is the root mean square distance from the same path in sixteen times the steps.
    private static void Splits(Race race)
    {
        Markdown.Header("Unknowns", "Split by hand", "By the solver", "Ratio", "Not split", "Fast unknowns", "Errors");
        foreach (int cells in (int[])[10_000, 100_000])
        {
            var mesh = new GradedMesh(cells);
            var whole = new GradedMeshWithOneDrift(mesh);
            (double[] start, SolverOptions options) = (mesh.InitialState, Workload.Mesh(cells).Options with { NoiseStream = NoiseStream.Fast });
            double end = 64 * options.StepSize;
            Func<Solution>[] solves =
            [
                () => mesh.Solve(start, 0, end, options),
                () => whole.Solve(start, 0, end, options),
                () => whole.Solve(start, 0, end, options with { Method = Method.SkRock }),
            ];
            double[] times = race.Medians([.. solves.Select(solve => race.Enter(() => solve()))]);
            double[] reference = [.. mesh.Solve(start, 0, end, options with { StepSize = options.StepSize / 16 }).Final];
            Solution[] paths = [solves[0](), solves[1]()];
            Markdown.Row(
                $"{cells:N0}", Markdown.Time(times[0]), Markdown.Time(times[1]), $"{Markdown.Digits(times[1] / times[0])}×", Markdown.Time(times[2]),
                string.Join(", ", paths.Select(path => path.Statistics.FastComponents)),
                string.Join(", ", paths.Select(path => $"{Math.Sqrt(reference.Zip(path.Final.ToArray(), (a, b) => (a - b) * (a - b)).Average()):G3}")));
        }
    }

    // A run that is given its grid makes no plan.
    private static void Plans(Race race)
    {
        const int paths = 4;
        var options = new SolverOptions { NoiseStream = NoiseStream.Fast, OnWarning = _ => { } };
        Markdown.Header("Mesh", "Unknowns", "Four paths", "Their plan", "Ratio");
        foreach (int cells in (int[])[10_000, 100_000])
        {
            (var line, var square, var rod, var wave) = (new HeatOnALine(cells), new HeatOnASquare((int)Math.Sqrt(cells)), new GradedMesh(cells), new DampedWave(cells));
            Row("line", cells, each => line.SolveEnsemble(line.InitialState, 0, 1000, paths, each));
            Row("square", square.Dimension, each => square.SolveEnsemble(square.InitialState, 0, 100, paths, each));
            Row("graded rod", cells, each => new GradedMeshWithOneDrift(rod).SolveEnsemble(rod.InitialState, 0, 10, paths, each));
            Row("wave", cells, each => wave.SolveEnsemble(wave.InitialState, 0, 3, paths, each));
        }

        void Row(string name, int cells, Func<SolverOptions, Ensemble> solve)
        {
            SolverOptions planned = options with { Grid = solve(options).Grid };
            double[] times = (race with { Rounds = Math.Min(3, race.Rounds) }).Medians(race.Enter(() => solve(planned)), race.Enter(() => solve(options)));
            Markdown.Row(name, $"{cells:N0}", Markdown.Time(times[0]), Markdown.Time(times[1] - times[0]), $"{Markdown.Digits((times[1] / times[0]) - 1)}×");
        }
    }

    private static void LanesAgainstOnePath(Race race)
    {
        Markdown.Header("Unknowns", "A path, on lanes", "A path, one at a time", "Gain", "Allocated: on lanes, one at a time");
        foreach (int cells in (int[])[100, 1000, 10_000, 16_000, 30_000])
        {
            (GradedMesh mesh, Workload workload) = (new GradedMesh(cells), Workload.Mesh(cells) with { Paths = 32 });
            Action Solve(bool lanes) => () => mesh.SolveWithoutTheLimitForLanes(workload, workload.Options with { Vectorize = lanes });
            double[] times = race.Medians(race.Enter(Solve(true), workload.Paths), race.Enter(Solve(false), workload.Paths));
            Markdown.Row(
                $"{cells:N0}", Markdown.Time(times[0]), Markdown.Time(times[1]), $"{Markdown.Digits(times[1] / times[0])}×",
                $"{Allocated(Solve(true)) / 1e6:F1} MB, {Allocated(Solve(false)) / 1e6:F1} MB");
        }
    }

    private static long Allocated(Action action)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        action();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
