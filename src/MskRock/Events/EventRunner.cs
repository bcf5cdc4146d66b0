using System.Runtime.CompilerServices;
using MskRock.CompilerServices;
using MskRock.Errors;
using MskRock.Grids;
using MskRock.Guards;
using MskRock.Runs;
using MskRock.Simd;

namespace MskRock.Events;

/// <summary>What events did to a batch: the lanes whose state they changed, and those whose paths they stopped or failed.</summary>
internal readonly record struct Aftermath(int Moved, int Ended);

/// <summary>
/// Triggers and fires the events of a batch, by the rules of SBML Level 3. An event in C# is the case with no delay and no priority.
/// Conditions are looked at again after every handler, and all that is then due fires before the path goes on or stops.
/// </summary>
internal sealed class EventRunner<T>
    where T : unmanaged, ILanes<T>
{
    // A delay ends within this many of the shortest steps of its time, so that rounding cannot carry it past a saved time.
    private const double Slack = 4.0 / (1 << Conditions<T>.SmoothHalvings);

    // A level that clings to zero is given up on after so many shortened steps with nothing fired, until the grid's next step.
    private const double MostVainSteps = 1 << 14;
    private const int DelaySlot = 0, PrioritySlot = 1;
    private readonly LaneKernel<T> kernel;
    private readonly EventShape[] events;
    private readonly Conditions<T> conditions;
    private readonly Alarms<T>? alarms;
    private readonly (Agenda Agenda, PileUps PileUps)[] paths;
    private readonly SolverException?[] failures;
    private readonly LaneBuffer state;
    private readonly T[] numbers, handled;
    private readonly Func<int, double> priorityOf;
    private Rhythm<T> rhythm;
    private Stretch gridStep;
    private T nextDue, vainSteps, shortenedSteps;
    private long firstPath;

    // The lane whose events are firing, and the time that their code is given.
    private (int Lane, double Time) here;

    public EventRunner(LaneKernel<T> kernel, Run run, LaneBuffer state, SolverException?[] failures)
    {
        (this.kernel, this.state, this.failures, events, conditions) = (kernel, state, failures, run.Shape.Events, new(kernel, run));
        paths = [.. Enumerable.Range(0, T.Count).Select(_ => (new Agenda(events), new PileUps(events.Length)))];
        Logs = [.. Enumerable.Range(0, T.Count).Select(_ => new EventLog(events, run.Times.Length))];
        (numbers, handled) = (new T[events.Max(each => each.Numbers)], new T[state.Items]);
        (alarms, rhythm) = (run.Shape.Alarms is null ? null : new(run), new(run));
        priorityOf = index => Evaluate(index, PrioritySlot);
    }

    public EventLog[] Logs { get; }

    public double GridStepSize => gridStep.StepSize;

    private double Tolerated => Slack * gridStep.StepSize;

    public long ShortenedSteps(int lane) => (long)LaneSet.At(ref shortenedSteps, lane);

    public void Reset(ulong seed, long firstPath, double t, int lanes)
    {
        (this.firstPath, nextDue, gridStep, shortenedSteps) = (firstPath, T.Of(double.PositiveInfinity), default, default);
        rhythm.Reset();
        conditions.Reset(t, state.As<T>(), lanes);
        for (int lane = 0; lane < T.Count; lane++)
        {
            paths[lane].Agenda.Reset(seed, firstPath + lane);
            paths[lane].PileUps.Reset();
            Logs[lane].Clear();
        }

        foreach (int lane in LaneSet.Each(lanes))
        {
            alarms?.Set(lane, t, state.As<T>());
        }
    }

    /// <summary>Prepares for a block, and returns the lanes that had better take it in shorter ones.</summary>
    [MethodImpl(Jit.Hot)]
    public int BeginBlock(in Stretch block, int lanes, bool measuresNoise)
    {
        gridStep = block.Part(0, 1);
        conditions.MeasureNoise(block, state.As<T>(), measuresNoise ? lanes : 0);
        return conditions.Near(block.Steps * block.StepSize, 0) | T.Where(nextDue <= T.Of(block.EndTime + Tolerated))
            | Ringing(block.EndTime) | rhythm.TooLong(block);
    }

    public void BeginStep(in Stretch step) => (gridStep, vainSteps) = (step, default);

    /// <summary>The lanes that must take a step in halves, since an event may fall inside it.</summary>
    [MethodImpl(Jit.Hot)]
    public int Near(in Stretch step, int halvings) =>
        halvings >= Conditions<T>.SmoothHalvings ? 0
        : ((conditions.Near(step.StepSize, halvings) | rhythm.TooLong(step)) & T.Where(vainSteps < T.Of(MostVainSteps)))
            | T.Where(nextDue < T.Of(step.EndTime - Tolerated)) | Ringing(step.EndTime);

    /// <inheritdoc cref="Conditions{T}.Follow"/>
    public int Follow(in Trail<T> trail, int lanes) => conditions.Follow(trail, lanes);

    /// <summary>Fires what a single step has led to. At a breakpoint that waits for <see cref="At"/>, to be ordered with the events there.</summary>
    [MethodImpl(Jit.Hot)]
    public Aftermath After(in Stretch step, int lanes)
    {
        T counted = T.Of(step.Stride < gridStep.Stride ? 1 : 0) & T.Mask(lanes);
        (vainSteps, shortenedSteps) = (vainSteps + counted, shortenedSteps + counted);
        return step.EndTime > kernel.Plan.Latest ? default : Settle(step.EndTime, kernel.Clamped(step.EndTime), lanes, step.To == gridStep.To);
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
            (bool moves, bool stops) = alarms is null ? Cascade(lane, t, seen, rearmsRough) : Ring(alarms, lane, t, seen, rearmsRough);
            (moved, ended) = (moved | (moves ? 1 << lane : 0), ended | (stops || failures[lane] is not null ? 1 << lane : 0));
            LaneSet.At(ref nextDue, lane) = paths[lane].Agenda.NextDue;
        }

        return new(moved, ended);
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
            (bool moved, stops) = Cascade(lane, next.Time, next.Seen, rearmsRough);
            moves |= moved;
            clock.Set(lane, next.Seen, state.As<T>());
        }

        return (moves, stops);
    }

    private (bool Moves, bool Stops) Cascade(int lane, double t, double seen, bool rearmsRough)
    {
        (here, bool moves, bool stops) = ((lane, seen), false, false);
        Trigger(t, rearmsRough);
        for (int firings = 1; failures[lane] is null && paths[lane].Agenda.Take(t + Tolerated, priorityOf) is { } next; firings++)
        {
            Logs[lane].Add(next.Index, next.Due);
            (LaneSet.At(ref vainSteps, lane), stops) = (0, stops || events[next.Index].Stops);
            if (paths[lane].PileUps.IsEndless(firings))
            {
                Fail(t, PileUps.Endless(events[next.Index].Name));
            }
            else if (events[next.Index].HasHandler && Handle(next))
            {
                (moves, double before) = (true, conditions.Level(next.Index, lane));
                conditions.Look(here.Time, state.As<T>(), 1 << lane);

                // Such as one of two events that switch a parameter on and off at one threshold.
                ExcuseIfRough(next.Index, conditions.Level(next.Index, lane) == before);
                Trigger(next.Due, rearmsRough: true);
            }
        }

        return (moves, stops);
    }

    // A rough level crosses zero without end once it is there. Unless a handler moves it away, it is armed again only as a grid step ends.
    private void Trigger(double t, bool rearmsRough)
    {
        (int lane, int bit) = (here.Lane, 1 << here.Lane);
        for (int e = 0; e < events.Length; e++)
        {
            if ((conditions.Holding(e) & bit) == 0)
            {
                // An event that is called off has yet to fire, so its next crossing counts.
                bool isCalledOff = events[e].IsTransient && paths[lane].Agenda.CallOff(e);
                conditions.Armed(e) |= bit & (rearmsRough || isCalledOff ? bit : ~conditions.Rough(e));
                ExcuseIfRough(e, isCalledOff);
            }
            else if ((conditions.Armed(e) & bit) != 0)
            {
                conditions.Armed(e) &= ~bit;
                Schedule(e, t);
            }
        }
    }

    private void ExcuseIfRough(int index, bool leftItsLevel)
    {
        if (leftItsLevel && (conditions.Rough(index) & (1 << here.Lane)) != 0)
        {
            paths[here.Lane].PileUps.Excuse(index);
        }
    }

    private void Schedule(int index, double t)
    {
        (EventShape shape, int lane) = (events[index], here.Lane);
        if (shape is { HasHandler: true, IsOnTimeAlone: false } && !LaneSet.Has(conditions.Rough(index), lane)
            && t - paths[lane].PileUps.Latest(index) is > 0 and < double.PositiveInfinity and double gap)
        {
            rhythm.Beat(lane, t, gap);
        }

        double delay = shape.HasDelay ? Evaluate(index, DelaySlot) : 0;
        if (!(delay >= 0))
        {
            Fail(t, Require.Text($"the delay of the event {shape.Name} is {delay}. Make it zero or more."));
        }
        else if (shape.HasHandler && paths[lane].PileUps.IsCrowded(index, t, gridStep.StepSize))
        {
            Fail(t, PileUps.Crowded(shape.Name, isRough: (conditions.Rough(index) & (1 << lane)) != 0));
        }

        double[]? values = null;
        if (shape is { UsesValuesFromTriggerTime: true, Numbers: > 0 })
        {
            Evaluate(index, DelaySlot);
            values = [.. numbers.Take(shape.Numbers).Select(number => LaneSet.At(ref number, lane))];
        }

        paths[lane].Agenda.Add(new(index, t + delay, values));
    }

    // Returns whether the state changed.
    private bool Handle(Triggered next)
    {
        (EventShape shape, int lane, bool changes) = (events[next.Index], here.Lane, false);
        if (next.Numbers is null && shape.Numbers > 0)
        {
            Evaluate(next.Index, DelaySlot);
        }

        for (int k = 0; k < next.Numbers?.Length; k++)
        {
            numbers[k] = T.Of(next.Numbers[k]);
        }

        Span<T> x = state.As<T>();
        kernel.Handle(next.Index, here.Time, x, numbers.AsSpan(0, shape.Numbers), handled, 1 << lane);
        for (int i = 0; i < x.Length; i++)
        {
            double value = LaneSet.At(ref handled[i], lane);
            if (!double.IsFinite(value))
            {
                Fail(next.Due, Require.Text($"the event {shape.Name} set {kernel.Scheme.NameOf(i)} to {value}. Check what it assigns."), i);
                return false;
            }

            changes |= value != LaneSet.At(ref x[i], lane);
            LaneSet.At(ref x[i], lane) = value;
        }

        return changes;
    }

    private double Evaluate(int index, int slot)
    {
        kernel.EventNumbers(index, here.Time, state.As<T>(), numbers.AsSpan(0, events[index].Numbers), 1 << here.Lane);
        return LaneSet.At(ref numbers[slot], here.Lane);
    }

    private void Fail(double t, string explanation, int component = 0)
    {
        long path = firstPath + here.Lane;
        failures[here.Lane] ??= new(Require.Text($"Path {path} failed at t = {t:G9}: {explanation}"), t, component, path) { IsOfEvents = true };
    }
}
