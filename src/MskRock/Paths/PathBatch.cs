namespace MskRock.Paths;

/// <summary>Solves as many paths at a time as there are lanes. One thread uses it, for one batch after another.</summary>
internal abstract class PathBatch(Run run, int width)
{
    public int Width => width;

    /// <summary>The states at the run's times, laid out by time, component and lane.</summary>
    public double[][] Saved { get; } = Array.ConvertAll(run.Times, _ => new double[checked(run.Shape.Dimension * width)]);

    /// <summary>Each lane's failure, or null if its path finished.</summary>
    public abstract SolverException?[] Failures { get; }

    /// <inheritdoc cref="BlockStepper{T}.Logs"/>
    public abstract EventLog[] Logs { get; }

    /// <summary>The lowest value of each component, laid out as a state; empty unless the run tracks extremes.</summary>
    public Span<double> Lowest => Extremes is null ? [] : Extremes.Lowest.Flat;

    public Span<double> Highest => Extremes is null ? [] : Extremes.Highest.Flat;

    /// <summary>Called for each step of the grid, after its block, with the fraction of the interval that is done.</summary>
    public Action<double>? OnStep { get; set; }

    protected Extremes? Extremes { get; } = run.TracksExtremes ? new(run.Shape.Dimension, width) : null;

    public abstract void Solve(long firstPath, int paths, CancellationToken cancellation);

    /// <summary>A total with the work on some lanes added.</summary>
    public abstract Tally AddWork(in Tally total, int lanes);

    public Tally TallyOf(int lane) => AddWork(default, 1 << lane);
}

