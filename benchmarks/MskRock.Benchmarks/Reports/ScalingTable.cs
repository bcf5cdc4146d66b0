using MskRock.Benchmarks.Timing;
using MskRock.Benchmarks.Workloads;
using MskRock.Totals;

namespace MskRock.Benchmarks.Reports;

/// <summary>How the mesh's cost grows with its size, and up to which size lanes beat one path a thread.</summary>
internal static class ScalingTable
{
    public static void Print(Race race)
    {
        race = race with { WarmUpSeconds = 0.1 };
        Growth(race);
        Console.WriteLine();
        LanesAgainstOnePath(race);
        Console.WriteLine($"\nAbove {LanePolicy.MostComponentsOnLanes:N0} unknowns the solver takes one path a thread in either case.");
        Markdown.Footer(race);
    }

    private static void Growth(Race race)
    {
        Workload[] meshes = [Workload.Mesh(100_000), Workload.Mesh(1_000_000)];
        double[] times = race.Medians([.. meshes.Select(mesh => race.Enter(() => mesh.Solve()))]);
        Markdown.Header("Unknowns", "A path", "An unknown", "Allocated", "An unknown");
        foreach ((Workload mesh, double time) in meshes.Zip(times))
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            mesh.Solve();
            double bytes = GC.GetAllocatedBytesForCurrentThread() - before, size = mesh.Start.Length;
            Markdown.Row($"{size:N0}", Markdown.Time(time), Markdown.Time(time / size), $"{bytes / 1e6:F1} MB", $"{bytes / size:F0} B");
        }
    }

    private static void LanesAgainstOnePath(Race race)
    {
        Markdown.Header("Unknowns", "A path, `Vectorize = true`", "A path, `Vectorize = false`", "Gain");
        foreach (int cells in (int[])[100, 1000, 10_000, 16_000])
        {
            Workload mesh = Workload.Mesh(cells) with { Paths = 32 };
            double[] times = race.Medians(
                race.Enter(() => mesh.Solve(), mesh.Paths), race.Enter(() => mesh.Solve(mesh.Options with { Vectorize = false }), mesh.Paths));
            Markdown.Row($"{cells:N0}", Markdown.Time(times[0]), Markdown.Time(times[1]), $"{Markdown.Digits(times[1] / times[0])}×");
        }
    }
}
