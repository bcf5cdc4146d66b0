namespace MskRock.Stepping;

/// <summary>Takes a caller's states over an interval, as a solve with a step size would.</summary>
internal abstract class IntervalStepper
{
    /// <summary>Why the first of the rows last listed failed, unless it was not finite to begin with.</summary>
    public SolverException? Failure { get; protected set; }

    /// <summary>Row k is the path <paramref name="firstPath"/> + k. It lists the rows that fail, and leaves them as they were.</summary>
    public abstract void Advance(double t0, double t1, Span<double> states, long firstPath, List<int> failed);

    public sealed class Factory(ProblemShape shape, SolverOptions options) : ILaneFactory<IntervalStepper>
    {
        public IntervalStepper Create<T>(IKernel kernel)
            where T : unmanaged, ILanes<T>
        {
            if (options.StepSize == 0)
            {
                throw new InvalidOperationException("Advance needs a step size. Pass CreateStepper options with a StepSize.");
            }

            if (shape.Events.Length > 0)
            {
                throw new InvalidOperationException($"{shape.Name} has events, whose memory a state does not hold, so Advance cannot follow them. Use Solve.");
            }

            Require.StepSize(options.StepSize, "options.StepSize");
            SolverOptions used = options with { SaveAt = [], RandomStart = null };
            var run = new Run(shape, new double[shape.Dimension], 0, options.StepSize, used) { TracksExtremes = false, IsACallersInterval = true };
            return new IntervalStepper<T>(kernel, run);
        }
    }
}

/// <summary>The run's grid and Brownian paths start at time zero, so intervals that follow each other make up one solve's path.</summary>
internal sealed class IntervalStepper<T>(IKernel kernel, Run run) : IntervalStepper
    where T : unmanaged, ILanes<T>
{
    private readonly PathBatch<T> batch = new(kernel, run, reused: false);
    private readonly TimeGrid ruler = new(0, run.Options.StepSize);
    private readonly BreakpointList breakpoints = new(0, 0, Run.MostPeriodicBreakpoints);
    private readonly double[] listed = [double.NegativeInfinity, .. run.Options.Breakpoints ?? [], double.PositiveInfinity];

    public override void Advance(double t0, double t1, Span<double> states, long firstPath, List<int> failed)
    {
        int size = run.Shape.Dimension, all = states.Length / size;
        Check(t0, t1, firstPath, all);
        breakpoints.Restart(t0, t1);
        run.Shape.Breakpoints?.Invoke(breakpoints);
        breakpoints.Times.AddRange(listed.AsSpan());
        breakpoints.Times.Sort();
        Span<int> rows = stackalloc int[T.Count];
        Failure = null;
        for (int first = 0, count; first < all; first += Math.Max(1, count))
        {
            // Paths on lanes have consecutive numbers, so a batch ends before a row that is not finite.
            int most = Math.Min(T.Count, all - first), bad = Require.FirstNotFinite(states.Slice(first * size, most * size));
            if ((count = bad < 0 ? most : bad / size) == 0)
            {
                failed.Add(first);
                continue;
            }

            for (int lane = 0; lane < rows.Length; lane++)
            {
                rows[lane] = first + Math.Min(lane, count - 1);
            }

            LaneRows.Gather(states, batch.Stepper.State.Length, rows, batch.Stepper.State);
            Walk(t0, t1, firstPath + first, count);
            foreach (int lane in LaneSet.Each(batch.Stepper.Alive))
            {
                Span<T> ends = batch.Stepper.State;
                LaneSet.Gather(MemoryMarshal.Cast<T, double>(ends), T.Count, lane, states.Slice(rows[lane] * ends.Length, ends.Length));
            }

            foreach (int lane in LaneSet.Each(LaneSet.First(count) & ~batch.Stepper.Alive))
            {
                Failure ??= batch.Failures[lane];
                failed.Add(first + lane);
            }
        }
    }

    private void Check(double t0, double t1, long firstPath, int paths)
    {
        if (!(t0 >= 0))
        {
            throw Require.OutOfRange(nameof(t0), t0, "0 or more, since a stepper's Brownian paths start at time 0");
        }

        if (!(t1 >= t0 && t1 / ruler.StepSize <= TimeGrid.MostSteps))
        {
            throw Require.OutOfRange(nameof(t1), t1, Require.Text($"a time from t0 = {t0} on, and within 2^50 steps of time 0"));
        }

        ArgumentOutOfRangeException.ThrowIfNegative(firstPath);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(firstPath, long.MaxValue - paths);
    }

    [MethodImpl(Jit.Hot)]
    private void Walk(double t0, double t1, long firstPath, int paths)
    {
        Span<Stretch> room = stackalloc Stretch[TimeGrid.MostStretches];
        batch.Begin(firstPath, paths, t0, CancellationToken.None);
        for ((double now, int next) = (t0, 1); now < t1;)
        {
            var end = Landmark.After(now, t1, (t0, t1), CollectionsMarshal.AsSpan(breakpoints.Times), ref next);
            batch.Cross(end, ruler.Between(now, end.Time, room));
            now = end.Time;
        }
    }
}
