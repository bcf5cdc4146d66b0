using MskRock.Benchmarks.Timing;
using MskRock.Benchmarks.Workloads;
using MskRock.CompilerServices;
using MskRock.Ladder;
using MskRock.Multilevel;
using MskRock.Paths;
using MskRock.Runs;

namespace MskRock.Benchmarks.Reports;

/// <summary>What distributions cost an ensemble, and what <c>Estimate</c> saves over one rung.</summary>
internal static class AnswersTable
{
    // Enough paths for their values to be joined, which is most of the cost.
    private const int JoinedPaths = 10_240, SamplePaths = 4096;
    private static readonly SolverOptions Fine = new() { Tolerance = 1e-3, Seed = 1, MaxDegreeOfParallelism = 1, OnWarning = _ => { } };
    private static readonly SolverOptions Saving = Fine with { SaveAt = [1, 2] };
    private static readonly SolverOptions Abundant = Fine with { VerifiedComponents = [Dimerization.X2, Dimerization.X3, Dimerization.X4] };

    public static void Print(Race race)
    {
        Distributions(race);
        Console.WriteLine();
        Estimates(race);
        Console.WriteLine();
        Variances("The README's example", new Relaxation { Lambda = 1e6 }, Workload.Relaxation(1e6), Saving);
        Variances("Dimerization, its three abundant species", new Dimerization(), Workload.Dimerization, Abundant);
        Variances("Dimerization, all species", new Dimerization(), Workload.Dimerization, Fine);
        Markdown.Footer(race);
    }

    private static void Distributions(Race race)
    {
        Markdown.Header("Heat shock, saved times", "A path", "With distributions, and every median read", "Cost");
        Workload workload = Workload.HeatShock with { Paths = JoinedPaths };
        foreach (int intervals in (int[])[10, 100])
        {
            SolverOptions options = workload.Options with { SaveAt = [.. Enumerable.Range(0, intervals).Select(k => k * workload.End / intervals)] };
            void WithDistributions()
            {
                Ensemble ensemble = workload.Solve(options with { Distributions = true });
                _ = ensemble.Times.Select((_, time) => ensemble.Quantile(time, 0.5)[0]).Sum();
            }

            double[] times = race.Medians(() => race.Clock.Seconds(() => workload.Solve(options)), () => race.Clock.Seconds(WithDistributions));
            Markdown.Row($"{intervals + 1}", Markdown.Time(times[0] / JoinedPaths), Markdown.Time(times[1] / JoinedPaths), $"{100 * ((times[1] / times[0]) - 1):F1} %");
        }
    }

    private static void Estimates(Race race)
    {
        Markdown.Header("At a tolerance of 1e-3", "The plan", "Estimate", "Levels", "The best single rung", "Ratio", "Each with its own plan");
        Estimate(race, "The README's example", new Relaxation { Lambda = 1e6 }, Workload.Relaxation(1e6), Saving);
        Estimate(race, "Dimerization, its three abundant species", new Dimerization(), Workload.Dimerization, Abundant);
        Console.WriteLine($"\nA single rung is timed on {SamplePaths:N0} paths, and scaled to as many as its error leaves room for. It pays nothing to bound that error.");
    }

    private static void Estimate(Race race, string name, IProblem problem, Workload workload, SolverOptions options)
    {
        (Levels levels, Plan plan) = LadderOf(problem, workload, options);
        double planning = race.Medians(() => race.Clock.Seconds(() => LadderOf(problem, workload, options)))[0];
        MeanEstimate? estimate = null;
        double[] times = race.Medians(
            () => race.Clock.Seconds(() => estimate = problem.Estimate(workload.Start, 0, workload.End, options with { Grid = plan })),
            () => Enumerable.Range(-1, 4).Min(rung => OneRung(race, levels, plan, rung)),
            () => race.Clock.Seconds(() => problem.Estimate(workload.Start, 0, workload.End, options)));
        Markdown.Row(
            name, Markdown.Time(planning), $"{Markdown.Time(times[0])}, {estimate!.Accuracy.Verdict}", $"{estimate.Levels.Count}", Markdown.Time(times[1]),
            $"{times[0] / times[1]:F2}", $"{times[2] / (planning + times[1]):F2}");
    }

    private static double OneRung(Race race, Levels levels, Plan plan, int rung)
    {
        (Level plain, Level pairs) = (levels.Plain(rung), levels.Paired(rung).SolveUpTo(SamplePaths, null, default));
        double seconds = race.Clock.Seconds(() => plain.SolveUpTo(plain.Count + SamplePaths, null, default)) / SamplePaths;
        var sum = new LevelSum([plain], pairs, levels.Quantities, plan.Evidence);
        double Room(SummedMean mean) => Math.Max(0, mean.Top.Tolerance - (plan.Evidence.ErrorPerGap * mean.Top.Rungs.Gap(-1)));
        return seconds * plain.Count * sum.Defined.Max(mean => Math.Pow(Figure.Ratio(mean.Sampling, Room(mean)), 2));
    }

    // The work of a multilevel sum is at least the square of the sum of √(variance × work). With its rare species, dimerization would take hours.
    private static void Variances(string name, IProblem problem, Workload workload, SolverOptions options)
    {
        Markdown.Header($"{name}: steps", "Variance of a path", "Of a pair", "Work of a path", "Of a pair", "√(variance × work) of a path", "Of a pair");
        (Levels levels, Plan plan) = LadderOf(problem, workload, options);
        for (int rung = 0; rung > -5; rung--)
        {
            (Level plain, Level pairs) = (levels.Plain(rung).SolveUpTo(SamplePaths, null, default), levels.Paired(rung).SolveUpTo(SamplePaths, null, default));
            var sum = new LevelSum([plain], pairs, levels.Quantities, plan.Evidence);
            string Weight(Level level) => Markdown.Digits(Math.Sqrt(sum.VarianceOf(level) * level.Cost));
            Markdown.Row(
                $"{plain.Run.Grid.Steps:N0}", $"{sum.VarianceOf(plain):G2}", $"{sum.VarianceOf(pairs):G2}", $"{plain.Cost:G2}", $"{pairs.Cost:G2}", Weight(plain), Weight(pairs));
        }

        Console.WriteLine();
    }

    private static (Levels, Plan) LadderOf(IProblem problem, Workload workload, SolverOptions options)
    {
        Kernels kernels = problem.CreateSolver().Kernels;
        (Run run, Plan? plan) = Planner.Choose(kernels, kernels.Prepare(workload.Start, 0, workload.End, options), default);
        return (new(kernels, run, Comparison.FewestPairs, default), plan!);
    }
}
