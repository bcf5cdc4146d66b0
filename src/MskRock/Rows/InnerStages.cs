namespace MskRock.Rows;

/// <summary>The inner stages of u' = Fast(u) + frozen, on the fast windows. Their own vectors hold the fast components alone.</summary>
internal sealed class InnerStages
{
    private readonly RowLayout layout;
    private readonly Window[] windows;
    private readonly Wavefront wavefront;
    private readonly LaneBuffer increments, offsets, forces;

    public InnerStages(RowLayout layout, Team team)
    {
        int[] fast = [.. Enumerable.Range(0, layout.Windows.Length).Where(w => layout.Windows[w].IsFast)];
        (this.layout, windows) = (layout, Array.ConvertAll(fast, w => layout.Windows[w]));
        int count = windows.Sum(window => window.Length);
        int[][] neighbours = Array.ConvertAll(layout.Neighbours, all => Array.FindAll(all, w => layout.Windows[w].IsFast));
        (wavefront, increments, offsets, forces) = (new(fast, neighbours, _ => false, team.For(count)), new(count, 1), new(count, 1), new(count, 1));
    }

    public ReadOnlySpan<Window> Windows => windows;

    /// <summary>A fast window's part of the frozen force, which <see cref="Average"/> replaces by the averaged one.</summary>
    public Span<double> Force(in Window window) => forces.Flat.Slice(window.Packed, window.Length);

    /// <summary>The averaged force of section 3.1.</summary>
    public void Average(StepPlan plan, double t, double eta, ReadOnlySpan<double> origin)
    {
        Solve(plan, plan.InnerStages<double>(), t, eta, origin, forces.Flat, kick: [], advancesTime: true);
        Updates.Scale(1 / eta, offsets.Flat, forces.Flat);
    }

    /// <summary>Damps the noise of the fast components, as in section 3.2, and limits what the caller is told of it.</summary>
    public void Damp(StepPlan plan, double t, double eta, ReadOnlySpan<double> x, Span<double> noise, Span<double> kicks)
    {
        foreach (Window window in windows)
        {
            noise.Slice(window.Start, window.Length).CopyTo(Force(window));
        }

        ReadOnlySpan<Stage<double>> table = plan.AveragesNoise ? plan.InnerStages<double>() : plan.HalfStages<double>();
        Solve(plan, table, t, eta, x, plan.AveragesNoise ? forces.Flat : [], plan.AveragesNoise ? [] : forces.Flat, advancesTime: false);
        Updates.Scale(1 / eta, offsets.Flat, forces.Flat);
        Solve(plan, table, t, eta, x, frozen: [], kick: [], advancesTime: false);
        foreach (Window window in windows)
        {
            for (int i = window.Start, at = window.Packed; at < window.Packed + window.Length; i++, at++)
            {
                noise[i] = forces.Flat[at] - (offsets.Flat[at] * (1 / eta));
                kicks[i] = double.MaxNative(double.MinNative(noise[i], Math.Abs(kicks[i])), -Math.Abs(kicks[i]));
            }
        }
    }

    private void Solve(
        StepPlan plan, ReadOnlySpan<Stage<double>> table, double t, double eta, ReadOnlySpan<double> origin, ReadOnlySpan<double> frozen,
        ReadOnlySpan<double> kick, bool advancesTime)
    {
        offsets.Flat.Clear();
        Updates.Scale(kick.IsEmpty ? 0 : plan.Theta<double>() * eta, kick.IsEmpty ? offsets.Flat : kick, increments.Flat);
        var stages = new Stages(this, plan, t, eta, advancesTime) { Table = table, Origin = origin, Frozen = frozen };
        foreach ((int start, int length, int packed) in windows)
        {
            Updates.MultiplyAdd(plan.InnerShift<double>(), increments.Flat.Slice(packed, length), origin.Slice(start, length), stages.Point(0).Slice(start, length));
        }

        wavefront.Take(0, table.Length, ref stages);
    }

    private readonly ref struct Stages(InnerStages inner, StepPlan plan, double t, double eta, bool advancesTime) : IStages
    {
        public required ReadOnlySpan<Stage<double>> Table { get; init; }

        public required ReadOnlySpan<double> Origin { get; init; }

        public required ReadOnlySpan<double> Frozen { get; init; }

        public Span<double> Point(int stage) => plan.Work<double>(2 + (stage & 1));

        [MethodImpl(Jit.Hot)]
        public void Take(int window, int stage, Span<double> scratch)
        {
            ((int start, int length, int packed), Stage<double> row) = (inner.layout.Windows[window], Table[stage]);
            Span<double> force = scratch[..length], offset = inner.offsets.Flat.Slice(packed, length);
            inner.layout.Fast!.Evaluate(window, advancesTime ? plan.TimeAfter(t, row.Time, eta) : t, Point(stage), [], force);
            if (!Frozen.IsEmpty)
            {
                Updates.Add(force, Frozen.Slice(packed, length), force);
            }

            new RowStage(row.Weight * eta, row.Momentum, inner.increments.Flat.Slice(packed, length), offset, offset).Take(0, force);
            Updates.Add(Origin.Slice(start, length), offset, Point(stage + 1).Slice(start, length));
        }

        // The fast windows are few, and stay in the cache.
        public void Prefetch(int window, int stage, int part, int parts)
        {
        }

        public void Join(int stage)
        {
        }
    }
}
