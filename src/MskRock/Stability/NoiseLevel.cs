namespace MskRock.Stability;

/// <summary>
/// How large each lane's Brownian increments have been. A stiff component passes noise on as kinks, so those grow with the increments:
/// along a ramp, and by chance while there have been few. Unlike the noise itself, increments cannot swell with an instability.
/// </summary>
internal struct NoiseLevel<T>
    where T : unmanaged, ILanes<T>
{
    // The largest of so many hardly varies, so more would tell nothing.
    private const int Sample = 32;

    // An increment that was small by chance counts as this share of its standard deviation, or the next could excuse anything.
    private const double Least = 0.25;
    private T usual, latest;

    public void Restart(int lanes) => usual &= T.Mask(~lanes);

    /// <summary>By what factor some increments exceed the usual ones: 1 if they do not, or if there have been none.</summary>
    [MethodImpl(Jit.Hot)]
    public T Excess(ReadOnlySpan<T> increments)
    {
        T largest = default;
        foreach (ref readonly T increment in increments[..Math.Min(Sample, increments.Length)])
        {
            largest = T.MaxAbs(largest, increment);
        }

        latest = largest;
        return T.Select((largest > usual) & (usual > default(T)), largest / usual, T.Of(1));
    }

    /// <summary>Takes the increments last seen for usual.</summary>
    [MethodImpl(Jit.Inline)]
    public void Accept(double h, T mask, T memory) =>
        usual = T.Select(mask, T.Max(usual * memory, T.Max(latest, T.Of(Least * Math.Sqrt(h)))), usual);
}
