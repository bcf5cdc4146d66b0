namespace MskRock.Rows;

/// <summary>
/// The outer stages of one step, window by window. They take turns in two vectors, so that the last lands in <see cref="End"/>.
/// </summary>
internal readonly ref struct OuterStages(RowLayout layout, InnerStages? inner, StepPlan plan, double t, double h) : IStages
{
    /// <summary>The noise is taken as a stage before the first.</summary>
    public const int Noise = -1;

    public required ReadOnlySpan<double> Start { get; init; }

    public required ReadOnlySpan<double> Increments { get; init; }

    /// <summary>What Stratonovich noise adds to the drift, or nothing.</summary>
    public required ReadOnlySpan<double> NoiseDrift { get; init; }

    public required Span<double> End { get; init; }

    /// <summary>As in <see cref="IKernel.Advance"/>. It starts as the output of a diffusion that has no rows.</summary>
    public required Span<double> Kicks { get; init; }

    public int Count { get; } = plan.IsSecondOrder ? plan.SecondOrderStages<double>().Length : plan.OuterStages<double>().Length;

    // At first the noise that enters the step. The first-order schemes then keep their increments here.
    private Span<double> Delta => plan.Work<double>(1);

    [MethodImpl(Jit.Hot)]
    public void Take(int window, int stage, Span<double> scratch)
    {
        if (stage == Noise)
        {
            TakeNoise(window, TimeOf(stage));
        }
        else if (!plan.IsSecondOrder && NoiseDrift.IsEmpty && (layout.Slow is null || layout.Fast is null || !layout.Windows[window].IsFast)
            && (layout.Slow ?? layout.Fast) is { } only)
        {
            only.Take(window, TimeOf(stage), Point(stage), scratch, FirstOrder(stage));
        }
        else
        {
            TakeUnfused(window, stage, scratch);
        }
    }

    [MethodImpl(Jit.Hot)]
    public void Prefetch(int window, int stage, int part, int parts)
    {
        (int start, int length, _) = layout.Windows[window];
        (int from, int to) = (start + (length * part / parts), start + (length * (part + 1) / parts));
        Updates.Prefetch(Room(0), from, to);
        Updates.Prefetch(Room(1), from, to);
        Updates.Prefetch(Delta, from, to);
        if (stage == Noise)
        {
            Updates.Prefetch(Start, from, to);
            Updates.Prefetch(Kicks, from, to);
            Updates.Prefetch(layout.Shape.NoiseIsDiagonal ? Increments : [], from, to);
        }
    }

    public void Join(int stage)
    {
        if (inner is null || (stage == Noise && Kicks.IsEmpty))
        {
            return;
        }

        double eta = h * plan.EtaFactor<double>();
        if (stage == Noise)
        {
            inner.Damp(plan, TimeOf(stage), eta, Start, Delta, Kicks);
        }
        else
        {
            inner.Average(plan, TimeOf(stage), eta, Point(stage));
        }

        foreach (Window window in inner.Windows)
        {
            Update(window, stage, inner.Force(window));
        }
    }

    // Where a stage takes its force. The second-order scheme, and any without noise, takes the first at the start.
    private ReadOnlySpan<double> Point(int stage) => stage == 0 && (plan.IsSecondOrder || Kicks.IsEmpty) ? Start : Room(stage);

    private Span<double> Room(int stage) => ((Count - stage) & 1) == 0 ? End : plan.Work<double>(0);

    [MethodImpl(Jit.Hot)]
    private void TakeUnfused(int window, int stage, Span<double> scratch)
    {
        (Window own, double time) = (layout.Windows[window], TimeOf(stage));
        bool isAveraged = inner is not null && own.IsFast;
        Span<double> force = isAveraged ? inner!.Force(own) : scratch[..own.Length];
        (isAveraged ? force : []).Clear();
        (layout.Slow ?? layout.Fast)?.Evaluate(window, time, Point(stage), [], force);
        if (inner is null && own.IsFast && layout.Slow is not null)
        {
            Span<double> fast = scratch.Slice(Window.MostComponents, own.Length);
            layout.Fast!.Evaluate(window, time, Point(stage), [], fast);
            Updates.Add(force, fast, force);
            fast.Clear();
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

    [MethodImpl(Jit.Hot)]
    private void TakeNoise(int window, double time)
    {
        (int start, int length, _) = layout.Windows[window];
        if (Kicks.IsEmpty)
        {
            Delta.Slice(start, length).Clear();
            return;
        }

        Span<double> kick = Kicks.Slice(start, length);
        if (layout.Diffusion is { } diffusion)
        {
            kick.Clear();
            diffusion.Evaluate(window, time, Start, Increments, kick);
        }

        if (layout.Shape.NoiseIsDiagonal)
        {
            Updates.Scale(1, kick, kick, Increments.Slice(start, length));
        }

        kick.CopyTo(Delta[start..]);
        if (!NoiseDrift.IsEmpty)
        {
            Updates.MultiplyAdd(h, NoiseDrift.Slice(start, length), kick, kick);
        }

        Update(layout.Windows[window], Noise, []);
    }

    [MethodImpl(Jit.Inline)]
    private double TimeOf(int stage) =>
        plan.TimeAfter(t, stage <= 0 ? 0 : plan.IsSecondOrder ? plan.SecondOrderStages<double>()[stage].Time : plan.OuterStages<double>()[stage].Time, h);

    [MethodImpl(Jit.Hot)]
    private void Update(Window window, int stage, Span<double> force)
    {
        Range own = window.Start..(window.Start + window.Length);
        if (stage != Noise && plan.IsSecondOrder)
        {
            UpdateSecondOrder(own, stage, force);
        }
        else if (stage != Noise)
        {
            FirstOrder(stage).Take(window.Start, force);
        }
        else if (!plan.IsSecondOrder)
        {
            Updates.MultiplyAdd(plan.OuterShift<double>(), Delta[own], Start[own], Room(0)[own]);
        }
    }

    [MethodImpl(Jit.Inline)]
    private RowStage FirstOrder(int stage)
    {
        ref readonly Stage<double> row = ref plan.OuterStages<double>()[stage];
        return new(row.Weight * h, row.Momentum, Delta, stage == 0 ? Start : Room(stage), Room(stage + 1));
    }

    // The offsets from the start take turns in two vectors too: the newer replaces the one before last.
    [MethodImpl(Jit.Hot)]
    private void UpdateSecondOrder(Range own, int stage, Span<double> force)
    {
        SecondOrderStage<double> row = plan.SecondOrderStages<double>()[stage];
        Span<double> euler = plan.Work<double>(2)[own], last = plan.Work<double>(3 + (stage & 1))[own], newer = plan.Work<double>(4 - (stage & 1))[own];
        if (stage > 0)
        {
            Updates.SecondOrder(row, h, force, Delta[own], euler, last, newer, Start[own], Room(stage + 1)[own]);
            return;
        }

        Updates.MultiplyAdd(h, force, Delta[own], euler);
        Updates.Scale(row.Weight, euler, newer);
        Updates.Add(Start[own], newer, Room(1)[own]);
        last.Clear();
        force.Clear();
    }
}
