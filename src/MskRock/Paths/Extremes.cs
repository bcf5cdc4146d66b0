namespace MskRock.Paths;

/// <summary>The lowest and the highest value of each component on each lane, at the start and after any accepted step.</summary>
internal sealed class Extremes(int dimension, int width)
{
    public LaneBuffer Lowest { get; } = new(dimension, width);

    public LaneBuffer Highest { get; } = new(dimension, width);

    public void Reset(ReadOnlySpan<double> x)
    {
        x.CopyTo(Lowest.Flat);
        x.CopyTo(Highest.Flat);
    }

    [MethodImpl(Jit.Hot)]
    public void Add<T>(ReadOnlySpan<T> states, int lanes)
        where T : unmanaged, ILanes<T>
    {
        Span<T> lowest = MemoryMarshal.Cast<double, T>(Lowest.Flat), highest = MemoryMarshal.Cast<double, T>(Highest.Flat);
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
