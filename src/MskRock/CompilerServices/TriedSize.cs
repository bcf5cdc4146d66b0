namespace MskRock.CompilerServices;

/// <summary>The size up to which a component has been found not to be amplified by the steps.</summary>
internal struct TriedSize<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>A component that is so many times as large is tried again.</summary>
    public const double Outgrowth = 10;

    // What is left of the largest size that was seen, after each sighting of a smaller one.
    private const double Kept = 0.99;
    public T Size;
    private T lately;

    [MethodImpl(Jit.Inline)]
    public readonly T IsOutgrownBy(T seen) => seen > Size * T.Of(Outgrowth);

    [MethodImpl(Jit.Inline)]
    public void Raise(T size) => (Size, lately) = (T.Max(Size, size), T.Max(lately, size));

    /// <summary>A caller's states come and go, so the size sinks to the largest of those seen lately.</summary>
    [MethodImpl(Jit.Inline)]
    public void See(T seen)
    {
        T faded = (lately * T.Of(Kept)) + T.Of(StepContext.Tiny);
        lately = T.Select((seen > faded) & (seen <= T.Of(double.MaxValue)), seen, faded);
        Size = T.Min(Size, lately);
    }
}
