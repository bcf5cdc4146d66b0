using MskRock.Cli.Messages;
using MskRock.Cli.Running;
using ScottPlot;

namespace MskRock.Cli.Plots;

/// <summary>Plots a quantity against time: a line within its bands, with any sample paths; or its few paths alone.</summary>
internal sealed class TimeCourses(Results results) : RunsInColour(results)
{
    private const int MostBands = 5;

    private readonly PathValues[][] samples =
        [.. results.Outcomes.Select(outcome => results.SamplePaths == 0 ? [] : results.Replay!.Paths(outcome, results.SamplePaths).ToArray())];

    public override string Caption
    {
        get
        {
            Ensemble first = Results.Outcomes[0].Ensemble;
            return Results.IsNoiseless || first.Paths == 1 || Results.Columns.Shown.All(name => Results.KeptPaths(first, name).Length > 0)
                ? $"{Results.PathCount}."
                : $"{Results.CurveName(HasBands)} of {Results.PathCount}."
                    + (samples[0] is [] ? "" : $" Thin lines show {Wording.Counted(samples[0].Length, "path")}.");
        }
    }

    private bool HasBands => !Results.IsNoiseless && Results.Outcomes.Count <= MostBands;

    public override void Draw(Panel panel, string name)
    {
        (double[] times, int column) = ([.. Results.Times], Array.IndexOf(Results.Columns.Shown, name));
        (Curve? Curve, double[][] Paths, Color Color)[] runs = [.. Results.Outcomes.Select((outcome, k) =>
            Results.KeptPaths(outcome.Ensemble, name) is [_, ..] kept ? ((Curve?)null, kept, ColorOf(outcome.Run)) : (
                Results.CurveOf(name, [.. times.Select((_, time) => (outcome.Ensemble, (Index)time))]),
                Array.ConvertAll(samples[k], path => Array.ConvertAll(path.Rows, row => row[column])),
                ColorOf(outcome.Run)))];

        // All bands go first, or a later one would tint an earlier line away from its colour in the key.
        foreach ((Curve? curve, _, Color color) in runs.Where(run => HasBands && run.Curve is not null))
        {
            panel.AddBands(times, curve!, color);
        }

        foreach ((Curve? curve, double[][] paths, Color color) in runs)
        {
            // The palette's first colour is that of the statistics.
            foreach ((int path, double[] values) in paths.Index())
            {
                Color own = Results.Study.Runs == 1 ? panel.Plot.Add.Palette.GetColor(curve is null ? path : path + 1) : color;
                panel.AddLine(times, values, own, width: curve is null ? 1.2f : 0.8f);
            }

            if (curve is not null)
            {
                panel.AddLine(times, curve.Line, color, width: 2);
            }
        }

        panel.FitValues(Results.Units.GetValueOrDefault(name));
        panel.SetAcross(0, times[^1], Ticks.Linear(times[^1]), Panel.Label("time", Results.TimeUnit));
    }
}
