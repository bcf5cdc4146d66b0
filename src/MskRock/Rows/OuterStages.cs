namespace MskRock.Rows;

/// <summary>
/// The outer stages of one step, window by window. A window's force stays in the nearest cache from the term to the update. The stages
/// take turns in two vectors, so that the last lands in <see cref="End"/>.
/// </summary>
internal readonly ref struct OuterStages(RowLayout layout, InnerStages? inner, StepPlan plan, double t, double h) : IStages
{
    public required ReadOnlySpan<double> Start { get; init; }

    public required Span<double> End { get; init; }

    /// <summary>What Stratonovich noise adds to the drift, or nothing.</summary>
    public required ReadOnlySpan<double> NoiseDrift { get; init; }

    public int Count { get; } = plan.IsSecondOrder ? plan.SecondOrderStages<double>().Length : plan.OuterStages<double>().Length;

    /// <summary>At first the noise that enters the step. The first-order schemes then keep their increments here.</summary>
    public Span<double> Delta => plan.Work<double>(1);

    /// <summary>Where a stage takes its force. The second-order scheme, and any without noise, takes the first at the start.</summary>
    public ReadOnlySpan<double> Point(int stage) => stage == 0 && (plan.IsSecondOrder || !layout.Shape.HasNoise) ? Start : Room(stage);

    public Span<double> Room(int stage) => ((Count - stage) & 1) == 0 ? End : plan.Work<double>(0);

    [MethodImpl(Jit.Hot)]
    public void Take(int window, int stage, Span<double> scratch)
    {
        (Window own, double time) = (layout.Windows[window], TimeOf(stage));
        bool isAveraged = inner is not null && own.IsFast;
        Span<double> force = isAveraged ? inner!.Force(own) : scratch[..own.Length];
        force.Clear();
        (layout.Slow ?? layout.Fast)?.Evaluate(window, own.Start, time, Point(stage), [], force);
        if (inner is null && own.IsFast && layout.Slow is not null)
        {
            Span<double> fast = scratch.Slice(Window.MostComponents, own.Length);
            fast.Clear();
            layout.Fast!.Evaluate(window, own.Start, time, Point(stage), [], fast);
            Updates.Add(force, fast, force);
        }

        if (!NoiseDrift.IsEmpty)
        {
            Updates.Add(force, NoiseDrift.Slice(own.Start, own.Length), force);
        }

        if (!isAveraged)
        {
            Update(own, stage, force);
        }
    }

    public void Join(int stage)
    {
        if (inner is not null)
        {
            inner.Average(plan, TimeOf(stage), h * plan.EtaFactor<double>(), Point(stage));
            foreach (Window window in inner.Windows)
            {
                Update(window, stage, inner.Force(window));
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private double TimeOf(int stage) =>
        plan.TimeAfter(t, stage == 0 ? 0 : plan.IsSecondOrder ? plan.SecondOrderStages<double>()[stage].Time : plan.OuterStages<double>()[stage].Time, h);

    [MethodImpl(Jit.Inline)]
    private void Update(Window window, int stage, Span<double> force)
    {
        Range own = window.Start..(window.Start + window.Length);
        if (plan.IsSecondOrder)
        {
            UpdateSecondOrder(own, stage, force);
            return;
        }

        if (stage == 0 && !layout.Shape.HasNoise)
        {
            Delta[own].Clear();
        }

        Stage<double> row = plan.OuterStages<double>()[stage];
        Updates.FirstOrder(row.Weight * h, row.Momentum, force, Delta[own], (stage == 0 ? Start : Room(stage))[own], Room(stage + 1)[own]);
    }

    // The offsets from the start take turns in two vectors too: the newer replaces the one before last.
    private void UpdateSecondOrder(Range own, int stage, Span<double> force)
    {
        SecondOrderStage<double> row = plan.SecondOrderStages<double>()[stage];
        Span<double> euler = plan.Work<double>(2)[own], last = plan.Work<double>(3 + (stage & 1))[own], newer = plan.Work<double>(4 - (stage & 1))[own];
        if (stage == 0 && !layout.Shape.HasNoise)
        {
            Delta[own].Clear();
        }

        Updates.MultiplyAdd(h, force, Delta[own], stage == 0 ? euler : force);
        if (stage == 0)
        {
            last.Clear();
            Updates.Scale(row.Weight, euler, newer);
        }
        else
        {
            Updates.Scale(row.BeforeLast, newer, newer);
            Updates.MultiplyAdd(row.Last, last, newer, newer);
            Updates.MultiplyAdd(row.FirstWeight, euler, newer, newer);
            Updates.MultiplyAdd(row.Weight, force, newer, newer);
        }

        Updates.Add(Start[own], newer, Room(stage + 1)[own]);
    }
}
