using MskRock.Cli.Messages;
using MskRock.Cli.Running;
using ScottPlot;

namespace MskRock.Cli.Plots;

/// <summary>A chart that gives each run of a study a colour.</summary>
internal abstract class RunsInColour(Results results) : Chart(results)
{
    private const int MostKeys = 10;

    public override System.Range Times => ..;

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

    /// <summary>A sweep runs through Viridis, short of the yellow end that is lost on white.</summary>
    protected Color ColorOf(int run) =>
        Results.Study.Runs == 1 ? Colors.C0 : new ScottPlot.Colormaps.Viridis().GetColor(0.85 * run / (Results.Study.Runs - 1));
}
