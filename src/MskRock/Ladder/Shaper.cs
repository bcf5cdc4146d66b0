namespace MskRock.Ladder;

/// <summary>What one pass of the <see cref="Shaper"/> found.</summary>
/// <param name="Steps">The steps, which come in pairs.</param>
/// <param name="Final">The means that later passes are compared with: the state at each saved time.</param>
/// <param name="Peaks">The largest magnitude of each component, or a size that its <see cref="Depths.Blur"/> allows for.</param>
/// <param name="Ranges">The distance from its lowest value to its highest, on whichever pass so far moved it least.</param>
/// <param name="Depths">See <see cref="Depths.Found"/>.</param>
/// <param name="Radii">The spectral radius at each landmark.</param>
/// <param name="Tally">The counts of the path, without the trials.</param>
/// <param name="Work">The same in operations.</param>
/// <param name="IsNoisy">Whether paths differ: by their start, or since the diffusion was anything but zero along the way.</param>
/// <param name="Snapshots">A few of its states, spread over the run.</param>
internal sealed record Pass(
    GradedSteps Steps, double[][] Final, double[] Peaks, double[] Ranges, double[] Depths, double[] Radii,
    Tally Tally, double Work, bool IsNoisy, Snapshot[] Snapshots)
{
    /// <summary>The size below which the cells of a mesh are not followed, or zero.</summary>
    public double Faint { get; init; }

    /// <summary>A spread that noise gives nearly all components of a large system, or zero. The noise-free path needs no finer scale.</summary>
    public double Spread { get; init; }
}

/// <summary>A state of the noise-free path, and the spectral radius there.</summary>
internal sealed record Snapshot(double Time, double[] State, double Radius);

/// <summary>Shapes a grid along the noise-free path: the driver takes each pair of steps once its error is small enough.</summary>
internal sealed class Shaper
{
    // A component's first move is found to within this many halvings of the longest step. From then on it has a size to go by.
    private const int WakingHalvings = 10;
    private const int Snapshots = 3;
    private const double ShareOfARange = 0.1;
    private readonly Run run;
    private readonly TermScan scan;
    private readonly Pass? before;
    private readonly PathBatch<OneLane> path;
    private readonly LocalError errors;
    private readonly int firstLeg;
    private double nextStepSize;

    /// <summary>The run's grid gives the longest steps, and the pass <paramref name="before"/>, if any, the components' sizes.</summary>
    public Shaper(IKernel code, Run run, Pass? before, TermScan scan, CancellationToken cancellation)
    {
        (this.run, this.scan, this.before, nextStepSize, Reached) = (run, scan, before, run.Grid.LongestStep, run.StartTime);
        path = new(code, run with { TracksExtremes = true }, reused: false);
        errors = new(run, path, before, scan);

        path.Begin(0, 1, cancellation);
        for (; run.Grid.Legs[firstLeg].Stretches is []; firstLeg++)
        {
            path.Cross(run.Grid.Legs[firstLeg].End, []);
        }

        path.Enter(run.Grid.Legs[firstLeg].End, run.Grid.Legs[firstLeg].Stretches);
    }

    /// <summary>What shortens the steps even of a pass with no accuracy.</summary>
    public StrayScan? Stray { get; init; }

    /// <summary>Why the path ended, if it did.</summary>
    public SolverException? Failure => path.Failures[0];

    /// <summary>The work that the path has taken so far, without the trials.</summary>
    public double Spent => Work.Of(path.TallyOf(0), run.Scheme, withNoise: false);

    /// <summary>The same for each step. An untried step may be redone many times, which says nothing of what a tried one will cost.</summary>
    public double WorkPerAttempt { get; private set; }

    /// <summary>
    /// Whether the pass can be believed if its twin agrees. A pair's gap is about 2^order times its error, and errors that add up to a
    /// component's whole size may have wiped out an oscillation on both rungs alike. So may a pass that moved far less than the one before.
    /// </summary>
    public bool IsSound => errors.Depths.WereFollowed && errors.Sum < 1 << run.Scheme.Choice.Order && Result!.Ranges.Index().All(
        each => ShareOfARange * before!.Ranges[each.Index] <= each.Item + (Tolerances.Rounding * Result.Peaks[each.Index]) + Result.Faint);

    /// <summary>The last time that the path reached.</summary>
    public double Reached { get; private set; }

    public PathBatch Path => path;

    public long Steps { get; private set; }

    /// <summary>Null until the path has reached the end.</summary>
    public Pass? Result { get; private set; }

    public ReadOnlySpan<double> State => MemoryMarshal.Cast<OneLane, double>(path.Stepper.State);

    private double Radius => (double)path.Stepper.Policy.Radius;

    /// <summary>The least work of a step of some length, from the radii at the present state.</summary>
    public double WorkOfAStep(double stepSize) =>
        path.Stepper.Policy.WorkOfAStep(Math.Min(stepSize, run.Grid.LongestStep)) is >= 0 and double work ? work : 0;

