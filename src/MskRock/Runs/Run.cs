namespace MskRock.Runs;

/// <summary>The checked arguments of a solve, which all of its paths share.</summary>
internal sealed record Run
{
    // Landing on more times than this would cost more than the run.
    public const long MostPeriodicBreakpoints = 1_000_000;
    private readonly double[] breakpoints;

    /// <summary>Without a step size, the run has no steps until it is put <see cref="On"/> a grid.</summary>
    public Run(ProblemShape shape, ReadOnlySpan<double> x0, double t0, double t1, SolverOptions options)
    {
        Scheme = new Scheme(shape, options);
        Require.Vector(x0, shape.Dimension, "dimension");
        RunArguments.Check(t0, t1, options);
        (Options, Start, StartTime, Times) = (options, x0.ToArray(), t0, RunArguments.SaveTimes(t0, t1, options));
        var found = new BreakpointList(t0, t1, MostPeriodicBreakpoints);
        shape.Breakpoints?.Invoke(found);
        (breakpoints, SkippedPeriod) = ([.. found.Times, .. options.Breakpoints ?? []], found.SkippedPeriod);
        Landmarks = Landmark.Of(t0, Times, breakpoints);
        Grid = options.StepSize == 0 ? new([], 1, 1) : Grid.Uniform(new TimeGrid(t0, options.StepSize), Landmarks);
        TracksExtremes = shape.Review is not null;
    }

    public Scheme Scheme { get; private init; }

    public ProblemShape Shape => Scheme.Shape;

    public SolverOptions Options { get; init; }

    public double[] Start { get; }

    public double StartTime { get; }

    /// <summary>The times to record, ending with t1.</summary>
    public double[] Times { get; }

    public string[] EventNames => Array.ConvertAll(Shape.Events, each => each.Name);

    public Landmark[] Landmarks { get; }

    /// <summary>The period of breakpoints that are too many to land on, or infinity.</summary>
    public double SkippedPeriod { get; }

    public Grid Grid { get; init; }

    /// <summary>What <see cref="Grid"/> was made from; null with a step size.</summary>
    public StepGrid? Choice { get; private init; }

    /// <summary>Another way to solve some of the same paths, for comparison.</summary>
    public Pairing? Pairing { get; init; }

    /// <summary>How often the steps of a run that checks another were halved. Those that are shortened near events follow suit.</summary>
    public int Halvings { get; init; }

    /// <summary>Whether the paths differ, by their noise or their start.</summary>
    public bool IsRandom => Shape.HasNoise || Options.RandomStart is not null;

    /// <summary>Whether all increments are zero.</summary>
    public bool IsNoiseless { get; init; }

    public bool TracksExtremes { get; init; }

    public Run With(SchemeChoice scheme) => this with
    {
        Scheme = new Scheme(Shape, Options with { Method = scheme.Method, NoiseDamping = scheme.Damping }) { OuterSurplus = scheme.OuterSurplus },
    };

    /// <summary>The same run on a grid, which must land on all its landmarks.</summary>
    public Run On(StepGrid choice)
    {
        GradedSteps steps = choice.Shape;
        Landmark[] landmarks = Array.ConvertAll(
            Landmark.Of(StartTime, steps.Knots, breakpoints), each => each with { Save = Math.Max(-1, Array.BinarySearch(Times, each.Time)) });
        return With(choice.Scheme) with { Choice = choice, Grid = choice.ToGrid(landmarks), Halvings = choice.Halvings };
    }

    /// <summary>Passes warnings to the user's receiver, or else to standard error.</summary>
    public void Warn(params IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
        {
            if (Options.OnWarning is { } receiver)
            {
                receiver(warning);
            }
            else
            {
                Console.Error.WriteLine($"MskRock warning ({Shape.Name}): {warning}");
            }
        }
    }
}

/// <summary>Says which paths are also solved by <paramref name="Other"/>: one group of eight in every <paramref name="Period"/>.</summary>
internal sealed record Pairing(Run Other, Quantities Quantities, int Period = 1)
{
    private const int Group = 8;

    /// <summary>It goes by the path's number alone, so shards pair the paths that one run would.</summary>
    public bool Includes(long path) => path / Group % Period == Period - 1;

    /// <summary>Takes a batch, which is at most two groups long.</summary>
    public bool IncludesAny(long first, int count) => Includes(first) || Includes(first + (count / 2)) || Includes(first + count - 1);
}
