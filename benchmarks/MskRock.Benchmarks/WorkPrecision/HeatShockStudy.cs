using MskRock.Benchmarks.Baselines;
using MskRock.Benchmarks.Timing;
using MskRock.Benchmarks.Workloads;
using MskRock.Samples.HeatShock;

namespace MskRock.Benchmarks.WorkPrecision;

/// <summary>The error of the spreads of heat shock's abundant species, against the linear noise approximation.</summary>
internal static class HeatShockStudy
{
    private const int Paths = 384;
    private const double Abundant = 50;

    public static Panel Run(Race race)
    {
        Workload workload = Workload.HeatShock with { Paths = Paths };
        (int Index, Reference Item)[] abundant = [.. Reference.Load().Index().Where(species => species.Item.Mean > Abundant)];
        var points = new List<Point>();
        foreach ((string name, Method method, NoiseDamping damping) in Panel.Stabilized)
        {
            SolverOptions options = workload.Options with { Method = method, NoiseDamping = damping };
            (workload with { Paths = 8 }).Solve(options);
            for (int steps = 1 << 8; steps <= 1 << 14; steps *= 4)
            {
                points.Add(Measure(name, workload, options with { StepSize = workload.End / steps }));
            }
        }

        Workload chosen = Workload.HeatShockToATolerance with { Paths = Paths };
        (chosen with { Paths = 8 }).Solve(chosen.Options);
        points.AddRange(Panel.Tolerances.Select(tolerance =>
            Measure(Panel.Chosen, chosen, chosen.Options with { Tolerance = tolerance }) with { Label = $"{100 * tolerance} %" }));

        // Euler–Maruyama would take hours for the ensemble, so only its cost is measured, over its first steps.
        long stable = EulerMaruyama.FewestStableSteps(Workload.HeatShock);
        double cost = race.Medians(EulerMaruyama.Enter(race, workload, stable))[0];
        points.Add(new Point(Panel.Euler, stable, cost, double.NaN, 0));
        return new Panel(
            "Heat shock", "relative error of the spreads, RMS", 1 / Math.Sqrt(2.0 * Paths), $"sampling error of {Paths} paths", points);

        // An ensemble takes seconds, so it is timed once.
        Point Measure(string name, Workload measured, SolverOptions options)
        {
            double start = race.Clock.Now();
            Ensemble ensemble = measured.Solve(options);
            double seconds = race.Clock.Now() - start, error = ensemble.Paths < 2 ? double.NaN : Panel.RootMeanSquare(
                abundant.Select(species => (ensemble.StandardDeviation(^1)[species.Index] / species.Item.StandardDeviation) - 1));
            long steps = ensemble.Grid?.Steps ?? (long)(workload.End / options.StepSize);
            return new Point(name, steps, seconds / Paths, error, ensemble.FailedPaths, ensemble.Warnings.Count);
        }
    }
}
