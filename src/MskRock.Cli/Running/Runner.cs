using MskRock.Cli.Compiling;
using MskRock.Cli.Files;
using MskRock.Cli.Messages;

namespace MskRock.Cli.Running;

/// <summary>Compiles a model, gives it an experiment's values, and has each run solved.</summary>
internal sealed class Runner(ModelFile file, Experiment experiment, Terminal terminal, CancellationToken cancellation)
{
    public Results Run()
    {
        string[] shown = [.. experiment.Species.Select(entry => Formulas.ColumnOf(entry, experiment.AsConcentrations))];
        (Setting, string)[] first =
            [.. experiment.Settings.Select(setting => (setting, "--set")), .. experiment.Study.Sweeps.Select(sweep => (sweep.First, "--sweep"))];
        var builds = new ModelBuilds(file, first, shown, experiment.SystemSize, experiment.Kinetics, terminal, cancellation);
        ModelOutline outline = builds.Outline;
        var columns = Columns.Choose(outline, shown, experiment.AsConcentrations);

        // A checkpoint of a run without noise has always held its few paths.
        if (outline.DrawsLots && experiment is { SystemSize: double.PositiveInfinity, Options.CheckpointPath: null, AskedPaths: long asked })
        {
            experiment = experiment with { Paths = asked, Options = experiment.Options with { WholeRun = (0, asked) } };
        }

        Memory.Check(experiment, columns.All.Length, terminal);
        SensitivityStudy? sensitivities = experiment.Sensitivities is [] ? null : new(experiment, columns, builds, terminal);
        Array.ForEach(builds.Warnings(columns.Shown), terminal.Warn);
        terminal.Say(experiment.SystemSize switch
        {
            null => outline.SystemSizeNote(),
            double.PositiveInfinity => "The noise is off: these are the rate equations.",
            double size => $"System size {Wording.Number(size)}, as given.",
        });
        bool mayBeNegligible = experiment is { MaySparePaths: true, Study.IsSwept: false, Options.StepSize: 0, Kinetics: Kinetics.Langevin }
            && outline is { HasNoise: true, DrawsLots: false }
            && (experiment.SystemSize ?? outline.MoleculesInUnit) is >= NegligibleNoise.LeastSystemSize and < double.PositiveInfinity;
        var solver = new StudySolver(experiment, columns, terminal, cancellation)
        {
            StandIn = mayBeNegligible ? builds.WithoutNoise(experiment.Settings) : null,
            Derivatives = sensitivities?.Parameters.Length ?? 0,
        };
        (Ensemble?[] runs, string? failure) = solver.Solve(swept => builds.Instance([.. experiment.Settings, .. swept]));
        if (runs.All(run => run is null))
        {
            throw new MistakeException($"{file.Name}: {failure}");
        }

        sensitivities?.Solve(runs[0]!, terminal, cancellation);
        bool isQuiet = experiment.SystemSize is double.PositiveInfinity || !outline.HasNoise || solver.HasStoodIn;
        bool lotsMatter = isQuiet && outline.DrawsLots && runs.Any(Scatters);
        if (lotsMatter)
        {
            terminal.Warn("Events of equal priority fire in an order drawn by lot, so paths differ without noise, and this is an ensemble. "
                + "Give those events different priorities for one answer.");
        }

        var results = new Results(Path.GetFileName(file.Name), columns, experiment.Study, runs)
        {
            IsNoiseless = isQuiet && !lotsMatter,
            ShowsNamedQuantities = experiment.Species.Length > 0,
            Failure = failure is null ? null : $"{file.Name}: {failure}",
            Replay = new(experiment, columns, run => builds.Instance([.. experiment.Settings, .. experiment.Study.SettingsOf(run)]), cancellation),
            Sensitivities = sensitivities,
            Names = outline.Names,
            Units = outline.Units,
            TimeUnit = outline.TimeUnit,
        };
        if (solver.HasStoodIn)
        {
            terminal.Say("The noise is negligible at this system size: every spread is under a billionth of its mean. So these are the rate "
                + "equations. Give --paths to sample the noise all the same, or a smaller --system-size to see it.");
        }
        else if (results.HasNegligibleNoise)
        {
            terminal.Say("The noise is negligible at this system size. Give a smaller --system-size to see it, or --no-noise to save time.");
        }

        return results;
    }

    /// <summary>Whether paths differ, as they can without noise where events of equal priority fire in an order drawn by lot.</summary>
    private static bool Scatters(Ensemble? run) =>
        run is not null && Enumerable.Range(0, run.Times.Count).Any(time => run.StandardDeviation(time).ToArray().Any(spread => spread > 0));
}
