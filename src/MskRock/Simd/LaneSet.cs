namespace MskRock.Simd;

/// <summary>Walks the lanes of a set, which is an int with a bit for each.</summary>
internal struct LaneSet(int lanes)
{
    private int remaining = lanes;

    public int Current { get; private set; }

    public static LaneSet Each(int lanes) => new(lanes);

    public static int First(int count) => (1 << count) - 1;

    public static bool Has(int lanes, int lane) => ((lanes >> lane) & 1) != 0;

    public static int Lowest(int lanes) => BitOperations.TrailingZeroCount(lanes);

    /// <summary>One lane of a value.</summary>
    public static ref double At<T>(ref T value, int lane)
        where T : unmanaged => ref Unsafe.Add(ref Unsafe.As<T, double>(ref value), lane);

    /// <summary>Copies one path out of a state that is laid out with the lanes of each component together.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Gather(ReadOnlySpan<double> batch, int width, int lane, Span<double> path)
    {
        for (int i = 0; i < path.Length; i++)
        {
            path[i] = batch[(i * width) + lane];
        }
    }

    /// <summary>Each lane's largest magnitude.</summary>
    [MethodImpl(Jit.Inline)]
    public static T Largest<T>(ReadOnlySpan<T> x)
        where T : unmanaged, ILanes<T>
    {
        // Two chains, since each maximum must wait for the one before.
        (T even, T odd) = (T.Abs(x[^1]), default);
        for (int i = 1; i < x.Length; i += 2)
        {
            (even, odd) = (T.MaxAbs(even, x[i - 1]), T.MaxAbs(odd, x[i]));
        }

        return T.Max(even, odd);
    }

    public readonly LaneSet GetEnumerator() => this;

    [MethodImpl(Jit.Inline)]
    public bool MoveNext()
    {
        if (remaining == 0)
        {
            return false;
        }

        Current = BitOperations.TrailingZeroCount(remaining);
        remaining &= remaining - 1;
        return true;
    }
}
