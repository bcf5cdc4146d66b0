using System.Diagnostics;

namespace MskRock.Jumps;

/// <summary>Says, once and early, that a run will take hours. It is the only part of a run that reads a clock, and changes no result.</summary>
internal sealed class JumpForecast(Run run, long paths)
{
    private const double SecondsToWatch = 2, SecondsWorthTelling = 3600;
    private readonly Lock gate = new();
    private long since;
    private double done, jumps;
    private bool hasTold;

    /// <summary>Notes that a thread has covered so many paths, with so many jumps.</summary>
    public void Add(double morePaths, long moreJumps)
    {
        lock (gate)
        {
            // The first report only starts the clock, since it includes the time to compile.
            (done, jumps, since) = since == 0 ? (0, 0, Stopwatch.GetTimestamp()) : (done + morePaths, jumps + moreJumps, since);
            if (hasTold || Stopwatch.GetElapsedTime(since).TotalSeconds is not (>= SecondsToWatch and double watched))
            {
                return;
            }

            if (watched * paths / done is > SecondsWorthTelling and double seconds)
            {
                hasTold = true;
                run.Warn(new Warning(
                    WarningCode.LongRun,
                    Require.Text($"At its present pace this run will take {seconds / 3600:G2} hours, for {paths:N0} path(s) of {jumps / done:G2} jumps. ")
                        + "Solve fewer paths, end earlier or lower SystemSize. Where molecules are abundant, use "
                        + (run.Shape.Jumps!.IsHybrid ? "Kinetics.Langevin." : "Kinetics.Hybrid or Kinetics.Langevin.")));
            }

            (done, jumps, since) = (0, 0, Stopwatch.GetTimestamp());
        }
    }
}
