using System.Runtime.CompilerServices;
using MskRock.CompilerServices;
using MskRock.Simd;
using MskRock.Stages;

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
        StageCounts? fixedCounts = scheme.FixedStages;
        this.plan = plan;
        rule = scheme.Rule;
        isFixed = fixedCounts is not null;
        for (int lane = 0; lane < T.Count; lane++)
        {
            Set(lane, fixedCounts?.Outer ?? rule.FewestStages, fixedCounts?.Inner ?? 2);
        }
    }

    public T Outer => outer;

    /// <summary>Zero in a single-rate scheme.</summary>
    public T Inner => inner;

    /// <summary>The largest τ·ρ_S that each lane's stages cover.</summary>
    public T OuterLimit => outerLimit;

    /// <summary>The largest τ·ρ_F that each lane's stages cover.</summary>
    public T InnerLimit => innerLimit;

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

    /// <summary>Keeps lanes that sit out a step from lengthening the loops.</summary>
    public void Idle(int lanes)
    {
        if (!isFixed)
        {
            foreach (int lane in LaneSet.Each(lanes & T.Where(outer + inner > T.Of(plan.IsMultirate ? 3 : 1))))
            {
                Set(lane, rule.FewestStages, 2);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private int Update(T outerStiffness, T innerStiffness, int lanes)
    {
        int refused = 0;
        foreach (int lane in LaneSet.Each(lanes))
        {
            double slow = LaneSet.At(ref outerStiffness, lane), fast = LaneSet.At(ref innerStiffness, lane);
            int s = slow >= 0 && fast >= 0 ? rule.OuterStages(slow) : int.MaxValue;
            int m = plan.IsMultirate && s <= StageRule.MostStages ? rule.InnerStages(s, fast) : 2;
            if (StageRule.Allows(s, m))
            {
                Set(lane, s, m);
            }
            else
            {
                refused |= 1 << lane;
            }
        }

        return refused;
    }

    [MethodImpl(Jit.Hot)]
    private void Set(int lane, int s, int m)
    {
        plan.SetStages<T>(1 << lane, s, m);
        LaneSet.At(ref outer, lane) = s;
        LaneSet.At(ref outerFloor, lane) = s == 1 ? -1 : rule.OuterLimit(s - 1);
        LaneSet.At(ref outerLimit, lane) = rule.OuterLimit(s);
        LaneSet.At(ref inner, lane) = plan.IsMultirate ? m : 0;
        LaneSet.At(ref innerFloor, lane) = !plan.IsMultirate || m == 2 ? -1 : rule.InnerLimit(s, m - 2);
        LaneSet.At(ref innerLimit, lane) = plan.IsMultirate ? rule.InnerLimit(s, m) : 0;
    }
}
