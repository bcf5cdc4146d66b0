using System.Diagnostics;
using MskRock.Benchmarks.Baselines;
using MskRock.Benchmarks.Baselines.Cpp;
using MskRock.Benchmarks.Timing;
using MskRock.Benchmarks.Workloads;

namespace MskRock.Benchmarks.Reports;

/// <summary>One path of a heat equation with a million unknowns, against C++ and on two threads. All times are whole solves, on the wall.</summary>
internal static class HeatTable
{
    public static readonly string[] Names = ["line", "line-unbounded", "square", "matrix", "few-stages", "growth"];
    private const int Side = 1000, Steps = 64;

    // With τ·ρ so large, a step has 50 stages, or 10.
    private const double Stiffness = 4800, MildStiffness = 190;

    private delegate Solution Solve(ReadOnlySpan<double> x0, double t0, double t1, SolverOptions options, CancellationToken cancellation);

    public static void Print(Race race, string[] names)
    {
        if (NativeProgram.CompilerVersion is not { } compiler)
        {
            Console.WriteLine($"Skipped: {NativeProgram.NoCompiler}.");
            return;
        }

        using var cpp = new CppHeat();
        Markdown.Header("Form", "C++", "Fast stream", "Against C++", "Two threads", "Default stream, against C++", "Two threads", "Allocated, an unknown");
        foreach (string name in names.Where(each => each != "growth"))
        {
            (Heat heat, Solve solve) = Create(name, Side);
            (string form, double h) = (name is "square" or "matrix" ? name : "line", (name == "few-stages" ? MildStiffness : Stiffness) / heat.Radius);
            Func<double> Ours(NoiseStream stream, int threads) => Timed(heat, solve, new() { StepSize = h, NoiseStream = stream, MaxDegreeOfParallelism = threads }, Steps);
            double[][] times = race.Run(
                () => cpp.Seconds(form, form == "line" ? heat.Dimension : Side, h, Steps),
                Ours(NoiseStream.Fast, 1), Ours(NoiseStream.Fast, 2), Ours(NoiseStream.Portable, 1), Ours(NoiseStream.Portable, 2));
            string Ratio(int slower, int faster) => $"{Markdown.Digits(Race.Median(times[slower].Zip(times[faster], (a, b) => a / b)))}×";
            Markdown.Row(
                name, Markdown.Time(Race.Median(times[0])), Markdown.Time(Race.Median(times[1])), Ratio(0, 1), Ratio(1, 2), Ratio(0, 3), Ratio(3, 4),
                $"{Allocated(heat, solve, h):F0} B");
        }

        if (names.Contains("growth"))
        {
            Growth(race);
        }

        Markdown.Footer(race with { Clock = ClockKind.Wall }, compiler);
    }

    private static (Heat, Solve) Create(string name, int side) => name switch
    {
        "square" => new HeatOnASquare(side) is var square ? (square, square.Solve) : default,
        "matrix" => new HeatByAMatrix(side) is var matrix ? (matrix, matrix.Solve) : default,
        "line-unbounded" => new HeatOnALine(side * side) is var line ? (line, line.Solve) : default,
        _ => new BoundedHeatOnALine(side * side) is var bounded ? (bounded, bounded.Solve) : default,
    };

    // Both sizes take the same stages.
    private static void Growth(Race race)
    {
        const int FewSteps = 8, LargerSide = 3163;
        Console.WriteLine();
        Markdown.Header("Form", "A million unknowns", "Ten million", "Ratio");
        foreach (string name in (string[])["line", "square", "matrix"])
        {
            double[] times = race.Medians([.. new[] { Side, LargerSide }.Select(side => Create(name, side)).Select(each => Timed(
                each.Item1, each.Item2, new() { StepSize = Stiffness / each.Item1.Radius, NoiseStream = NoiseStream.Fast, MaxDegreeOfParallelism = 1 }, FewSteps))]);
            Markdown.Row(name, Markdown.Time(times[0]), Markdown.Time(times[1]), $"{Markdown.Digits(times[1] / times[0])}×");
        }
    }

    private static Func<double> Timed(Heat heat, Solve solve, SolverOptions options, int steps)
    {
        double[] start = heat.InitialState;
        return () =>
        {
            GC.Collect();
            long began = Stopwatch.GetTimestamp();
            solve(start, 0, steps * options.StepSize, options, default);
            return Stopwatch.GetElapsedTime(began).TotalSeconds;
        };
    }

    private static double Allocated(Heat heat, Solve solve, double h)
    {
        (double[] start, long before) = (heat.InitialState, GC.GetTotalAllocatedBytes(precise: true));
        solve(start, 0, 4 * h, new() { StepSize = h, NoiseStream = NoiseStream.Fast }, default);
        return (double)(GC.GetTotalAllocatedBytes(precise: true) - before) / start.Length;
    }
}
