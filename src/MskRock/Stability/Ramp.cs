namespace MskRock.Stability;

/// <summary>
/// The longest step that each lane may take. Far from the fast equilibrium the stages overshoot, and stiff modes fade by only a few
/// percent a step. So after a cold start or a shock, steps begin at about 1/ρ and grow from there.
/// </summary>
internal struct Ramp<T>
    where T : unmanaged, ILanes<T>
{
    // From a cold start the steps double. After a shock, two or three of each length damp the transient well, and more while it builds up.
    private const double ColdGrowth = 1, ShockGrowth = 0.4, BuildingGrowth = 0.15;

    // A radius of exactly 1/τ, estimated a rounding too high, needs no ramp.
    private const double Rounding = 1.01;
    private T longest;
    private int shaken;

    [MethodImpl(Jit.Inline)]
    public readonly int TooLong(double h) => T.Where(T.Of(h) > longest);

    public void Open(T radius, int lanes)
    {
        longest = T.Select(T.Mask(lanes), T.Select(radius >= default(T), T.Of(Rounding) / radius, T.Of(double.PositiveInfinity)), longest);
        shaken &= ~lanes;
    }

    /// <summary>Starts again from this length, and grows with more care.</summary>
    public void Shorten(T length, int lanes) => (longest, shaken) = (T.Select(T.Mask(lanes), length, longest), shaken | lanes);

    /// <summary>Goes on from no more than this length.</summary>
    [MethodImpl(Jit.Inline)]
    public void Limit(double length, int lanes) => longest = T.Select(T.Mask(lanes), T.Min(longest, T.Of(length)), longest);

    [MethodImpl(Jit.Inline)]
    public void Grow(double duration, int building, int lanes)
    {
        T growth = T.Select(T.Mask(shaken), T.Select(T.Mask(building), T.Of(BuildingGrowth), T.Of(ShockGrowth)), T.Of(ColdGrowth));
        longest += (T.Of(duration) * growth) & T.Mask(lanes);
    }
}
