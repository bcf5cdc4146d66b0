namespace MskRock.CompilerServices;

/// <summary>
/// The plan of one scalar step. It has the members of a <see cref="StepPlan"/>, and the same stages, but is only a few references into
/// shared tables. A small problem's step takes less time than setting up a plan would.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public unsafe ref struct SingleStep
{
    private readonly StepContext context;
    private SharedStages.Count* outer, inner;

    /// <summary>The fixed stages, or else one outer stage and the inner ones of the last step.</summary>
    [MethodImpl(Jit.Inline)]
    public SingleStep(StepContext context)
    {
        this.context = context;
        outer = context.FewestOuter;
        inner = context.LastInner;
    }

    /// <summary>The count s.</summary>
    public readonly int OuterCount => outer->Number;

    /// <summary>The count m.</summary>
    public readonly int InnerCount => inner->Number;

    /// <summary>The counts are the fewest for a τ·ρ_S above this floor.</summary>
    public readonly double OuterFloor => outer->Number == 1 ? -1 : outer[-1].OuterLimit;

    /// <summary>They cover a τ·ρ_S up to this.</summary>
    public readonly double OuterLimit => outer->OuterLimit;

    /// <summary>The floor of τ·ρ_F.</summary>
    public readonly double InnerFloor => inner->FewerInnerUnits * outer->InnerUnit;

    /// <summary>The limit of τ·ρ_F.</summary>
    public readonly double InnerLimit => inner->InnerUnits * outer->InnerUnit;

    /// <inheritdoc cref="StepPlan.AveragesNoise"/>
    public readonly bool AveragesNoise => context.Plan.AveragesNoise;

    /// <inheritdoc cref="StepPlan.Earliest"/>
    public readonly double Earliest => context.Plan.Earliest;

    /// <inheritdoc cref="StepPlan.Latest"/>
    public readonly double Latest => context.Plan.Latest;

    /// <inheritdoc cref="StepPlan.FastRuns"/>
    public readonly ReadOnlySpan<ComponentRun> FastRuns => context.Plan.FastRuns;

    /// <inheritdoc cref="StepPlan.BindingTable"/>
    public readonly BindingTable BindingTable => context.Plan.BindingTable;

    /// <summary>
    /// Takes the fewest stages for τ·ρ_S and τ·ρ_F, of which a single-rate scheme has only the first. It fails if there are none.
    /// It also fails if their tables had yet to be filled, so that no call lies in the way of a usual step.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public bool Choose(double outerStiffness, double innerStiffness)
    {
        if (outerStiffness != 0 && !(outerStiffness <= OuterLimit))
        {
            outer = context.Tables.Peek(context.Rule.OuterStages(outerStiffness));
            if (!Volatile.Read(in outer->IsReady) || !(outerStiffness <= OuterLimit))
            {
                context.Fill(outer, outerStiffness <= OuterLimit);
                return false;
            }
        }

        // The processor runs on with the last count while it checks it, where it would have to wait for a root.
        if (!((InnerLimit - innerStiffness) * (innerStiffness - InnerFloor) > 0))
        {
            inner = context.Tables.Peek(StageRule.NearlyInnerStages(outer->PerInnerUnit, innerStiffness));
            if (!Volatile.Read(in inner->IsReady) || !(innerStiffness <= InnerLimit))
            {
                context.Fill(inner, innerStiffness <= InnerLimit);
                return false;
            }

            context.LastInner = inner;
        }

        return true;
    }

    /// <summary>Whether the stages cover some stiffness, which is false for NaN.</summary>
    [MethodImpl(Jit.Inline)]
    public readonly bool Covers(double outerStiffness, double innerStiffness) => (outerStiffness == 0 || outerStiffness <= OuterLimit) && innerStiffness <= InnerLimit;

    /// <summary>Whether the step from <paramref name="x"/> looks stable, given whether no component grew much.</summary>
    [MethodImpl(Jit.Inline)]
    public readonly bool Stands(double t, double h, ReadOnlySpan<double> x, bool isCalm) =>
        (isCalm && (!context.Audit.IsDue() || context.IsFixed)) || context.Explains(t, h, x, OuterLimit, InnerLimit, !isCalm);

    /// <inheritdoc cref="StepPlan.OuterStages"/>
    [MethodImpl(Jit.Inline)]
    public readonly StageRun<T> OuterStages<T>()
        where T : unmanaged => new(outer->Stages, outer->End);

    /// <inheritdoc cref="StepPlan.InnerStages"/>
    [MethodImpl(Jit.Inline)]
    public readonly StageRun<T> InnerStages<T>()
        where T : unmanaged => new(inner->Stages, inner->End);

    /// <inheritdoc cref="StepPlan.HalfStages"/>
    [MethodImpl(Jit.Inline)]
    public readonly StageRun<T> HalfStages<T>()
        where T : unmanaged => new(inner->Stages, inner->Middle);

    /// <inheritdoc cref="StepPlan.PrepareBindings"/>
    [MethodImpl(Jit.Inline)]
    public readonly void PrepareBindings(double eta, int count) => BindingTable.Prepare(InnerCount, eta, count);

    /// <inheritdoc cref="StepPlan.EtaFactor"/>
    [MethodImpl(Jit.Inline)]
    public readonly double EtaFactor<T>() => inner->EtaTimesLimit * outer->PerOuterLimit;

    /// <inheritdoc cref="StepPlan.OuterShift"/>
    public readonly double OuterShift<T>() => outer->Shift;

    /// <inheritdoc cref="StepPlan.InnerShift"/>
    public readonly double InnerShift<T>() => inner->Shift;

    /// <inheritdoc cref="StepPlan.Theta"/>
    public readonly double Theta<T>() => inner->Theta;

    /// <inheritdoc cref="StepPlan.Work"/>
    [MethodImpl(Jit.Inline)]
    public readonly Span<T> Work<T>(int index)
        where T : unmanaged => context.Plan.Work<T>(index);
}
