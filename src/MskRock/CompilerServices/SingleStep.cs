namespace MskRock.CompilerServices;

/// <summary>
/// The plan of one scalar step. It has the members of a <see cref="StepPlan"/>, and the same stages, but is only a few references into
/// shared tables. A small problem's step takes less time than setting up a plan would.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly ref struct SingleStep
{
    private readonly StepContext context;
    private readonly ref readonly SharedStages.Count outer, inner;
    private readonly int s, m;

    /// <summary>Chooses the stages for τ·ρ_S and τ·ρ_F. A single-rate scheme has no inner stiffness.</summary>
    [MethodImpl(Jit.Inline)]
    public SingleStep(StepContext context, double outerStiffness, double innerStiffness)
    {
        (this.context, s) = (context, 1);
        if (outerStiffness > 0 && outerStiffness > context.LimitOfOneStage)
        {
            s = context.IsFixed ? context.FixedOuterCount : (int)Math.Min(SharedStages.MostStages, (uint)context.Rule.OuterStages(outerStiffness));
        }

        outer = ref context.Tables.Peek(s);
        (m, double unit) = (context.LastInnerCount, outer.InnerUnit);
        inner = ref context.Tables.Peek(m);

        // The processor runs on with the last count while it checks it, where it would have to wait for a root.
        if (!(innerStiffness <= inner.InnerUnits * unit) | (innerStiffness <= inner.FewerInnerUnits * unit) && !context.IsFixed)
        {
            m = context.LastInnerCount = (int)Math.Min(SharedStages.MostStages, (uint)StageRule.NearlyInnerStages(outer.PerInnerUnit, innerStiffness));
            inner = ref context.Tables.Peek(m);
        }
    }

    /// <summary>Whether its tables have been filled.</summary>
    public bool IsReady
    {
        [MethodImpl(Jit.Inline)]
        get => Volatile.Read(in outer.IsReady) & Volatile.Read(in inner.IsReady);
    }

    /// <summary>The count m.</summary>
    public int InnerCount => m;

    /// <summary>The counts are the fewest for a τ·ρ_S above this floor.</summary>
    public double OuterFloor => s == 1 ? -1 : context.Tables.Peek(s - 1).OuterLimit;

    /// <summary>They cover a τ·ρ_S up to this.</summary>
    public double OuterLimit => outer.OuterLimit;

    /// <summary>The floor of τ·ρ_F.</summary>
    public double InnerFloor => inner.FewerInnerUnits * outer.InnerUnit;

    /// <summary>The limit of τ·ρ_F.</summary>
    public double InnerLimit => inner.InnerUnits * outer.InnerUnit;

    /// <inheritdoc cref="StepPlan.AveragesNoise"/>
    public bool AveragesNoise => context.Plan.AveragesNoise;

    /// <inheritdoc cref="StepPlan.Earliest"/>
    public double Earliest => context.Plan.Earliest;

    /// <inheritdoc cref="StepPlan.Latest"/>
    public double Latest => context.Plan.Latest;

    /// <inheritdoc cref="StepPlan.FastRuns"/>
    public ReadOnlySpan<ComponentRun> FastRuns => context.Plan.FastRuns;

    /// <inheritdoc cref="StepPlan.BindingTable"/>
    public BindingTable BindingTable => context.Plan.BindingTable;

    /// <summary>Fills its tables.</summary>
    [MethodImpl(Jit.Inline)]
    public void MakeReady() => context.MakeReady(s, m);

    /// <summary>Whether the stages cover some stiffness, which is false for NaN. Fixed stages need only be the caller's.</summary>
    [MethodImpl(Jit.Inline)]
    public bool Covers(double outerStiffness, double innerStiffness) =>
        context.IsFixed ? s == context.FixedOuterCount : (outerStiffness == 0 || outerStiffness <= OuterLimit) && innerStiffness <= InnerLimit;

    /// <summary>Whether the step from <paramref name="x"/> looks stable, given whether no component grew much.</summary>
    [MethodImpl(Jit.Inline)]
    public bool Stands(double t, double h, ReadOnlySpan<double> x, bool isCalm) =>
        (isCalm && (!context.Audit.IsDue() || context.IsFixed)) || context.Explains(t, h, x, OuterLimit, InnerLimit, !isCalm);

    /// <inheritdoc cref="StepPlan.OuterStages"/>
    [MethodImpl(Jit.Inline)]
    public ReadOnlySpan<Stage<T>> OuterStages<T>()
        where T : unmanaged => Rows<T>(outer.Start, s);

    /// <inheritdoc cref="StepPlan.InnerStages"/>
    [MethodImpl(Jit.Inline)]
    public ReadOnlySpan<Stage<T>> InnerStages<T>()
        where T : unmanaged => Rows<T>(inner.Start, m);

    /// <inheritdoc cref="StepPlan.HalfStages"/>
    [MethodImpl(Jit.Inline)]
    public ReadOnlySpan<Stage<T>> HalfStages<T>()
        where T : unmanaged => Rows<T>(inner.Start, m >> 1);

    /// <inheritdoc cref="StepPlan.PrepareBindings"/>
    [MethodImpl(Jit.Inline)]
    public void PrepareBindings(double eta, int count) => BindingTable.Prepare(m, eta, count);

    /// <inheritdoc cref="StepPlan.EtaFactor"/>
    [MethodImpl(Jit.Inline)]
    public double EtaFactor<T>() => inner.EtaTimesLimit * outer.PerOuterLimit;

    /// <inheritdoc cref="StepPlan.OuterShift"/>
    public double OuterShift<T>() => outer.Shift;

    /// <inheritdoc cref="StepPlan.InnerShift"/>
    public double InnerShift<T>() => inner.Shift;

    /// <inheritdoc cref="StepPlan.Theta"/>
    public double Theta<T>() => inner.Theta;

    /// <inheritdoc cref="StepPlan.Work"/>
    [MethodImpl(Jit.Inline)]
    public Span<T> Work<T>(int index)
        where T : unmanaged => context.Plan.Work<T>(index);

    [MethodImpl(Jit.Inline)]
    private ReadOnlySpan<Stage<T>> Rows<T>(int start, int length)
        where T : unmanaged => MemoryMarshal.CreateReadOnlySpan(
            ref Unsafe.As<double, Stage<T>>(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(context.Tables.Cells), start)), length);
}
