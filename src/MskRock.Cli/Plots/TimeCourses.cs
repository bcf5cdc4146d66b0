using MskRock.Cli.Messages;
using MskRock.Cli.Running;
using ScottPlot;

namespace MskRock.Cli.Plots;

/// <summary>Plots a quantity against time: its mean within a band of one standard deviation, or its few paths. Each run has a colour.</summary>
internal sealed class TimeCourses(Results results) : Chart(results)
{
    private const int MostBands = 5, MostKeys = 10;

    public override System.Range Times => ..;

    public override string Caption
    {
        get
        {
            Ensemble first = Results.Outcomes[0].Ensemble;
            return Results.IsNoiseless || first.Paths == 1 || Results.Columns.Shown.All(name => Results.CurveOf(first, name).Paths.Length > 0)
                ? $"{Results.PathCount}."
                : $"Mean{(HasBands ? " ± standard deviation" : "")} of {Results.PathCount}.";
        }
    }

    public override IEnumerable<(string Text, Color Color)> Key
    {
        get
        {
            Study study = Results.Study;
            int keys = Math.Min(study.Runs, MostKeys / Math.Max(1, study.Sweeps.Length));
            string Values(int run) => string.Join(", ", study.SettingsOf(run).Select(setting => Wording.Number(setting.Value)));
            IEnumerable<string> ids = study.Sweeps.Select(sweep => Panel.Label(sweep.Name, Results.Units.GetValueOrDefault(sweep.Name)));
            return !study.IsSwept ? [] : Enumerable.Range(0, keys).Select(key => key * (study.Runs - 1) / Math.Max(1, keys - 1))
                .Select(run => (study.Sweeps.Length > 1 ? $"({Values(run)})" : Values(run), ColorOf(run)))
                .Prepend((string.Join(", ", ids) + " =", Colors.Black));
        }
    }

    private bool HasBands => !Results.IsNoiseless && Results.Outcomes.Count <= MostBands;

    public override void Draw(Panel panel, string name)
    {
        double[] times = [.. Results.Times];
        (Curve Curve, Color Color)[] runs =
            [.. Results.Outcomes.Select(outcome => (Results.CurveOf(outcome.Ensemble, name), ColorOf(outcome.Run)))];

        // All bands go first, or a later one would tint an earlier line away from its colour in the key.
        foreach ((Curve curve, Color color) in runs.Where(run => HasBands && run.Curve.Paths.Length == 0))
        {
            panel.AddBand(times, curve, color);
        }

        foreach ((Curve curve, Color color) in runs)
        {
            foreach ((int path, double[] values) in curve.Paths.Index())
            {
                panel.AddLine(times, values, Results.Study.Runs == 1 ? panel.Plot.Add.Palette.GetColor(path) : color, width: 1.2f);
            }

            if (curve.Paths.Length == 0)
            {
                panel.AddLine(times, curve.Means, color, width: 2);
            }
        }

        panel.FitValues(Results.Units.GetValueOrDefault(name));
        panel.SetAcross(0, times[^1], Ticks.Linear(times[^1]), Panel.Label("time", Results.TimeUnit));
    }

    /// <summary>A sweep runs through Viridis, short of the yellow end that is lost on white.</summary>
    private Color ColorOf(int run) =>
        Results.Study.Runs == 1 ? Colors.C0 : new ScottPlot.Colormaps.Viridis().GetColor(0.85 * run / (Results.Study.Runs - 1));
}
