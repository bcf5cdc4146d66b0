namespace MskRock.Paths;

/// <summary>Takes the paths of a jump process from landmark to landmark. It stops each for its events, and saves their states.</summary>
internal sealed class JumpBatch : PathBatch
{
    // The forecast is shared between threads, so it hears of a batch only after so many jumps.
    private const long JumpsInAReport = 1 << 16;
    private readonly Run run;
    private readonly JumpPath[] paths;
    private readonly JumpForecast? forecast;
    private readonly RandomStarts? starts;
    private CancellationToken cancellation;
    private (double Time, long Jumps) unreported;
    private int alive;

    public JumpBatch(Jumper jumper, Run run, JumpForecast? forecast)
        : base(run, jumper.Paths.Length)
    {
        (Jumper, this.run, this.forecast, paths, starts) = (jumper, run, forecast, jumper.Paths, RandomStarts.For(run with { IsNoiseless = false }));
        (Failures, Logs) = (new SolverException?[Width], [.. paths.Select(path => path.Log).OfType<EventLog>()]);
    }

    public Jumper Jumper { get; }

    public override SolverException?[] Failures { get; }

    public override EventLog[] Logs { get; }

    public override Tally AddWork(in Tally total, int lanes)
    {
        Tally sum = total;
        foreach (int lane in LaneSet.Each(lanes))
        {
            sum += new Tally(paths[lane].Jumps, 0, 0, paths[lane].Evaluations, 0, default, default, default, default) { Lanes = Width };
        }

        return sum;
    }

    public override void Solve(long firstPath, int count, CancellationToken cancellation)
    {
        (this.cancellation, alive, bool isCold) = (cancellation, LaneSet.First(count), true);
        Array.Clear(Failures);
        foreach (int lane in LaneSet.Each(alive))
        {
            paths[lane].Goal = run.Grid.Legs[0].End;
            paths[lane].Begin(firstPath + lane, starts is null ? run.Start : starts.Of(firstPath + lane));
            Fire(lane, run.StartTime);
            Jumper.Restart(lane, isNew: true);
        }

        foreach ((Landmark end, Stretch[] stretches) in run.Grid.Legs)
        {
            foreach (int lane in LaneSet.Each(alive))
            {
                paths[lane].Goal = end;
                if (isCold && end.Time > paths[lane].Now)
                {
                    Fire(lane, paths[lane].Seen(paths[lane].Now));
                    Jumper.Restart(lane, isNew: false);
                }
            }

            isCold = end.IsBreakpoint || (isCold && end.Time == run.StartTime);
            foreach (Stretch stretch in stretches)
            {
                for (long k = 0; k < stretch.Steps; k++)
                {
                    Jumper.GridStep = stretch.Part(k, 1);
                    Reach(Math.Min(Jumper.GridStep.EndTime, end.Time), end);
                }
            }

            Jumper.GridStep = default;
            Reach(end.Time, end);
            Leave(end, count);
        }

        // Only the saved states count, since a jump process cannot run away unseen.
        Extremes?.Reset(Saved[0]);
        Array.ForEach(Saved, x => Extremes?.Add<OneLane>(MemoryMarshal.Cast<double, OneLane>(x), 1));
    }

    [MethodImpl(Jit.Hot)]
    private void Reach(double time, in Landmark end)
    {
        for (int lanes = alive; (lanes = Behind(lanes & alive, time)) != 0;)
        {
            cancellation.ThrowIfCancellationRequested();
            Count(lanes, -1);
            Jumper.Advance(lanes);
            Count(lanes, 1);
            foreach (int lane in LaneSet.Each(lanes))
            {
                // An alarm may change the laws. At a breakpoint the events wait, to be ordered with those there.
                JumpPath path = paths[lane];
                bool isDue = path.Now >= path.NextDue;
                if (path.Jumps > run.MostJumps)
                {
                    path.Fail(0, $"it has too many jumps.");
                }

                alive &= ~(path.Failure is null ? 0 : 1 << lane);
                if (path.Failure is null && !(end.IsBreakpoint && path.Now == end.Time) && (Fire(lane, path.Seen(path.Now)) || isDue))
                {
                    Jumper.Restart(lane, isNew: false);
                }
            }

            OnStep?.Invoke((paths[0].Now - run.StartTime) / run.Length);
            if (unreported.Jumps >= JumpsInAReport)
            {
                forecast?.Add(unreported.Time / run.Length, unreported.Jumps);
                unreported = default;
            }
        }
    }

    // The lanes that have yet to reach a time. Each is told how far it may go.
    private int Behind(int lanes, double time)
    {
        foreach (int lane in LaneSet.Each(lanes))
        {
            paths[lane].Until = Math.Clamp(paths[lane].NextDue, Math.Min(paths[lane].Now, time), time);
            lanes &= ~(paths[lane].Now < time ? 0 : 1 << lane);
        }

        return lanes;
    }

    private void Count(int lanes, int sign)
    {
        (double time, long jumps) = (0, 0);
        foreach (int lane in LaneSet.Each(lanes))
        {
            (time, jumps) = (time + (paths[lane].Now - run.StartTime), jumps + paths[lane].Jumps);
        }

        unreported = (unreported.Time + (sign * time), unreported.Jumps + (sign * jumps));
    }

    private bool Fire(int lane, double seen)
    {
        bool moves = LaneSet.Has(alive, lane) && paths[lane].Fire(seen);
        alive &= ~(paths[lane].Failure is null ? 0 : 1 << lane);
        return moves;
    }

    private void Leave(in Landmark end, int count)
    {
        for (int lane = 0; lane < count; lane++)
        {
            if (end.IsBreakpoint)
            {
                Fire(lane, end.Time);
            }

            Failures[lane] = paths[lane].Failure;
            for (int i = 0; end.Save >= 0 && i < paths[lane].State.Length; i++)
            {
                Saved[end.Save][(i * Width) + lane] = paths[lane].State[i];
            }

            if (end.Save >= 0)
            {
                paths[lane].Log?.Save(end.Save);
            }
        }
    }
}
