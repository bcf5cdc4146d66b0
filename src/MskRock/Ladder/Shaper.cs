namespace MskRock.Ladder;

/// <summary>What one pass of the <see cref="Shaper"/> found.</summary>
/// <param name="Steps">The steps, which come in pairs.</param>
/// <param name="Final">The means that later passes are compared with: the state at each saved time.</param>
/// <param name="Peaks">The largest magnitude of each component.</param>
/// <param name="Depths">See <see cref="Rebound.Depths"/>.</param>
/// <param name="Radii">The spectral radius at each landmark.</param>
/// <param name="Tally">The counts of the path, without the trials.</param>
/// <param name="Work">The same in operations.</param>
/// <param name="IsNoisy">Whether paths differ: by their start, or since the diffusion was anything but zero along the way.</param>
internal sealed record Shaped(
    GradedSteps Steps, double[][] Final, double[] Peaks, double[] Depths, double[] Radii, Tally Tally, double Work, bool IsNoisy);

/// <summary>Shapes a grid along the noise-free path: the driver takes each pair of steps once its error is small enough.</summary>
internal sealed class Shaper
{
    // A component's first move is found to within this many halvings of the longest step. From then on it has a size to go by.
    private const int WakingHalvings = 10;
    private readonly Run run;
    private readonly IKernel code;
    private readonly PathBatch<OneLane> path;
    private readonly StepError errors;
    private readonly double[] noise, increments;

    /// <summary>The run's grid gives the longest steps, and the pass <paramref name="before"/>, if any, the components' sizes.</summary>
    public Shaper(IKernel code, Run run, Shaped? before, TimeScan scan, bool[] barred)
    {
        (this.code, this.run, IsNoisy) = (code, run, run.Options.RandomStart is not null);
        path = new(code, run with { IsNoiseless = true, TracksExtremes = true }, reused: false);
        errors = new(code, run, path, before, scan, barred);
        noise = new double[run.Shape.HasNoise ? run.Shape.Dimension : 0];
        increments = [.. Enumerable.Range(0, run.Shape.NoiseDimension).Select(i => (double)Workspace<OneLane>.Irregular(i))];
    }

    /// <summary>Why the path ended, if it did.</summary>
    public SolverException? Failure => path.Failures[0];

    /// <summary>The work that the path has taken so far, without the trials.</summary>
    public double Spent => Work.Of(path.TallyOf(0), run.Scheme, withNoise: false);

    public bool IsNoisy { get; private set; }

    /// <inheritdoc cref="ZeroCrossings.WentAstray"/>
    public bool WentAstray => errors.Crossings.WentAstray;

    /// <summary>The last time that the path reached.</summary>
    public double Reached { get; private set; }

    /// <summary>A lower bound on the work of a pass, from the radii at the start.</summary>
    public double LeastWork(CancellationToken cancellation)
    {
        path.Begin(0, 1, cancellation);
        path.Enter(Array.Find(run.Grid.Legs, leg => leg.Stretches.Length > 0)!);
        (OneLane slow, OneLane fast) = path.Stepper.Radii.Needed;
        double work = Work.OfSteps(run.Grid.Steps, run.Grid.LongestStep * (double)slow, run.Grid.LongestStep * (double)fast, run.Scheme);
        return work >= 0 ? work : 0;
    }

    /// <summary>
    /// Returns null if the path fails, or takes too many steps or too much work. With no accuracy, any stable step will do.
    /// </summary>
    public Shaped? Shape(double? accuracy, long mostSteps, double mostWork, CancellationToken cancellation)
    {
        Leg[] legs = run.Grid.Legs;
        (var runs, double[] radii) = (new StepRun[legs.Length][], new double[legs.Length]);
        (long steps, double stepSize) = (0, run.Grid.LongestStep);
        path.Begin(0, 1, cancellation);
        for (int k = 0; k < legs.Length; k++)
        {
            path.Enter(legs[k]);
            List<StepRun> taken = [];
            foreach (Stretch pair in legs[k].Stretches is [var interval] ? Pairs(interval, legs[k].End, k, accuracy, stepSize) : [])
            {
                path.Walk(pair);
                (Reached, stepSize) = (pair.EndTime, pair.StepSize);
                GradedSteps.Append(taken, new(-Math.ILogB(pair.Stride), 2));
                if ((steps += 2) > mostSteps || Failure is not null || Spent > mostWork)
                {
                    return null;
                }
            }

            path.Leave(legs[k]);
            (runs[k], radii[k]) = ([.. taken], (double)path.Stepper.Radii.TotalRadius);
        }

        double[] reached = [.. Enumerable.Range(0, run.Shape.Dimension).Select(errors.PeakSoFar)];
        GradedSteps shape = run.Choice!.Shape with { Runs = runs };
        return new(shape, path.Saved, reached, errors.Rebound.Depths, radii, path.TallyOf(0), Spent, IsNoisy);
    }

    // Each pair is chosen from the state that the one before left.
    private IEnumerable<Stretch> Pairs(Stretch interval, Landmark end, int number, double? accuracy, double lastStepSize)
    {
        int coarsest = BitOperations.Log2((ulong)interval.Steps), finest = GradedSteps.FinestLevel(number);
        int level = Math.Clamp(Math.ILogB(interval.Pace / lastStepSize), coarsest, finest);

        // The error of a step grows as its length to the power of the order plus one. A step is doubled if half its allowance would do.
        double roomToDouble = run.Scheme.Method == Method.SecondOrder ? 1.0 / 16 : 1.0 / 8;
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

            Listen(pair, end);
            if (path.Stepper.Alive != 0 && accuracy is not null)
            {
                errors.Accept(pair, end);
            }

            yield return pair;
            done += 2;
            (level, done) = error < roomToDouble && level > coarsest && done % 4 == 0 ? (level - 1, done / 2) : (level, done);
        }
    }

    // A path that an event has stopped makes no errors.
    private double ErrorOf(in Stretch pair, in Landmark end, double? accuracy, bool countsWaking) =>
        path.Stepper.Alive == 0 ? 0
        : path.Stepper.TooLong(pair.StepSize) != 0 ? double.PositiveInfinity
        : accuracy is double allowed ? Math.Max(errors.Of(pair, end), countsWaking ? errors.OfWaking : 0) / allowed
        : HasStagesFor(2 * pair.StepSize) ? 0 : double.PositiveInfinity;

    private bool HasStagesFor(double h)
    {
        (OneLane slow, OneLane fast) = path.Stepper.Radii.Needed;
        int outer = run.Scheme.Rule.OuterStages(h * (double)slow);
        return StageRule.Allows(outer, run.Scheme.IsMultirate ? run.Scheme.Rule.InnerStages(outer, h * (double)fast) : 1);
    }

    private void Listen(in Stretch pair, in Landmark end)
    {
        if (!IsNoisy && noise.Length > 0)
        {
            Array.Clear(noise);
            double t = Math.Clamp(pair.Time, end.Earliest, end.Latest);
            code.EvaluateDiffusion(t, MemoryMarshal.Cast<OneLane, double>(path.Stepper.State), increments, noise);
            IsNoisy = Array.Exists(noise, value => value != 0);
        }
    }
}
