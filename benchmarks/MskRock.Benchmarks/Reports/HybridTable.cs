using MskRock.Benchmarks.Timing;
using MskRock.Cli.Compiling;
using MskRock.Cli.Files;

namespace MskRock.Benchmarks.Reports;

/// <summary>Hybrid kinetics against exact jumps, on one core. A hybrid path's time includes its share of the plan and of the pairs.</summary>
internal static class HybridTable
{
    private const double LeastSpeedUp = 30;

    // The hybrid run is the tool's usual one. Exact jumps are timed on whole batches of lanes, and all rounds' paths are compared.
    private const int HybridPaths = 1000, JumpPathsInARound = 64;

    // Chance takes the largest of some 150 gaps this far in about one table of 200, where a spread comes from 192 paths.
    private const double StandardErrors = 4.5;

    private static readonly (string File, double End)[] Models = [("heat-shock.ant", 10), ("dimerizing-gene.ant", 30)];

    /// <summary>Returns whether every hybrid run was verified, agreed, and was quick enough.</summary>
    public static bool Print(Race race)
    {
        Markdown.Header("Model", "Jumps in a path", "A path: Jump", "Hybrid", "Jump over Hybrid", "Verdict", "Largest gap in a mean, in standard errors", "In a spread");
        bool[] results = [.. Models.Select(model => PrintRow(race, Path.Combine(AppContext.BaseDirectory, "Models", model.File), model.End))];
        Markdown.Footer(race);
        return results.All(isMet => isMet);
    }

    private static bool PrintRow(Race race, string path, double end)
    {
        var options = new SolverOptions { Seed = 1, SaveAt = [end / 10], KeepPaths = true, MaxDegreeOfParallelism = 1, OnWarning = _ => { } };
        Func<double> Sampler(Kinetics kinetics, int paths, List<Ensemble> runs)
        {
            ModelInstance model = ModelCompiler.Compile(ModelFile.Open(path), [], CancellationToken.None, Extras.None with { Kinetics = kinetics }).TryCreate(1, [])!;
            model.SolveEnsemble(model.InitialState, 0, end / 1000, 8, options with { SaveAt = [], StepSize = end / 1000 }, CancellationToken.None);
            return () => race.Clock.Seconds(() => runs.Add(
                model.SolveEnsemble(model.InitialState, 0, end, paths, options with { FirstPath = runs.Count * paths }, CancellationToken.None))) / paths;
        }

        (List<Ensemble> exact, List<Ensemble> hybrid) = ([], []);
        double[] times = race.Medians(Sampler(Kinetics.Jump, JumpPathsInARound, exact), Sampler(Kinetics.Hybrid, HybridPaths, hybrid));
        (double Mean, double Spread)[] gaps = [.. exact[0].Times.SelectMany((_, time) =>
            exact[0].Names.Select((_, i) => Gaps(Values(exact, time, i), Values(hybrid, time, i))))];
        (double ofMeans, double ofSpreads) = (gaps.Max(gap => gap.Mean), gaps.Max(gap => gap.Spread));
        Verdict verdict = hybrid.Select(run => run.Accuracy!.Verdict).FirstOrDefault(each => each != Verdict.Verified, Verdict.Verified);
        Markdown.Row(
            Path.GetFileNameWithoutExtension(path), $"{exact[0].Statistics.Steps / JumpPathsInARound:N0}", Markdown.Time(times[0]), Markdown.Time(times[1]),
            $"{Markdown.Digits(times[0] / times[1])}×", $"{verdict}", $"{ofMeans:F1}", $"{ofSpreads:F1}");
        return Math.Max(ofMeans, ofSpreads) < StandardErrors && verdict == Verdict.Verified && times[0] >= LeastSpeedUp * times[1];
    }

    private static double[] Values(List<Ensemble> runs, int time, int component) =>
        [.. runs.SelectMany((run, k) => Enumerable.Range(0, (int)run.Paths).Select(path => run.PathState((k * run.Paths) + path, time)[component]))];

    // If all is well both samples have one law, so their standard errors come from the two together.
    private static (double Mean, double Spread) Gaps(double[] exact, double[] hybrid)
    {
        static double[] Squares(double[] values) => values.Average() is var mean ? Array.ConvertAll(values, value => Math.Pow(value - mean, 2)) : [];
        static double Gap(double[] first, double[] second) => first.Average() - second.Average() is var gap and not 0
            ? Math.Abs(gap) / Math.Sqrt(Squares([.. first, .. second]).Average() * ((1.0 / first.Length) + (1.0 / second.Length)))
            : 0;
        return (Gap(exact, hybrid), Gap(Squares(exact), Squares(hybrid)));
    }
}
