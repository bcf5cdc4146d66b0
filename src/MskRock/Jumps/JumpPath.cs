namespace MskRock.Jumps;

/// <summary>One path of a jump process: its state, its clock, its events and its failure.</summary>
internal sealed class JumpPath
{
    // Events take this share of the run for their step. It sets how near two times count as one, and when firings pile up.
    private const double EventStep = 1.0 / (1 << 20);
    private readonly Run run;
    private readonly JumpShape shape;
    private readonly IJumpKernel kernel;
    private readonly SolverException?[] failure = [null];
    private readonly EventRunner<OneLane>? events;
    private readonly LaneBuffer state;

    public JumpPath(IJumpKernel kernel, Run run)
    {
        LaneBuffer state = LaneBuffer.Many(2, run.Shape.Dimension, 1)[0];
        (this.kernel, this.run, shape, this.state) = (kernel, run, run.Shape.Jumps!, state);
        events = run.Shape.Events is [] ? null : new(new(kernel, run.Scheme, run.Scheme.CreatePlan(1, capacity: 1)), run, state, failure);
    }

    /// <summary>The amounts at <see cref="Now"/>.</summary>
    public Span<double> State => state.Flat;

    /// <summary>The state, and then the spare components of a <see cref="ChangeTable"/>.</summary>
    public Span<double> Padded => state.Array.AsSpan(state.Offset, 2 * state.Length);

    public long Number { get; private set; }

    public double Now { get; set; }

    /// <summary>The time that the path may go on to before something else is due.</summary>
    public double Until { get; set; }

    /// <summary>The next landmark, whose bounds keep the laws' times on this side of the breakpoints.</summary>
    public Landmark Goal { get; set; }

    /// <summary>The position of its next draw.</summary>
    public ulong Position { get; set; }

    public long Jumps { get; set; }

    /// <summary>How often all its rates were evaluated, as far as that depends on the steps.</summary>
    public long Evaluations { get; set; }

    public SolverException? Failure => failure[0];

    public EventLog? Log => events?.Logs[0];

    /// <summary>When a delay next ends, or an alarm rings. One within rounding of a breakpoint waits for that.</summary>
    public double NextDue => events?.NextDue(0) is double due && due <= Goal.Latest ? due : double.PositiveInfinity;

    /// <summary>The time that the laws are given in place of <paramref name="t"/>.</summary>
    public double Seen(double t) => double.MinNative(double.MaxNative(t, Goal.Earliest), Goal.Latest);

    public void Begin(long path, ReadOnlySpan<double> start)
    {
        (Number, Now, Position, Jumps, Evaluations, failure[0]) = (path, run.StartTime, JumpDraws.Start(run.Options.Seed, path), 0, 0, null);
        for (int i = 0; i < start.Length; i++)
        {
            State[i] = shape.Count(i, start[i]) / shape.Components[i].Size;
        }

        if (FirstNegative() is >= 0 and int negative)
        {
            throw new ArgumentException(Require.Text(
                $"{run.Scheme.NameOf(negative)} starts at {start[negative]}, but it counts molecules. Start it at zero or more."));
        }

        events?.Reset(run.Options.Seed, path, Now, 1);
        events?.BeginStep(new(0, 1, 1, Now, Now, EventStep * run.Length));
    }

    /// <summary>Fires the events that are due, which are given the time <paramref name="seen"/>. Returns whether they changed the state.</summary>
    public bool Fire(double seen)
    {
        bool moves = events?.At(Now, seen, 1).Moved > 0;
        if (moves && FirstNegative() is >= 0 and int negative)
        {
            Fail(negative, $"an event set {run.Scheme.NameOf(negative)} to {State[negative]}, but it counts molecules. Assign max(0, …) instead.");
        }

        return moves;
    }

    /// <summary>Whether a trigger has begun or ceased to hold, if the time is <paramref name="t"/>.</summary>
    public bool IsTriggered(double t) => events is not null && events.ChangesAt(Seen(t), 1) != 0;

    /// <summary>Ends a path whose rates do not add up to a number, and names the reaction at fault.</summary>
    public void FailByRate(double t, ReadOnlySpan<double> at)
    {
        double[] x = at.ToArray();
        (int channel, double rate) = shape.Kinds.Select((_, j) => (j, Rate: kernel.Rate(j, t, x))).MaxBy(each => (!double.IsFinite(each.Rate), each.Rate));
        string kind = shape.Kinds[channel] == RateKind.Rule ? "rule of" : "reaction";
        Fail(
            shape.Changes[channel][0].Component,
            $"the {kind} {shape.Reactions[channel]} has the rate {rate}. Check its law for a division by zero, or the root of a negative number.");
    }

    public void Fail(int component, FormattableString explanation) =>
        failure[0] ??= SolverException.OfAPath(Number, Now, component, Require.Text(explanation));

    private int FirstNegative()
    {
        for (int i = 0; i < State.Length; i++)
        {
            if (State[i] < 0 && shape.Components[i].Role == Role.Population)
            {
                return i;
            }
        }

        return -1;
    }
}