/// <summary>Walks the grid in blocks, and saves the state at its landmarks. Pass <c>reused</c> if there will be more than one batch.</summary>
internal sealed class PathBatch<T> : PathBatch
    where T : unmanaged, ILanes<T>
{
    // Steps after which even a radius that nothing casts doubt on is estimated again. After a cold start, none is trusted for as long.
    private const int RadiusLifetime = 8;

    // After a cold start, each block may be this many times as long as all steps before it.
    private const int BlockGrowth = 4;
    private readonly Run run;
    private readonly bool reused, sharesStart;
    private readonly RandomStarts? starts;
    private readonly BlockStepper<T> stepper;
    private readonly IKernel kernel;
    private PathBatch<T>? rescue;
    private bool knowsStart, isAtStart, isCold;

    // Steps since the radii were due, and since the last cold start.
    private long radiusAge, warmth;

    public PathBatch(IKernel kernel, Run run, bool reused)
        : base(run, T.Count)
    {
        (this.run, this.reused, this.kernel, stepper, starts) = (run, reused, kernel, new(kernel, run, Extremes), RandomStarts.For(run));
        sharesStart = starts is null && run.Shape.Events.Length == 0;
    }

    public BlockStepper<T> Stepper => stepper;

    public override SolverException?[] Failures => stepper.Failures;

    public override EventLog[] Logs => stepper.Logs;

    public override Tally AddWork(in Tally total, int lanes) => stepper.AddWork(total, lanes);

    [MethodImpl(Jit.Hot)]
    public override void Solve(long firstPath, int paths, CancellationToken cancellation)
    {
        Begin(firstPath, paths, cancellation);
        foreach (Leg leg in run.Grid.Legs)
        {
            Cross(leg.End, leg.Stretches);
        }

        for (int lane = 0; run.Rescue is not null && lane < paths; lane++)
        {
            if (Failures[lane] is not null)
            {
                Retake(rescue ??= new(kernel, run.Rescue, reused: true), firstPath + lane, lane, cancellation);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    public void Begin(long firstPath, int paths, CancellationToken cancellation)
    {
        Span<T> x = stepper.State;
        for (int i = 0; i < x.Length; i++)
        {
            x[i] = T.Of(run.Start[i]);
        }

        for (int lane = 0; starts is not null && lane < paths; lane++)
        {
            ReadOnlySpan<double> start = starts.Of(firstPath + lane);
            for (int i = 0; i < x.Length; i++)
            {
                LaneSet.At(ref x[i], lane) = start[i];
            }
        }

        Begin(firstPath, paths, run.StartTime, cancellation);
        isAtStart = sharesStart;
    }

    /// <summary>Begins paths at any time, from what is in the stepper's state.</summary>
    [MethodImpl(Jit.Inline)]
    public void Begin(long firstPath, int paths, double t, CancellationToken cancellation)
    {
        stepper.Reset(run.Options.Seed, firstPath, paths, t, cancellation);
        (isAtStart, isCold) = (false, true);
    }

    [MethodImpl(Jit.Hot)]
    public void Cross(in Landmark end, ReadOnlySpan<Stretch> stretches)
    {
        Enter(end, stretches);
        foreach (ref readonly Stretch stretch in stretches)
        {
            Walk(stretch);
        }

        Leave(end);
    }

    [MethodImpl(Jit.Hot)]
    public void Enter(in Landmark end, ReadOnlySpan<Stretch> stretches)
    {
        stepper.Approach(end);
        if (isCold && stretches is [var next, ..])
        {
            stepper.FireAt(next.Time, Math.Max(next.Time, end.Earliest));
            if (stepper.Alive != 0)
            {
                ColdStart(next, isAtStart);
            }

            isAtStart = isCold = false;
        }
    }

    [MethodImpl(Jit.Hot)]
    public void Leave(in Landmark end)
    {
        if (end.IsBreakpoint)
        {
            stepper.FireAt(end.Time, end.Time);
            isCold = true;
        }

        if (end.Save >= 0)
        {
            MemoryMarshal.Cast<T, double>(stepper.State).CopyTo(Saved[end.Save]);
            foreach (EventLog log in stepper.Logs)
            {
                log.Save(end.Save);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    public void Walk(in Stretch stretch)
    {
        long first = (long)(stretch.From / stretch.Stride);
        for (long done = 0; done < stretch.Steps && stepper.Alive != 0;)
        {
            // Blocks that end at multiples of their length share the most of the Brownian tree.
            long length = 1L << BitOperations.Log2((ulong)Math.Clamp(BlockGrowth * warmth, 1, run.Scheme.BlockSteps));
            Stretch block = stretch.Part(done, Math.Min(stretch.Steps - done, length - ((first + done) & (length - 1))));
            (done, warmth, radiusAge) = (done + block.Steps, warmth + block.Steps, radiusAge + block.Steps);
            bool surveyIsDue = block.Steps > 1 || radiusAge >= RadiusLifetime || warmth <= RadiusLifetime;
            stepper.Take(block, surveyIsDue);
            radiusAge = surveyIsDue ? 0 : radiusAge;
            for (int k = 0; OnStep is not null && k < block.Steps; k++)
            {
                OnStep((block.Part(k, 1).EndTime - run.StartTime) / run.Length);
            }
        }
    }

    // Solves a lost path again on the same noise. If it finishes, it takes the lost one's place.
    private void Retake(PathBatch<T> other, long path, int lane, CancellationToken cancellation)
    {
        if (Logs.Length > 0)
        {
            other.Logs[0].List = Logs[lane].List;
        }

        other.Solve(path, 1, cancellation);
        if (other.Failures[0] is not null)
        {
            return;
        }

        Failures[lane] = null;
        Logs.ElementAtOrDefault(lane)?.CopyFrom(other.Logs[0]);
        for (int at = 0; at < Saved[0].Length; at += Width)
        {
            for (int time = 0; time < Saved.Length; time++)
            {
                Saved[time][at + lane] = other.Saved[time][at];
            }

            if (Extremes is not null)
            {
                (Lowest[at + lane], Highest[at + lane]) = (other.Lowest[at], other.Highest[at]);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void ColdStart(in Stretch next, bool isShared)
    {
        if (!isShared)
        {
            stepper.Policy.Survey(next.Time, next.StepSize, stepper.State, stepper.Alive);
        }
        else if (!knowsStart)
        {
            stepper.Policy.Survey(next.Time, next.StepSize, stepper.State, LaneSet.First(T.Count));
            stepper.RequireAStep(next.Time, next.StepSize);
            if (reused)
            {
                stepper.Policy.Save();
                knowsStart = true;
            }
        }

        stepper.Policy.Open(next.StepSize, stepper.Alive);

        // Unless the steps are mild, the cheap test must first learn what is usual, so blocks start short.
        bool isMild = isShared && (T.Where(T.Of(next.StepSize) * stepper.Policy.Radius <= T.Of(MotionGauge<T>.MildStiffness)) & 1) != 0;
        (radiusAge, warmth) = (0, isMild ? run.Scheme.BlockSteps : 0);
    }
}
