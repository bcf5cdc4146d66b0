namespace MskRock.Stability;

/// <summary>
/// Sets what the drift did in a step beside the drift at its ends. That shows what the radii there cannot: stages that met a stiff
/// wall, and were thrown back or held off.
/// </summary>
internal sealed class BounceJudge<T>(RadiusGuard<T> radii, Workspace<T> workspace)
    where T : unmanaged, ILanes<T>
{
    // A stable step pushes no component further than this multiple of what its drift at both ends and its noise would.
    private const double Reach = 3;

    // The cosine of 120°: a push at a wider angle to the drift goes against it.
    private const double Against = -0.5;

    // A stiff component that runs ahead of its equilibrium also moves against its drift, but that hardly changes the drift.
    // A push counts only if this share of it lies in the stiffest mode.
    private const double ShareInStiffMode = 0.25;

    // Up to this τ·ρ a step follows the drift, and one that makes less than this share of the way has stalled.
    private const double Resolved = 1.25, LeastProgress = 0.15;

    /// <summary>The lanes whose last step made little of the way that a resolved drift would carry it.</summary>
    [MethodImpl(Jit.Hot)]
    public int Stalled(in Trail<T> trail)
    {
        T h = T.Of(trail.Steps.StepSize), resolved = h * radii.TotalRadius < T.Of(Resolved), squared = default, along = default, noise = default;
        if (T.Where(resolved) == 0)
        {
            return 0;
        }

        ReadOnlySpan<T> force = radii.TotalForce(), weights = workspace.Weights;
        ReadOnlySpan<T> from = trail.BeforeEnd, to = trail.End, kicks = trail.LastKick;
        for (int i = 0; i < force.Length; i++)
        {
            T weight = weights[workspace.GroupOf(i)], way = h * force[i] * weight, kick = kicks.IsEmpty ? default : kicks[i];
            squared += way * way;
            along += way * (to[i] - from[i] - kick) * weight;
            noise += kick * weight * (kick * weight);
        }

        T expected = squared * T.Of(LeastProgress * LeastProgress), floor = T.Of(MotionGauge<T>.Unnoticeable * MotionGauge<T>.Unnoticeable);
        return T.Where(resolved & (along < squared * T.Of(LeastProgress)) & (expected > T.Max(floor, noise * T.Of(Reach * Reach))));
    }

    /// <summary>The lanes whose stiff steps raised a peak by going against the drift: stages that cross a kink can be unstable.</summary>
    [MethodImpl(Jit.Hot)]
    public int RanAway(in Trail<T> trail, int growing)
    {
        growing &= T.Where(T.Of(trail.Steps.StepSize) * radii.TotalRadius >= T.Of(Resolved)) & radii.Restoring(ShareInStiffMode);
        return growing == 0 ? 0 : Bounced(trail.LastStep(), growing, 0);
    }

    /// <summary>The lanes whose single step went too far, or against the drift at both ends, or stalled under a steady drift.</summary>
    [MethodImpl(Jit.Hot)]
    public int Bounced(in Trail<T> trail, int lanes, int stalled)
    {
        ReadOnlySpan<T> first = radii.TotalForceAt(trail.Steps.Time, trail.Start, lanes), last = radii.TotalForce(), weights = workspace.Weights;
        T h = T.Of(trail.Steps.StepSize), floor = T.Of(MotionGauge<T>.Unnoticeable), unexplained = default, largestKick = default;

        // A mild drift can make only so much of the noise.
        T response = T.Min(T.Of(1), (h * radii.TotalRadius) + T.Of(MotionGauge<T>.HarmlessKink));
        (T pushed, T noise, T drift, T variation, T alongFirst, T alongLast) = (default, default, default, default, default, default);
        for (int i = 0; i < last.Length; i++)
        {
            T weight = weights[workspace.GroupOf(i)], entered = trail.Kicks.IsEmpty ? default : trail.Kicks[i];
            T push = (trail.States[i] - trail.Start[i] - entered) * weight, kick = entered * weight * response;
            T before = h * first[i] * weight, after = h * last[i] * weight;
            unexplained = T.Max(unexplained, T.Abs(push) - ((T.Abs(before) + T.Abs(after)) * T.Of(Reach)));
            largestKick = T.Max(largestKick, T.Abs(kick));
            (pushed, noise, drift) = (pushed + (push * push), noise + (kick * kick), drift + (after * after));
            (variation, alongFirst, alongLast) =
                (variation + ((after - before) * (after - before)), alongFirst + (push * before), alongLast + (push * after));
        }

        // The drift may pass one component's noise on to another, as to a fast one that follows it.
        T far = unexplained > T.Max(floor, largestKick * T.Of(Reach));
        T stiffness = h * radii.TotalRadius, least = stiffness * T.Of(ShareInStiffMode);
        T against = (alongLast < T.Sqrt(pushed * drift) * T.Of(Against)) & (alongFirst < default(T))
            & ((stiffness < T.Of(Resolved)) | (variation > least * least * pushed));
        T steady = T.Sqrt(variation) + T.Sqrt(variation) < T.Sqrt(drift);
        return lanes & (T.Where(far | (against & (pushed > T.Max(floor * floor, noise * T.Of(Reach * Reach))))) | (stalled & T.Where(steady)));
    }
}
