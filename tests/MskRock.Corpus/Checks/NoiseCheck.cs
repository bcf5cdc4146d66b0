using MskRock.Corpus.Models;

namespace MskRock.Corpus.Checks;

/// <summary>Whether the models stay physical with noise: no path is lost, and no mean runs away without a warning.</summary>
internal static class NoiseCheck
{
    /// <summary>The molecules of the largest species, and the share of models, right without noise, that must keep every path.</summary>
    private static readonly (double Molecules, int LeastPercent)[] Sizes = [(1e4, 90), (1e2, 80)];

    public static void Run(Settings settings, Report report)
    {
        var cache = new ModelCache(withLanes: true, settings.AcceptsStale);
        List<Outcome> outcomes =
            [.. settings.Models.Select(reference => cache.Use(reference, network => Solve(network, reference, settings)))];
        for (int size = 0; size < Sizes.Length; size++)
        {
            List<(int Id, bool IsRight, NoisyRun Run)> runs = [.. outcomes.Select(each => (each.Id, each.IsRight, each.Runs[size]))];
            void List(string title, Func<bool, NoisyRun, bool> belongs) => Report.List(
                $"{title} at {Sizes[size].Molecules} molecules",
                runs.Where(each => belongs(each.IsRight, each.Run)).Select(each => (each.Id, each.Run.ToString())));
            List("Right without noise, but paths lost", (isRight, run) => isRight && !run.KeepsAllPaths);
            List("Runaway with a warning", (_, run) => run is { Runaway: not null, HasWarning: true });
            List("Runaway without a warning", (_, run) => run is { Runaway: not null, HasWarning: false });

            int silent = runs.Count(each => each.Run is { Runaway: not null, HasWarning: false });
            report.Target(silent == 0, $"{silent} run away without a warning at {Sizes[size].Molecules} molecules", "none");
            report.Share(
                runs.Count(each => each.IsRight && each.Run.KeepsAllPaths),
                runs.Count(each => each.IsRight),
                $"of those right without noise lose no path at {Sizes[size].Molecules} molecules",
                Sizes[size].LeastPercent);
        }
    }

    private static Outcome Solve(INetwork network, Reference reference, Settings settings)
    {
        var quiet = RateEquationRun.Of(network, reference, settings.Options(reference), settings.Limit);
        settings.Trace(reference, quiet);
        NoisyRun[] runs = [.. Sizes.Select(size => NoisyRun.Of(network, reference, size.Molecules, settings))];
        foreach (((double molecules, _), NoisyRun run) in Sizes.Zip(runs))
        {
            settings.Trace(reference, $"At {molecules} molecules: {run}");
        }

        return new Outcome(reference.Id, quiet.Grade == Grade.Right, runs);
    }

    private sealed record Outcome(int Id, bool IsRight, NoisyRun[] Runs);
}
