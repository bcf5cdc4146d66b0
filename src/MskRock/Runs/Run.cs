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
        RunArguments.Check(shape, t0, t1, options);
        (Options, Start, StartTime, Times) = (options, x0.ToArray(), t0, RunArguments.SaveTimes(t0, t1, options));
        var found = new BreakpointList(t0, t1, MostPeriodicBreakpoints);
        shape.Breakpoints?.Invoke(found);
        (breakpoints, SkippedPeriod) = ([.. found.Times, .. options.Breakpoints ?? []], found.SkippedPeriod);
        Landmarks = Landmark.Of(t0, Times, breakpoints);
        Grid = options.StepSize == 0 ? new([], 1, 1) : Grid.Uniform(new TimeGrid(t0, options.StepSize), Landmarks);

        // A review reads the extremes, and so does a verdict on components that events make leap.
        TracksExtremes = shape.Review is not null || (shape.Events is not [] && options.StepSize == 0);
    }

    public Scheme Scheme { get; private init; }

    public ProblemShape Shape => Scheme.Shape;

    public SolverOptions Options { get; init; }

    public double[] Start { get; }

    public double StartTime { get; }

    /// <summary>The times to record, ending with t1.</summary>
    public double[] Times { get; }

    public double Length => Times[^1] - StartTime;

    public Naming Naming => new([.. Shape.ComponentNames ?? []], [.. Options.ObservableNames ?? []], Array.ConvertAll(Shape.Events, each => each.Name));

    public Landmark[] Landmarks { get; }

    /// <summary>The period of breakpoints that are too many to land on, or infinity.</summary>
    public double SkippedPeriod { get; }

    public Grid Grid { get; init; }

    /// <summary>What <see cref="Grid"/> was made from; null with a step size.</summary>
    public Rung? Rung { get; private init; }

    /// <inheritdoc cref="Rung.Care"/>
    public int Care { get; private init; }

    /// <summary>The run on which a path that fails is taken again from its start, if there is one.</summary>
    public Run? Rescue { get; init; }

    /// <summary>Whether the paths differ, by their noise or their start.</summary>
    public bool IsRandom => Shape.HasNoise || Options.RandomStart is not null;

    /// <summary>Whether the solver may choose the scheme.</summary>
    public bool HasRivals => !Options.NamesMethod && Scheme.FixedStages is null;

    /// <summary>Whether the result has no spreads. They then need only be sound, however fine the tolerance.</summary>
    public bool KeepsOnlyMeans { get; init; }

    public double ToleranceOfSpreads => Math.Max(Options.Tolerance, KeepsOnlyMeans ? SolverOptions.Default.Tolerance : 0);

    /// <summary>Whether all increments are zero.</summary>
    public bool IsNoiseless { get; init; }

    public bool TracksExtremes { get; init; }

    /// <summary>Whether its paths are pieces of a caller's own, whose states the run is lent.</summary>
    public bool IsACallersInterval { get; init; }

    /// <summary>A path fails if it takes more jumps.</summary>
    public double MostJumps { get; init; } = double.PositiveInfinity;

    /// <summary>The same run, of the same equation under another description.</summary>
    public Run Of(ProblemShape shape) => this with { Scheme = new(shape, Options, Scheme.All) };

    public Run With(SchemeChoice scheme) => this with
    {
        Scheme = new Scheme(Shape, Options with { Method = scheme.Method, NoiseDamping = scheme.Damping }, Scheme.All) { OuterSurplus = scheme.OuterSurplus },
    };

    /// <summary>The same run on a rung, which must land on all its landmarks.</summary>
    public Run On(Rung rung)
    {
        Landmark[] landmarks = Array.ConvertAll(
            Landmark.Of(StartTime, rung.Steps.Knots, breakpoints), each => each with { Save = Math.Max(-1, Array.BinarySearch(Times, each.Time)) });
        return With(rung.Scheme) with { Rung = rung, Grid = rung.ToGrid(landmarks), Care = rung.Care };
    }

    /// <summary>The same run, so many rungs higher. Fixed steps are halved as often, and have no rung below.</summary>
    public Run Up(int levels) => Rung is not null
        ? On(Rung.Up(levels))
        : With(Scheme.Choice.Tightened(levels)) with { Grid = Grid.Halved(levels), Care = levels };

    /// <summary>Adds a closing ramp before each saved time, down to the given spectral radius.</summary>
    public Run Ramped(int density, double radius) =>
        this with { Grid = new ClosingRamp(density, [.. Grid.Legs.Select(leg => leg.End.Save < 0 ? 0 : radius)]).Apply(Grid) };

    /// <summary>Passes warnings to the user's receiver, or else to standard error.</summary>
    public void Warn(params IEnumerable<Warning> warnings)
    {
        Action<string> tell = Options.OnWarning ?? (text => Console.Error.WriteLine($"MskRock warning ({Shape.Name}): {text}"));
        Array.ForEach([.. warnings], Options is { OnWarning: null, OnFinding: { } receive } ? receive : each => tell(each.ToString()));
    }
}
