using MskRock.Cli.Compiling;
using MskRock.Ensembles;

namespace MskRock.Cli.Running;

/// <summary>One path's shown quantities, by saved time and then quantity. They are NaN if it failed.</summary>
internal sealed record PathValues(long Number, double[][] Rows);

/// <summary>Solves a study's paths again on their grids, a block at a time. That gives the very same paths, also after a checkpoint.</summary>
/// <param name="experiment">What was solved.</param>
/// <param name="columns">The quantities.</param>
/// <param name="instanceFor">Gives the model of a run, by its number.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class Replay(Experiment experiment, Columns columns, Func<int, ModelInstance> instanceFor, CancellationToken cancellation)
{
    /// <summary>The first paths of a run, up to so many.</summary>
    public IEnumerable<PathValues> Paths(Outcome outcome, long most)
    {
        (Ensemble ensemble, ModelInstance model, string[] shown) = (outcome.Ensemble, instanceFor(outcome.Run), columns.Shown);
        int[] components = Array.ConvertAll(shown, name => Array.IndexOf(columns.Components, name));
        var all = new PathRange(experiment.Options.FirstPath, experiment.Options.FirstPath + Math.Min(most, ensemble.Paths + ensemble.FailedPaths));
        foreach ((long first, long end) in all.Blocks(ensemble.Times.Count, columns.Components.Length))
        {
            Ensemble block = model.SolveEnsemble(model.InitialState, 0, experiment.Until, end - first, experiment.Options.ForReplay(ensemble.Grid, first), cancellation);
            for (long path = first; path < end; path++)
            {
                cancellation.ThrowIfCancellationRequested();
                yield return new(path, [.. block.Times.Select((t, time) => Row(t, block.PathState(path, time)))]);
            }
        }

        double[] Row(double t, ReadOnlySpan<double> x)
        {
            double[] row = new double[shown.Length];
            for (int k = 0; k < row.Length; k++)
            {
                row[k] = components[k] >= 0 ? x[components[k]] : double.IsNaN(x[0]) ? double.NaN : model.Evaluate(shown[k], t, x);
            }

            return row;
        }
    }
}
