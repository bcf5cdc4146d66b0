using MskRock.Benchmarks.Timing;
using MskRock.Benchmarks.Workloads;
using ScottPlot;

namespace MskRock.Benchmarks.WorkPrecision;

/// <summary>The cost of a step under each scheme, as one rate of a problem grows.</summary>
internal static class StiffnessStudy
{
    private const double Step = 0.02, LongestStep = 3e-4;
    private const int Steps = 256, Paths = 8;

    public static void Save(Race race, DirectoryInfo folder)
    {
        var plot = new Plot();
        Console.WriteLine("method,stiffness,seconds_per_step");
        foreach (Method method in Enum.GetValues<Method>())
        {
            List<Coordinates> points = [];
            for (double power = -1; power <= 9 && !(points.LastOrDefault(new Coordinates(0, -9)).Y > Math.Log10(LongestStep)); power += 0.5)
            {
                points.Add(new(power, Math.Log10(SecondsOfAStep(race, method, Math.Pow(10, power)))));
                Console.WriteLine($"{method},{Math.Pow(10, power):G3},{Math.Pow(10, points[^1].Y):G4}");
            }

            var line = plot.Add.Scatter(points);
            (line.LegendText, line.LineWidth, line.MarkerSize, line.MarkerShape) = (method.ToString(), 2, 7, Figure.Markers[(int)method]);
        }

        (plot.Axes.Bottom.TickGenerator, plot.Axes.Left.TickGenerator) = (Figure.LogTicks([1], value => $"{value:0e0}"), Figure.LogTicks([1], value => $"{value * 1e6:0.###}"));
        plot.ShowLegend(Alignment.UpperLeft);
        plot.Title($"A lattice of {Lattice.Cells} cells with one fast component");
        plot.XLabel("stiffness: the step times the fast rate");
        plot.YLabel("µs for a step of a path, one core");
        Console.WriteLine($"\nWrote {plot.SavePng(Path.Combine(folder.FullName, "stiffness.png"), 760, 520).Path}");
    }

    private static double SecondsOfAStep(Race race, Method method, double stiffness)
    {
        var options = new SolverOptions { Method = method, NoiseDamping = NoiseDamping.Averaged, StepSize = Step, MaxDegreeOfParallelism = 1 };
        (var problem, double[] start) = (new Lattice(stiffness / Step), [.. Enumerable.Repeat(1.0, Lattice.Cells + 1)]);

        // Fewer than sixteen paths get no trial of their step, so only the steps are timed.
        return race.Medians(race.Enter(() => problem.SolveEnsemble(start, 0, Steps * Step, Paths, options), Steps * Paths))[0];
    }
}
