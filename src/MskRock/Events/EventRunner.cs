namespace MskRock.Events;

/// <summary>What events did to a batch: the lanes whose state they changed, and those whose paths they stopped or failed.</summary>
internal readonly record struct Aftermath(int Moved, int Ended)
{
    public static Aftermath operator |(Aftermath left, Aftermath right) => new(left.Moved | right.Moved, left.Ended | right.Ended);
}

/// <summary>Says which lanes must shorten their steps for an event, and starts a cascade on those that reach one.</summary>
internal sealed class EventRunner<T>
    where T : unmanaged, ILanes<T>
{
    // A delay ends within this many of the shortest steps of its time, so that rounding cannot carry it past a saved time.
    private const double Slack = 4.0 / (1 << Conditions<T>.SmoothHalvings);

    // A level that clings to zero is given up on after so many shortened steps with nothing fired, until the grid's next step.
    private const double MostVainSteps = 1 << 14;

    // Noise may fire an event in every step, one lane at a time. Each firing is counted as the work of so many shortened steps.
    private const double StepsInAFiring = 8;
    private readonly LaneKernel<T> kernel;
    private readonly Conditions<T> conditions;
    private readonly Cascade<T> cascade;
    private readonly Alarms<T>? alarms;
    private readonly SolverException?[] failures;
    private readonly LaneBuffer state;
    private readonly double[] stepEnd;
    private Stretch gridStep;
    private T nextDue, vainSteps, shortenedSteps;

    public EventRunner(LaneKernel<T> kernel, Run run, LaneBuffer state, SolverException?[] failures)
    {
        (this.kernel, this.state, this.failures, conditions, stepEnd) = (kernel, state, failures, new(kernel, run), new double[state.Items]);
        (cascade, alarms) = (new(kernel, run, conditions, state, failures), run.Shape.Alarms is null ? null : new(run));
    }

    public EventLog[] Logs => cascade.Logs;

    public double GridStepSize => gridStep.StepSize;

    private double Tolerated => Slack * gridStep.StepSize;

    public T ShortenedSteps => shortenedSteps;

    public void Reset(ulong seed, long firstPath, double t, int lanes)
    {
        (nextDue, gridStep, shortenedSteps) = (T.Of(double.PositiveInfinity), default, default);
        conditions.Reset(t, state.As<T>(), lanes);
        conditions.Crossings?.Reset(seed, firstPath);
        conditions.Crossings?.Forget(~0);
        cascade.Reset(seed, firstPath);
        foreach (int lane in LaneSet.Each(lanes))
        {
            alarms?.Set(lane, t, state.As<T>());
        }
    }

    /// <summary>When a lane's next delay ends, or its next alarm rings.</summary>
    public double NextDue(int lane) => Math.Min(LaneSet.At(ref nextDue, lane), alarms?.Next(lane).Seen ?? double.PositiveInfinity);

    /// <summary>The lanes in which a condition has begun or ceased to hold, if it is given this time. Nothing fires.</summary>
    public int ChangesAt(double seen, int lanes)
    {
        conditions.Look(seen, state.As<T>(), lanes);
        return conditions.Changed & lanes;
    }

    /// <summary>Prepares for a block, and returns the lanes that had better take it in shorter ones.</summary>
    [MethodImpl(Jit.Hot)]
    public int BeginBlock(in Stretch block, int lanes, bool measuresNoise)
    {
        gridStep = block.Part(0, 1);
        conditions.MeasureNoise(block, state.As<T>(), measuresNoise ? lanes : 0);
        return conditions.Near(block.Time, block.Steps * block.StepSize, 0) | T.Where(nextDue <= T.Of(block.EndTime + Tolerated))
            | Ringing(block.EndTime) | cascade.Rhythm.TooLong(block);
    }

    public void BeginStep(in Stretch step) => (gridStep, vainSteps) = (step, default);

    /// <summary>The lanes that must take a step in halves, since an event may fall inside it.</summary>
    [MethodImpl(Jit.Hot)]
    public int Near(in Stretch step, int halvings) =>
        halvings >= Conditions<T>.SmoothHalvings ? 0
        : ((conditions.Near(step.Time, step.StepSize, halvings) | cascade.Rhythm.TooLong(step)) & T.Where(vainSteps < T.Of(MostVainSteps)))
            | T.Where(nextDue < T.Of(step.EndTime - Tolerated)) | Ringing(step.EndTime);

    /// <inheritdoc cref="Conditions{T}.Follow"/>
    public int Follow(in Trail<T> trail, int lanes, bool areAllSound) => conditions.Follow(trail, lanes, areAllSound);

    /// <summary>Fires what a single step has led to. At a breakpoint that waits for <see cref="At"/>, to be ordered with the events there.</summary>
    [MethodImpl(Jit.Hot)]
    public Aftermath After(in Stretch step, int lanes)
    {
        T counted = T.Of(step.Stride < gridStep.Stride ? 1 : 0) & T.Mask(lanes);
        (vainSteps, shortenedSteps) = (vainSteps + counted, shortenedSteps + counted);
        Aftermath crossed = Cross(step);
        return step.EndTime > kernel.Plan.Latest ? crossed
            : crossed | Settle(step.EndTime, kernel.Clamped(step.EndTime), lanes & ~crossed.Ended, step.To == gridStep.To);
    }

    /// <summary>Fires the events whose levels noise took to zero inside the last steps. After a block, each of those stops its path.</summary>
    [MethodImpl(Jit.Inline)]
    public Aftermath Cross(in Stretch steps)
    {
        Aftermath all = default;
        foreach (int lane in LaneSet.Each(conditions.Crossings?.Found ?? 0))
        {
            all |= Cross(conditions.Crossings!, lane, kernel.Clamped(steps.EndTime));
        }

        conditions.Crossings?.Found = 0;
        return all;
    }

    /// <summary>Fires what holds at the start or at a breakpoint, where the conditions are given the time <paramref name="seen"/>.</summary>
    public Aftermath At(double t, double seen, int lanes)
    {
        conditions.Look(seen, state.As<T>(), lanes);
        return Settle(t, seen, lanes, rearmsRough: true);
    }

    [MethodImpl(Jit.Hot)]
    private Aftermath Settle(double t, double seen, int lanes, bool rearmsRough)
    {
        (int moved, int ended) = (0, 0);
        foreach (int lane in LaneSet.Each(lanes & (conditions.Changed | T.Where(nextDue <= T.Of(t + Tolerated)) | Ringing(seen))))
        {
            (bool moves, bool stops) = alarms is null ? Fire(lane, t, seen, rearmsRough) : Ring(alarms, lane, t, seen, rearmsRough);
            (moved, ended) = (moved | (moves ? 1 << lane : 0), ended | (stops || failures[lane] is not null ? 1 << lane : 0));
            LaneSet.At(ref nextDue, lane) = cascade.NextDue(lane);
        }

        return new(moved, ended);
    }

    // The event fires with the state on its threshold. What becomes of the rest of the step's noise depends on what its handler does.
    [MethodImpl(Jit.Hot)]
    private Aftermath Cross(Crossings<T> crossings, int lane, double endTime)
    {
        ((int index, double t, Crossing crossing), int bit) = (crossings[lane], 1 << lane);
        Span<T> x = state.As<T>();
        for (int i = 0; i < x.Length; i++)
        {
            (stepEnd[i], LaneSet.At(ref x[i], lane)) = (LaneSet.At(ref x[i], lane), LaneSet.At(ref crossings.Landing[i], lane));
        }

        double seen = kernel.Clamped(t);
        conditions.Look(seen, x, bit);
        (double before, Aftermath aftermath) = (conditions.Level(index, lane), Settle(t, seen, bit, rearmsRough: false));
        if (aftermath.Ended != 0)
        {
            return aftermath;
        }

        if (conditions.Level(index, lane) == before)
        {
            // The level is as it was, so the path goes on from the step's end, but for what the handler set.
            for (int i = 0; i < x.Length; i++)
            {
                ref double value = ref LaneSet.At(ref x[i], lane);
                value = value == LaneSet.At(ref crossings.Landing[i], lane) ? stepEnd[i] : value;
            }
        }
        else if (conditions.IsReflected(index, lane, before, crossing.Width))
        {
            // A wall takes away as much as the level would have passed it by, which is Skorokhod's reflection. Its handler sees that much.
            crossings.Place(lane, seen, x, crossing.Peak, isAbove: true);
            conditions.Look(seen, x, bit);
            conditions.Armed(index) |= bit;
            aftermath |= Settle(t, seen, bit, rearmsRough: false);
            crossings.Place(lane, endTime, x, crossing.End - crossing.Peak, isAbove: false);
            conditions.Armed(index) |= bit;
        }

        conditions.Look(endTime, x, bit);
        return aftermath;
    }

    private int Ringing(double t) => alarms?.Ringing(t) ?? 0;

    // The last step was too short to move the state, so the conditions are looked at for each alarm in it, and then for its end.
    private (bool Moves, bool Stops) Ring(Alarms<T> clock, int lane, double t, double seen, bool rearmsRough)
    {
        (bool moves, bool stops, bool isLast) = (false, false, false);
        while (!isLast && !stops && failures[lane] is null)
        {
            (double Time, double Seen) next = clock.Next(lane);
            isLast = next.Seen > seen;
            next = isLast ? (t, seen) : next;
            conditions.Look(next.Seen, state.As<T>(), 1 << lane);
            (bool moved, stops) = Fire(lane, next.Time, next.Seen, rearmsRough);
            moves |= moved;
            clock.Set(lane, next.Seen, state.As<T>());
        }

        return (moves, stops);
    }

    private (bool Moves, bool Stops) Fire(int lane, double t, double seen, bool rearmsRough)
    {
        (bool fires, bool moves, bool stops) = cascade.Fire(lane, t, seen, gridStep.StepSize, t + Tolerated, rearmsRough);
        vainSteps &= T.Mask(fires ? ~(1 << lane) : ~0);
        LaneSet.At(ref shortenedSteps, lane) += fires && conditions.Crossings is not null ? StepsInAFiring : 0;
        return (moves, stops);
    }
}
