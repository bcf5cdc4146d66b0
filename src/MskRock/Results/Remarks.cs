namespace MskRock.Results;

/// <summary>Warnings about a finished run that need the problem itself, and so are stored with the result.</summary>
internal static class Remarks
{
    public static string[] OnAPath(Run run, PathBatch path) => Of(run, () => new(
        run.Times, path.Saved, Array.ConvertAll(path.Saved, x => new double[x.Length]), path.Lowest.ToArray(), path.Highest.ToArray(), 1));

    public static string[] OnAnEnsemble(Kernels kernels, Run run, EnsembleTotals totals, CancellationToken cancellation)
    {
        RunningMoments state = totals.State;
        string[] remarks = Of(run, () => totals.Lowest.Length == 0 ? null : new(
            run.Times, state.Means, Array.ConvertAll(state.Squares, Spreads), totals.Lowest, totals.Highest, state.Count));
        return DampingCheck.Warning(kernels, run, totals, cancellation) is { } warning ? [.. remarks, warning] : remarks;

        double[] Spreads(double[] squares) => Array.ConvertAll(squares, sum => Math.Sqrt(sum / Math.Max(1, state.Count - 1)));
    }

    private static string[] Of(Run run, Func<RunSummary?> summarize)
    {
        string[] remarks = run.Shape.Review is { } review && summarize() is { } summary ? [.. review(summary)] : [];
        return double.IsFinite(run.SkippedPeriod)
            ? [.. remarks, Require.Text($"A term jumps every {run.SkippedPeriod:G3} units of time, too often for steps to land on. ")
                + "The result may miss those jumps: replace the term by its average, or end earlier."]
            : remarks;
    }
}