    /// <summary>A lower bound on the work of a pass.</summary>
    public double LeastWork => run.Grid.Steps * WorkOfAStep(run.Length);

    /// <summary>
    /// Makes the pass, and yields its work so far after each pair. There is no <see cref="Result"/> if the path fails, or takes too many
    /// steps or too much work. With no accuracy, any stable step will do.
    /// </summary>
    public IEnumerable<double> Shape(double? accuracy, long mostSteps, double mostWork)
    {
        Leg[] legs = run.Grid.Legs;
        (StepRun[][] runs, double[] radii) = ([.. run.Rung!.Steps.Runs], new double[legs.Length]);
        List<Snapshot> snapshots = [];
        for (int k = firstLeg; k < legs.Length; k++)
        {
            path.Enter(legs[k].End, legs[k].Stretches);
            List<StepRun> taken = [];
            foreach (Stretch pair in legs[k].Stretches is [var interval] ? Pairs(interval, legs[k].End, k, accuracy) : [])
            {
                if (run.Shape.HasNoise && pair.EndTime > run.StartTime + ((snapshots.Count + 0.5) * run.Length / Snapshots))
                {
                    snapshots.Add(new(pair.Time, State.ToArray(), Radius));
                }

                path.Walk(pair);
                (Reached, double spent) = (pair.EndTime, Spent);
                GradedSteps.Append(taken, new(-Math.ILogB(pair.Stride), 2));
                if ((Steps += 2) > mostSteps || Failure is not null || spent > mostWork)
                {
                    yield break;
                }

                WorkPerAttempt = spent / (accuracy is null && path.TallyOf(0) is var tally ? tally.Steps + tally.RetriedSteps : Steps);
                yield return spent;
            }

            path.Leave(legs[k].End);
            (runs[k], radii[k]) = ([.. taken], Radius);
        }

        double[] reached = [.. Enumerable.Range(0, run.Shape.Dimension).Select(i =>
            Math.Max(Math.Max(-path.Lowest[i], path.Highest[i]), errors.Depths.Blur[i] / (Tolerances.ShareOfPeak * run.Options.Tolerance)))];
        double[] ranges = [.. Enumerable.Range(0, run.Shape.Dimension).Select(i => Math.Min(path.Highest[i] - path.Lowest[i], before?.Ranges[i] ?? double.MaxValue))];
        GradedSteps shape = run.Rung!.Steps with { Runs = runs };
        Result = new(shape, path.Saved, reached, ranges, errors.Depths.Found, radii, path.TallyOf(0), Spent, scan.IsNoisy, [.. snapshots])
        {
            Faint = Tolerances.HasFields(run) ? Tolerances.ShareOfAField * Fields.LeastPeak(run.Shape, reached) : 0,
            Spread = before?.Spread ?? 0,
        };
    }

    // Each pair is chosen from the state that the one before left.
    private IEnumerable<Stretch> Pairs(Stretch interval, Landmark end, int number, double? accuracy)
    {
        int coarsest = BitOperations.Log2((ulong)interval.Steps), finest = GradedSteps.FinestLevel(number);
        int level = Math.Clamp(Math.ILogB(interval.Pace / nextStepSize), coarsest, finest);

        // The error of a step grows as its length to the power of the order plus one. A step is doubled if half its allowance would do.
        double roomToDouble = 1.0 / (4 << run.Scheme.Choice.Order);
        for (long done = 0; done < 1L << level;)
        {
            Stretch pair = new Stretch(interval.From, interval.To, 1L << level, interval.Time, interval.EndTime, interval.Pace)
                .Part(done, 2);
            double error = ErrorOf(pair, end, accuracy, countsWaking: level < coarsest + WakingHalvings);
            if (error > 1 && level < finest)
            {
                (level, done) = (level + 1, 2 * done);
                continue;
            }

            scan.Listen(pair.Time, end, State);
            if (path.Stepper.Alive != 0 && accuracy is not null && double.IsFinite(error))
            {
                errors.Accept();
            }

            yield return pair;
            (done, nextStepSize) = (done + 2, pair.StepSize * (error < roomToDouble ? 2 : 1));
            (level, done) = error < roomToDouble && level > coarsest && done % 4 == 0 ? (level - 1, done / 2) : (level, done);
        }
    }

    // A path that an event has stopped makes no errors.
    private double ErrorOf(in Stretch pair, in Landmark end, double? accuracy, bool countsWaking) =>
        path.Stepper.Alive == 0 ? 0
        : path.Stepper.Policy.TooLong(pair.StepSize) != 0 || Stray?.Misses(pair, end) == true ? double.PositiveInfinity
        : accuracy is double allowed ? Math.Max(errors.Of(pair, end, allowed), countsWaking ? errors.OfWaking : 0) / allowed
        : path.Stepper.Policy.CanTake(2 * pair.StepSize) ? 0 : double.PositiveInfinity;
}
