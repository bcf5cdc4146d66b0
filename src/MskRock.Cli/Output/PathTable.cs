using MskRock.Cli.Running;

namespace MskRock.Cli.Output;

/// <summary>Streams every path: a row for each path and saved time, and a column for each quantity.</summary>
internal static class PathTable
{
    /// <summary>Returns the number of paths written.</summary>
    public static long Write(Stream stream, Results results, IProgress<double>? progress)
    {
        using var table = new TidyWriter(stream, results.Study, ["path", "time", .. results.Columns.Shown.Select(TidyWriter.Name)]);
        string[] times = [.. results.Times.Select(TidyWriter.Number)];
        (long most, long written) = (results.IsNoiseless ? 1 : long.MaxValue, 0);
        double all = results.Outcomes.Sum(outcome => Math.Min(most, outcome.Ensemble.Paths + outcome.Ensemble.FailedPaths));
        foreach (Outcome outcome in results.Outcomes)
        {
            foreach (PathValues path in results.Replay!.Paths(outcome, most))
            {
                for (int time = 0; time < times.Length; time++)
                {
                    table.Row(outcome.Run, $"{path.Number},{times[time]}", path.Rows[time]);
                }

                written++;
                progress?.Report(written / all);
            }
        }

        return written;
    }
}
