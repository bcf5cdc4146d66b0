using MskRock.Benchmarks.Baselines;
using MskRock.Benchmarks.Steps;
using MskRock.Benchmarks.Timing;
using MskRock.Benchmarks.Workloads;
using static MskRock.Benchmarks.Workloads.Dimerization;

namespace MskRock.Benchmarks.WorkPrecision;

/// <summary>
/// The strong error of dimerization's total protein, a slow quantity that the fast reactions drive. The reference is
/// Euler–Maruyama on the same Brownian paths, at a step far below its stable one; it involves no Chebyshev scheme.
/// </summary>
internal static class DimerizationStudy
{
    private const int Paths = 32, UsualPaths = 10_000, Finest = 19, CoarsestStable = 16;

    public static Panel Run(Race race)
    {
        Workload workload = Workload.Dimerization with { Paths = Paths };
        double[][] euler = [.. Enumerable.Range(0, Paths).Select(path => EulerAtEveryLevel(workload, path, isChosen: false))];
        double Error(Func<int, double> protein) =>
            Panel.RootMeanSquare(Enumerable.Range(0, Paths).Select(path => protein(path) - euler[path][0]));

        var runs = new List<(Point Point, Func<double> Sampler)>();
        foreach ((string name, Method method, NoiseDamping damping) in Panel.Stabilized)
        {
            for (int steps = 1 << 6; steps <= 1 << 16; steps *= 4)
            {
                SolverOptions options = workload.Options with { StepSize = workload.End / steps, Method = method, NoiseDamping = damping };
                Ensemble kept = workload.Solve(options with { KeepPaths = true });
                double error = Error(path => Protein(kept.PathState(path, ^1)));
                var point = new Point(name, steps, 0, error, kept.FailedPaths, kept.Warnings.Count);
                runs.Add((point, race.Enter(() => workload.Solve(options), Paths)));
            }
        }

        // A plan serves any number of paths, so its share is that of a usual ensemble, which is long enough to time once.
        double[] exact = [.. Enumerable.Range(0, Paths).Select(path => EulerAtEveryLevel(workload, path, isChosen: true)[0])];
        foreach (double tolerance in Panel.Tolerances)
        {
            SolverOptions options = workload.Options with { StepSize = 0, Tolerance = tolerance };
            Ensemble kept = workload.Solve(options with { KeepPaths = true });
            double error = Panel.RootMeanSquare(exact.Select((protein, path) => Protein(kept.PathState(path, ^1)) - protein));
            var point = new Point(Panel.Chosen, kept.Grid!.Steps, 0, error, kept.FailedPaths, kept.Warnings.Count, $"{100 * tolerance} %");
            double seconds = race.Clock.Seconds(() => (workload with { Paths = UsualPaths }).Solve(options));
            runs.Add((point, () => seconds / UsualPaths));
        }

        foreach (int coarsening in (int[])[3, 2])
        {
            int steps = 1 << (Finest - coarsening);
            Func<double> sampler = EulerMaruyama.Enter(race, workload, steps);
            runs.Add((new Point(Panel.Euler, steps, 0, Error(path => euler[path][coarsening]), 0), sampler));
        }

        double[] times = race.Medians([.. runs.Select(run => run.Sampler)]);
        return new Panel(
            "Dimerization", "strong error of X5 + 2·X6 + 2·X7, molecules", Error(path => euler[path][1]), "the reference against twice its step",
            [.. runs.Zip(times, (run, time) => run.Point with { SecondsPerPath = time })]);
    }

    private static double Protein(ReadOnlySpan<double> x) => x[X5] + (2 * (x[X6] + x[X7]));

    /// <summary>The protein at the end of one path, by the finest step and by each doubling of it that is stable.</summary>
    private static double[] EulerAtEveryLevel(Workload workload, int path, bool isChosen)
    {
        double h = Math.ScaleB(workload.End, -Finest);

        // On a chosen grid, an interval is one unit of the Brownian path.
        double unit = isChosen ? workload.End : 1;
        var motion = new BrownianPath(workload.Options.Seed, path, 0, h / unit, Reactions);
        BareStep[] steps = [.. Enumerable.Range(0, Finest - CoarsestStable + 1).Select(_ => EulerMaruyama.StepOf(workload, lanes: false))];
        Array.ForEach(steps, step => step.Reset(workload.Start));
        double[][] last = Array.ConvertAll(steps, _ => new double[Reactions]);
        double[] dW = new double[Reactions];
        for (int n = 1; n <= 1 << Finest; n++)
        {
            double[] w = motion.At(n * h / unit);
            for (int level = 0; level < steps.Length && n % (1 << level) == 0; level++)
            {
                for (int j = 0; j < Reactions; j++)
                {
                    dW[j] = (w[j] - last[level][j]) * Math.Sqrt(unit);
                }

                steps[level].Step(h * (1 << level), dW);
                last[level] = w;
            }
        }

        return Array.ConvertAll(steps, step => Protein(step.State));
    }
}
