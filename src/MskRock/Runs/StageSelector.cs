namespace MskRock.Runs;

/// <summary>Keeps each lane of a plan at the fewest stages that cover its stiffness, or at the fixed counts.</summary>
internal sealed class StageSelector<T>
    where T : unmanaged, ILanes<T>
{
    private readonly StepPlan plan;
    private readonly StageRule rule;
    private readonly bool isFixed;
    private T outer, inner, outerFloor, outerLimit, innerFloor, innerLimit;

    public StageSelector(StepPlan plan, Scheme scheme)
    {
        (this.plan, rule, isFixed) = (plan, scheme.Rule, scheme.FixedStages is not null);
        Set(LaneSet.First(T.Count), scheme.FixedStages ?? new(rule.FewestStages, 2));
    }

    public T Outer => outer;

    /// <summary>Zero in a single-rate scheme.</summary>
    public T Inner => inner;

    /// <summary>The largest τ·ρ_S that each lane's stages cover.</summary>
    public ref readonly T OuterLimit => ref outerLimit;

    /// <summary>The largest τ·ρ_F that each lane's stages cover.</summary>
    public ref readonly T InnerLimit => ref innerLimit;

    public StageCounts Of(int lane) => new((int)LaneSet.At(ref outer, lane), Math.Max(2, (int)LaneSet.At(ref inner, lane)));

    /// <summary>Chooses the stages for τ·ρ_S and τ·ρ_F, and returns the lanes that cannot be covered.</summary>
    [MethodImpl(Jit.Inline)]
    public int Choose(T outerStiffness, T innerStiffness, int lanes)
    {
        T covered = (outerStiffness <= outerLimit) & (innerStiffness <= innerLimit);
        if (isFixed)
        {
            return lanes & ~T.Where(covered);
        }

        int stale = lanes & ~T.Where(covered & (outerStiffness > outerFloor) & (innerStiffness > innerFloor));
        return stale == 0 ? 0 : Update(outerStiffness, innerStiffness, stale);
    }

    /// <summary>Replaces each outer stiffness by 2⁵² + s·<paramref name="weight"/> + m/2. Rounding may change a count, but these serve to sort by.</summary>
    [MethodImpl(Jit.Hot)]
    public void ToKeys(Span<T> outerStiffness, ReadOnlySpan<T> innerStiffness, int weight)
    {
        // Both limits are a multiple of the square of their count, less 1 for m and for a second-order s.
        (T fewest, T perOuter, T perInner) = (T.Of(rule.FewestStages), T.Of((5 - rule.FewestStages) / rule.OuterLimit(2)), T.Of(0.25 / rule.InnerUnit(1)));
        (T perFewest, T limitOfFewest) = (perInner / (fewest * fewest), T.Of(rule.OuterLimit(rule.FewestStages)));
        for (int k = 0; k < outerStiffness.Length; k++)
        {
            (T s, T units) = (fewest, innerStiffness[k] * perFewest);
            if (T.Where(outerStiffness[k] > limitOfFewest) != 0)
            {
                s = T.Max(Ceiling(T.Sqrt((outerStiffness[k] * perOuter) + fewest - T.Of(1))), fewest);
                units = innerStiffness[k] * perInner / (s * s);
            }

            outerStiffness[k] = (s * T.Of(weight)) + T.Sqrt(units + T.Of(0.25)) + T.Of(0.5) + T.Of(1L << 52);
        }

        [MethodImpl(Jit.Inline)]
        static T Ceiling(T value) => value + T.Of(0.5) + T.Of(1L << 52) - T.Of(1L << 52);
    }

    /// <summary>Gives the lanes that sit out a step the stages of the lane whose state they will copy.</summary>
    [MethodImpl(Jit.Hot)]
    public void Follow(int lanes)
    {
        int leader = LaneSet.Lowest(lanes);
        T difference = T.Abs(outer - T.Of(LaneSet.At(ref outer, leader))) + T.Abs(inner - T.Of(LaneSet.At(ref inner, leader)));
        if ((T.Where(difference > default(T)) & ~lanes) is not 0 and int others)
        {
            Set(others, Of(leader));
        }
    }

    // Lanes often need the same counts, and then share the work of setting them.
    [MethodImpl(Jit.Hot)]
    private int Update(T outerStiffness, T innerStiffness, int lanes)
    {
        int refused = 0;
        while (lanes != 0)
        {
            int lane = T.Count == 1 ? 0 : LaneSet.Lowest(lanes), alike = 1 << lane;
            double slow = LaneSet.At(ref outerStiffness, lane), fast = LaneSet.At(ref innerStiffness, lane);
            int s = slow <= rule.OuterLimit(rule.FewestStages) ? rule.FewestStages : rule.OuterStages(slow);
            int m = plan.IsMultirate ? rule.InnerStages(s, fast) : 2;
            if (slow >= 0 && fast >= 0 && StageRule.Allows(s, m))
            {
                Reach reach = ReachOf(s, m);
                if (T.Count > 1)
                {
                    T outerFits = (outerStiffness > T.Of(reach.OuterFloor)) & (outerStiffness <= T.Of(reach.OuterLimit));
                    alike |= lanes & T.Where(outerFits & (innerStiffness > T.Of(reach.InnerFloor)) & (innerStiffness <= T.Of(reach.InnerLimit)));
                }

                Set(alike, s, m, reach);
            }
            else
            {
                refused |= alike;
            }

            lanes &= ~alike;
        }

        return refused;
    }

    [MethodImpl(Jit.Hot)]
    private void Set(int lanes, StageCounts counts) => Set(lanes, counts.Outer, counts.Inner, ReachOf(counts.Outer, counts.Inner));

    [MethodImpl(Jit.Inline)]
    private void Set(int lanes, int s, int m, in Reach reach)
    {
        T mask = T.Mask(T.Count == 1 ? 1 : lanes);
        outer = T.Select(mask, T.Of(s), outer);
        outerFloor = T.Select(mask, T.Of(reach.OuterFloor), outerFloor);
        outerLimit = T.Select(mask, T.Of(reach.OuterLimit), outerLimit);
        inner = T.Select(mask, T.Of(plan.IsMultirate ? m : 0), inner);
        innerFloor = T.Select(mask, T.Of(reach.InnerFloor), innerFloor);
        innerLimit = T.Select(mask, T.Of(reach.InnerLimit), innerLimit);
        plan.SetStages<T>(lanes, s, m);
    }

    [MethodImpl(Jit.Inline)]
    private Reach ReachOf(int s, int m) => new(
        s == rule.FewestStages ? -1 : rule.OuterLimit(s - 1),
        rule.OuterLimit(s),
        plan.IsMultirate && m > 2 ? rule.InnerLimit(s, m - 2) : -1,
        plan.IsMultirate ? rule.InnerLimit(s, m) : 0);

    /// <summary>The stiffness for which some counts are the fewest: above the floor, and up to the limit.</summary>
    private readonly record struct Reach(double OuterFloor, double OuterLimit, double InnerFloor, double InnerLimit);
}
