namespace MskRock.Events;

/// <summary>
/// Triggers and fires the events of one path at one time, by the rules of SBML Level 3. An event in C# is the case with no delay and no
/// priority. Conditions are looked at again after every handler, and all that is then due fires before the path goes on or stops.
/// </summary>
internal sealed class Cascade<T>
    where T : unmanaged, ILanes<T>
{
    private const int DelaySlot = 0, PrioritySlot = 1;
    private readonly LaneKernel<T> kernel;
    private readonly EventShape[] events;
    private readonly Conditions<T> conditions;
    private readonly (Agenda Agenda, PileUps PileUps)[] paths;
    private readonly SolverException?[] failures;
    private readonly LaneBuffer state;
    private readonly T[] numbers, handled;
    private readonly Func<int, double> priorityOf;
    private readonly double start;
    private Rhythm<T> rhythm;
    private long firstPath;

    // The lane whose events are firing, the time that their code is given, and the length of the grid's step.
    private (int Lane, double Time, double GridStep) here;

    public Cascade(LaneKernel<T> kernel, Run run, Conditions<T> conditions, LaneBuffer state, SolverException?[] failures)
    {
        (this.kernel, this.conditions, this.state, this.failures, events) = (kernel, conditions, state, failures, run.Shape.Events);
        paths = [.. Enumerable.Range(0, T.Count).Select(_ => (new Agenda(events), new PileUps(events.Length)))];
        Logs = [.. Enumerable.Range(0, T.Count).Select(_ => new EventLog(events, run.Times.Length))];
        (numbers, handled, rhythm) = (new T[events.Max(each => each.Numbers)], new T[state.Items], new(run));
        (priorityOf, start) = (index => Evaluate(index, PrioritySlot), run.StartTime);
    }

    public EventLog[] Logs { get; }

    public ref Rhythm<T> Rhythm => ref rhythm;

    public double NextDue(int lane) => paths[lane].Agenda.NextDue;

    public void Reset(ulong seed, long firstPath)
    {
        this.firstPath = firstPath;
        rhythm.Reset();
        for (int lane = 0; lane < T.Count; lane++)
        {
            paths[lane].Agenda.Reset(seed, firstPath + lane);
            paths[lane].PileUps.Reset();
            Logs[lane].Clear();
        }
    }

    /// <summary>Fires all that is due by <paramref name="latest"/>. The events' code is given the time <paramref name="seen"/>.</summary>
    public (bool Fires, bool Moves, bool Stops) Fire(int lane, double t, double seen, double gridStep, double latest, bool rearmsRough)
    {
        (here, bool fires, bool moves, bool stops) = ((lane, seen, gridStep), false, false, false);
        Trigger(t, rearmsRough);
        for (int firings = 1; failures[lane] is null && paths[lane].Agenda.Take(latest, priorityOf) is { } next; firings++)
        {
            Logs[lane].Add(next.Index, next.Due, conditions.CrossesAtOnce(next.Index, lane) ? start : next.Due);
            (fires, stops, double before) = (true, stops || events[next.Index].Stops, conditions.Level(next.Index, lane));
            if (paths[lane].PileUps.IsEndless(firings))
            {
                Fail(t, PileUps.Endless(events[next.Index].Name));
            }
            else if (events[next.Index].HasHandler && Handle(next))
            {
                moves = true;
                conditions.Look(here.Time, state.As<T>(), 1 << lane);
                Trigger(next.Due, rearmsRough: true);
            }

            if (conditions.Departs(next.Index, lane, before, t, gridStep))
            {
                Logs[lane].Depart(next.Index);
            }
        }

        return (fires, moves, stops);
    }

    // A rough level crosses zero without end once it is there. Unless a handler moves it away, it is armed again only as a grid step ends.
    private void Trigger(double t, bool rearmsRough)
    {
        (int lane, int bit) = (here.Lane, 1 << here.Lane);
        for (int e = 0; e < events.Length; e++)
        {
            if (!LaneSet.Has(conditions.Holding(e), lane))
            {
                // An event that is called off has yet to fire, so its next crossing counts.
                bool isCalledOff = events[e].IsTransient && paths[lane].Agenda.CallOff(e);
                conditions.Armed(e) |= bit & (rearmsRough || isCalledOff ? bit : ~conditions.Rough(e));
            }
            else if (LaneSet.Has(conditions.Armed(e), lane))
            {
                conditions.Armed(e) &= ~bit;
                Schedule(e, t);
            }
        }
    }

    private void Schedule(int index, double t)
    {
        (EventShape shape, int lane) = (events[index], here.Lane);
        bool mayPileUp = shape.HasHandler && !LaneSet.Has(conditions.Rough(index), lane);
        if (mayPileUp && !shape.IsOnTimeAlone && t - paths[lane].PileUps.Latest(index) is > 0 and < double.PositiveInfinity and double gap)
        {
            rhythm.Beat(lane, t, gap);
        }

        double delay = shape.HasDelay ? Evaluate(index, DelaySlot) : 0;
        if (!(delay >= 0))
        {
            Fail(t, Require.Text($"the delay of the event {shape.Name} is {delay}. Make it zero or more."));
        }
        else if (mayPileUp && paths[lane].PileUps.IsCrowded(index, t, here.GridStep))
        {
            Fail(t, PileUps.Crowded(shape.Name));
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

    private void Fail(double t, string explanation, int component = 0) =>
        failures[here.Lane] ??= SolverException.OfAPath(firstPath + here.Lane, t, component, explanation, isOfEvents: true);
}
