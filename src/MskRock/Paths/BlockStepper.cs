namespace MskRock.Paths;

/// <summary>
/// Takes a batch of paths through one block of steps. Lanes that fail the block take it again in short blocks and then step by step,
/// and those that fail a step take it in halves, while the others wait. So all lanes that move share one clock, and no lane's
/// arithmetic depends on another's.
/// </summary>
internal sealed class BlockStepper<T>
    where T : unmanaged, ILanes<T>
{
    // A longer block that fails is tried again in blocks of this length, so that one bad step does not slow all the others.
    private const int ShortBlock = 16;
    private readonly LaneKernel<T> kernel;
    private readonly Rejections rejections;
    private readonly StepPolicy<T> policy;
    private readonly RetryLimits limits;
    private readonly Passes<T> passes;
    private readonly Increments<T>? noise;
    private readonly LaneBuffer kicks, silence;
    private readonly Extremes? extremes;
    private readonly EventRunner<T>? events;
    private readonly LaneCalls? calls;
    private readonly bool isWholePath;
    private LaneBuffer state, states;
    private long firstPath;
    private double endOfGridStep;
    private CancellationToken cancellation;

    // Wary lanes had trouble in the last short block, and take this one step by step. Troubled lanes have had some in this one.
    private int wary, troubled;

    // The lanes that the last attempt, though sound, took past an event.
    private int overshot;

    public BlockStepper(IKernel code, Run run, Extremes? extremes)
    {
        (Scheme scheme, ProblemShape shape, this.extremes) = (run.Scheme, run.Shape, extremes);
        (kernel, isWholePath) = (new(code, scheme, scheme.CreatePlan(T.Count, capacity: 4)), !run.IsACallersInterval);
        (rejections, passes) = (new(scheme, T.Count), new(scheme.Team));
        (policy, limits) = (StepPolicy<T>.For(kernel, rejections, run.Grid.LongestStep), new(rejections, T.Count));

        // Steps near events lie deep in the Brownian tree, and are many. A small system can afford to keep all their ancestors.
        Grid cached = shape.Events.Length > 0 && !scheme.IsLarge ? run.Grid with { FinestStride = 0 } : run.Grid;
        noise = run.IsNoiseless ? null : Increments<T>.For(shape, run.Options.NoiseStream, cached, scheme.BlockSteps, scheme.Team);
        silence = new(noise is null ? scheme.BlockSteps * shape.NoiseDimension : 0, T.Count);
        (state, states) = (new(shape.Dimension, T.Count), new(scheme.BlockSteps * shape.Dimension, T.Count));
        kicks = new(shape.HasNoise ? states.Items : 0, T.Count);
        events = shape.Events.Length == 0 ? null : new(kernel, run, state, Failures);
        calls = T.Count * scheme.BlockSteps > 1 ? (code as ICallingKernel)?.Calls : null;
    }

    public Span<T> State => state.As<T>();

    /// <summary>The lanes whose paths go on.</summary>
    public int Alive { get; private set; }

    /// <summary>Each lane's failure, or null.</summary>
    public SolverException?[] Failures { get; } = new SolverException?[T.Count];

    /// <summary>What has fired on each lane; empty for a problem without events.</summary>
    public EventLog[] Logs => events?.Logs ?? [];

    public StepPolicy<T> Policy => policy;

    public Tally AddWork(in Tally total, int lanes) =>
        policy.AddWork(total, lanes, events?.ShortenedSteps ?? default) with
        {
            Lanes = T.Count,
            FastComponents = kernel.Scheme.IsMultirate ? kernel.Scheme.FastSet.Indices.Length : 0,
        };

    /// <summary>Begins new paths from what is in <see cref="State"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public void Reset(ulong seed, long firstPath, int paths, double t, CancellationToken cancellation)
    {
        (this.firstPath, this.cancellation, Alive) = (firstPath, cancellation, LaneSet.First(paths));
        (wary, rejections.Hopeless) = (0, 0);
        Failures.AsSpan().Clear();
        noise?.Reset(seed, firstPath);
        extremes?.Reset(state.Flat);
        events?.Reset(seed, firstPath, t, Alive);
        FireAt(t, t);
        policy.Reset(State, isWholePath);
    }

    /// <summary>Fires the events at the start or at a breakpoint. A cold start must follow.</summary>
    public void FireAt(double t, double seen)
    {
        if (events is not null && Alive != 0)
        {
            Heed(events.At(t, seen, Alive));
        }
    }

    /// <summary>Keeps the terms' times on this side of the breakpoints.</summary>
    public void Approach(in Landmark landmark) => (kernel.Plan.Earliest, kernel.Plan.Latest) = (landmark.Earliest, landmark.Latest);

    /// <summary>Throws if no step this long can leave the start that all paths share, which is no path's own failure.</summary>
    public void RequireAStep(double t, double h)
    {
        if (!kernel.Scheme.HasChosenGrid && policy.RefusesStart(h))
        {
            throw rejections.Failure(0, firstPath, t, state.Flat);
        }
    }

    [MethodImpl(Jit.Hot)]
    public void Take(in Stretch block, bool surveyIsDue)
    {
        cancellation.ThrowIfCancellationRequested();
        using Team.Busy busy = kernel.Scheme.Team.Enter();
        Take(block, noise is null ? Silence(block.Steps) : noise.OfBlock(block), Alive, surveyIsDue);
    }

    [MethodImpl(Jit.Hot)]
    private void Take(in Stretch block, ReadOnlySpan<T> dW, int lanes, bool surveyIsDue)
    {
        int nearEvents = events?.BeginBlock(block, lanes, surveyIsDue) ?? 0;
        int trying = block.Steps == 1 ? 0 : lanes & ~wary & ~nearEvents & ~policy.TooLong(block.StepSize);
        int failed = lanes & ~(trying == 0 ? 0 : Attempt(block, dW, trying, 0, surveyIsDue));
        Heed(events?.Cross(block) ?? default);
        int count = (int)block.Steps, size = dW.Length / count;
        if (count > ShortBlock)
        {
            for (int k = 0; k < count && (failed & Alive) != 0; k += ShortBlock)
            {
                int steps = Math.Min(ShortBlock, count - k);
                Take(block.Part(k, steps), dW.Slice(k * size, steps * size), failed & Alive, surveyIsDue: true);
            }

            return;
        }

        (troubled, wary) = (0, count == 1 ? wary : wary | (failed & ~nearEvents));
        for (int k = 0; k < count && (failed & Alive) != 0; k++)
        {
            Stretch step = block.Part(k, 1);
            events?.BeginStep(step);
            endOfGridStep = step.To;
            Step(step, dW.Slice(k * size, size), failed & Alive, 0, surveyIsDue || count > 1);
        }

        wary = (wary & ~lanes) | troubled;
    }

    private ReadOnlySpan<T> Silence(long steps) => silence.As<T>()[..((int)steps * kernel.Scheme.Shape.NoiseDimension)];

    // Increments are drawn only if some lane is ready for the step, unless they are given.
    [MethodImpl(Jit.Hot)]
    private void Step(in Stretch step, ReadOnlySpan<T> dW, int lanes, int halvings, bool surveyIsDue)
    {
        int ramping = lanes & (policy.TooLong(step.StepSize) | (events?.Near(step, halvings) ?? 0));
        (Stretch First, Stretch Second)? halves = ramping == 0 ? null : step.Halves();
        int trying = halves is null ? lanes : lanes & ~ramping, accepted = 0;
        if (trying != 0)
        {
            accepted = Attempt(step, halvings == 0 ? dW : noise is null ? Silence(1) : noise.OfPart(step), trying, halvings, surveyIsDue);
        }

        if (events is not null && accepted != 0)
        {
            Recover(step, Heed(events.After(step, accepted)));
        }

        if (accepted != lanes)
        {
            Split(step, halves ?? step.Halves(), lanes & ~accepted, trying & ~accepted & ~overshot, halvings);
        }
    }

    // Returns the lanes that go on from a new state.
    private int Heed(Aftermath aftermath)
    {
        Alive &= ~aftermath.Ended;
        if (aftermath.Moved != 0)
        {
            extremes?.Add<T>(State, aftermath.Moved);
        }

        return aftermath.Moved & Alive;
    }

    // After a handler, stiff components are off their equilibrium, as at a cold start.
    private void Recover(in Stretch step, int lanes)
    {
        if (lanes != 0)
        {
            policy.Survey(step.EndTime, events!.GridStepSize, State, lanes);
            policy.Open(events.GridStepSize, lanes);
        }
    }

    private void Split(in Stretch step, (Stretch First, Stretch Second)? halves, int lanes, int rejected, int halvings)
    {
        cancellation.ThrowIfCancellationRequested();
        limits.BeginStep(halvings == 0 ? lanes : 0);
        policy.CountRetry(rejected);
        (troubled, wary) = (troubled | rejected, wary | rejected);
        foreach (int lane in LaneSet.Each(rejected))
        {
            if (!limits.Allow(lane, halvings) || halves is null)
            {
                Failures[lane] = rejections.Failure(lane, firstPath + lane, step.Time, state.Flat);
                Alive &= ~(1 << lane);
            }
        }

        foreach (Stretch half in halves is var (first, second) ? [first, second] : (ReadOnlySpan<Stretch>)[])
        {
            if ((lanes & Alive) != 0)
            {
                Step(half, [], lanes & Alive, halvings + 1, surveyIsDue: true);
            }
        }
    }

    // Returns the lanes that took the steps.
    [MethodImpl(Jit.Hot)]
    private int Attempt(in Stretch steps, ReadOnlySpan<T> dW, int lanes, int halvings, bool surveyIsDue)
    {
        Span<T> x = State;
        calls?.Begin(state.Flat, lanes, isBlock: steps.Steps > 1);
        (lanes, overshot) = (policy.Prepare(steps, x, lanes), 0);
        if (lanes == 0)
        {
            calls?.End();
            return 0;
        }

        Span<T> after = states.As<T>()[..((int)steps.Steps * x.Length)], kick = kicks.Items == 0 ? [] : kicks.As<T>()[..after.Length];
        policy.Advance(steps, x, dW, after, kick, lanes);
        bool isLast = halvings == 0 || steps.To == endOfGridStep;
        var trail = new Trail<T> { Steps = steps, Start = x, States = after, Kicks = kick, Increments = dW, Halvings = halvings, EndsAGridStep = isLast };
        int accepted = lanes & ~policy.Judge(trail, lanes, wary, surveyIsDue);
        calls?.End();
        if (events is not null)
        {
            overshot = events.Follow(trail, accepted, areAllSound: accepted == lanes && calls is null && !kernel.Scheme.Shape.MayThrow);
            accepted &= ~overshot;
        }

        extremes?.Add<T>(after, accepted);

        // Events hold on to the state's memory.
        if (T.Count == 1 && states.Items == state.Items && events is null)
        {
            (state, states) = accepted == 0 ? (state, states) : (states, state);
        }
        else
        {
            passes.Apply<Keep>(kernel.Scheme.All.Indices, new(x, trail.End), new(T.Mask(accepted)));
        }

        policy.Conclude(steps, State, lanes, accepted);
        return accepted;
    }

    private readonly struct Keep : IPass
    {
        [MethodImpl(Jit.Inline)]
        public static void At<V>(ref V x, ref V end, ref V c, ref V d, ref V e, V weight, in Numbers<V> mask, ref Totals<V> totals)
            where V : unmanaged, ILanes<V> => x = V.Select(mask.First, end, x);
    }
}
