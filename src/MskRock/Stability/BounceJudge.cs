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
        T h = T.Of(trail.Steps.StepSize), resolved = h * radii.TotalRadius < T.Of(Resolved);
        if (T.Where(resolved) == 0)
        {
            return 0;
        }

        Totals<T> sums = workspace.Passes.Run<Progress>(
            workspace.All, new(radii.TotalForce(), trail.BeforeEnd, trail.End, trail.LastKick) { Weights = workspace.Weights }, new(h, trail.KickMask));
        (T squared, T along, T noise) = (sums.Sum1, sums.Sum2, sums.Sum3);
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
        T h = T.Of(trail.Steps.StepSize), floor = T.Of(MotionGauge<T>.Unnoticeable);

        // A mild drift can make only so much of the noise.
        T response = T.Min(T.Of(1), (h * radii.TotalRadius) + T.Of(MotionGauge<T>.HarmlessKink));
        Totals<T> sums = workspace.Passes.Run<Pushes>(
            workspace.All, new(trail.Start, trail.States, first, last, trail.Kicks) { Weights = weights }, new(h, trail.KickMask, response));
        (T pushed, T noise, T drift, T variation, T alongFirst, T alongLast) = (sums.Sum1, sums.Sum2, sums.Sum3, sums.Sum4, sums.Sum5, sums.Sum6);
        (T unexplained, T largestKick) = (sums.Largest1, sums.Largest2);

        // The drift may pass one component's noise on to another, as to a fast one that follows it.
        T far = unexplained > T.Max(floor, largestKick * T.Of(Reach));
        T stiffness = h * radii.TotalRadius, least = stiffness * T.Of(ShareInStiffMode);
        T against = (alongLast < T.Sqrt(pushed * drift) * T.Of(Against)) & (alongFirst < default(T))
            & ((stiffness < T.Of(Resolved)) | (variation > least * least * pushed));
        T steady = T.Sqrt(variation) + T.Sqrt(variation) < T.Sqrt(drift);
        return lanes & (T.Where(far | (against & (pushed > T.Max(floor * floor, noise * T.Of(Reach * Reach))))) | (stalled & T.Where(steady)));
    }

    private readonly struct Progress : IPass
    {
        [MethodImpl(Jit.Inline)]
        public static void At<V>(ref V force, ref V from, ref V to, ref V entered, ref V e, V weight, in Numbers<V> numbers, ref Totals<V> totals)
            where V : unmanaged, ILanes<V>
        {
            V way = numbers.First * force * weight, kick = entered & numbers.Second;
            totals.Sum1 += way * way;
            totals.Sum2 += way * (to - from - kick) * weight;
            totals.Sum3 += kick * weight * (kick * weight);
        }
    }

    private readonly struct Pushes : IPass
    {
        [MethodImpl(Jit.Inline)]
        public static void At<V>(ref V from, ref V to, ref V first, ref V last, ref V kicks, V weight, in Numbers<V> numbers, ref Totals<V> totals)
            where V : unmanaged, ILanes<V>
        {
            (V h, V entered, V response) = (numbers.First, kicks & numbers.Second, numbers.Third);
            V push = (to - from - entered) * weight, kick = entered * weight * response, before = h * first * weight, after = h * last * weight;
            totals.Largest1 = V.Max(totals.Largest1, V.Abs(push) - ((V.Abs(before) + V.Abs(after)) * V.Of(Reach)));
            totals.Largest2 = V.Max(totals.Largest2, V.Abs(kick));
            (totals.Sum1, totals.Sum2, totals.Sum3) = (totals.Sum1 + (push * push), totals.Sum2 + (kick * kick), totals.Sum3 + (after * after));
            totals.Sum4 += (after - before) * (after - before);
            (totals.Sum5, totals.Sum6) = (totals.Sum5 + (push * before), totals.Sum6 + (push * after));
        }
    }
}
