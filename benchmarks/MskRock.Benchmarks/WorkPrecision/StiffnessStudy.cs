using MskRock.Benchmarks.Timing;
using MskRock.Benchmarks.Workloads;
using ScottPlot;

namespace MskRock.Benchmarks.WorkPrecision;

/// <summary>The cost of a step under each scheme, as one rate of a problem grows.</summary>
internal static class StiffnessStudy
{
    private const double Step = 0.02;
    private const int Steps = 256, Paths = 8;

    public static void Save(Race race, DirectoryInfo folder)
    {
        Dictionary<Method, List<Coordinates>> curves = Enum.GetValues<Method>().ToDictionary(method => method, _ => new List<Coordinates>());
        List<Method> going = [.. curves.Keys];
        Console.WriteLine("method,stiffness,seconds_per_step");
        for (double power = -1; power <= 8; power += 0.5)
        {
            // A curve ends where its runs warn, as of lost paths.
            double stiffness = Math.Pow(10, power);
            going.RemoveAll(method => Solve(method, stiffness).Warnings.Count > 0);
            double[] seconds = race.Medians([.. going.Select(method => race.Enter(() => Solve(method, stiffness), Steps * Paths))]);
            foreach ((Method method, double time) in going.Zip(seconds))
            {
                curves[method].Add(new(power, Math.Log10(time)));
                Console.WriteLine($"{method},{stiffness:G3},{time:G4}");
            }
        }

        var plot = new Plot();
        foreach ((Method method, List<Coordinates> points) in curves)
        {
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

    // Fewer than sixteen paths get no trial of their step, so only the steps are timed.
    private static Ensemble Solve(Method method, double stiffness) => new Lattice(stiffness / Step).SolveEnsemble(
        [.. Enumerable.Repeat(1.0, Lattice.Cells + 1)], 0, Steps * Step, Paths,
        new() { Method = method, NoiseDamping = NoiseDamping.Averaged, StepSize = Step, MaxDegreeOfParallelism = 1, OnWarning = _ => { } });
}
