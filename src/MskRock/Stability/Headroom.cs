namespace MskRock.Stability;

/// <summary>How much more than its radius each lane's stages cover, where that radius fluctuates. It starts at nothing.</summary>
internal struct Headroom<T>
    where T : unmanaged, ILanes<T>
{
    // A radius that outran the stages earns a wider margin, up to a point: beyond it, a bad split would hide its retries and stay wrong.
    private const double Widening = 1.25, WidestMargin = 1.6, MarginLostInAStep = 0.0005;

    // An estimate that dips and recovers should not rewrite the lane's coefficients each time, so it is let down slowly.
    private const double HeldLostInAStep = 0.005, MostHeld = 1.3;
    private T surplus, held;

    /// <summary>The radius to cover in the next steps. An <paramref name="exact"/> bound is not held.</summary>
    [MethodImpl(Jit.Inline)]
    public T Cover(T radius, int exact, long steps, int lanes)
    {
        T mask = T.Mask(lanes), margin = T.Of(1) + surplus;
        surplus = T.Select(mask, T.Max(default, surplus - (margin * T.Of(MarginLostInAStep * steps))), surplus);
        radius *= margin;
        T slack = T.Min(held * T.Of(1 - (HeldLostInAStep * steps)), radius * T.Of(MostHeld)) & T.Mask(~exact);
        radius = T.Select(slack > radius, slack, radius);
        held = T.Select(mask & (radius >= default(T)), radius, held);
        return radius;
    }

    public void Widen(int lanes) =>
        surplus = T.Select(T.Mask(lanes), T.Min(T.Of(WidestMargin), (T.Of(1) + surplus) * T.Of(Widening)) - T.Of(1), surplus);
}
