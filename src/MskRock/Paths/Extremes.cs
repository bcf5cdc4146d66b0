namespace MskRock.Paths;

/// <summary>The lowest and the highest value of each component on each lane, at the start and after any accepted step.</summary>
internal sealed class Extremes<T>(int dimension)
    where T : unmanaged, ILanes<T>
{
    public LaneBuffer Lowest { get; } = new(dimension, T.Count);

    public LaneBuffer Highest { get; } = new(dimension, T.Count);

    public void Reset(ReadOnlySpan<T> x)
    {
        x.CopyTo(Lowest.As<T>());
        x.CopyTo(Highest.As<T>());
    }

    [MethodImpl(Jit.Hot)]
    public void Add(ReadOnlySpan<T> states, int lanes)
    {
        Span<T> lowest = Lowest.As<T>(), highest = Highest.As<T>();
        T mask = T.Mask(lanes);
        for (int i = 0; i < lowest.Length; i++)
        {
            (T low, T high) = (lowest[i], highest[i]);
            for (int at = i; at < states.Length; at += lowest.Length)
            {
                (low, high) = (T.Min(low, states[at]), T.Max(high, states[at]));
            }

            (lowest[i], highest[i]) = (T.Select(mask, low, lowest[i]), T.Select(mask, high, highest[i]));
        }
    }
}
