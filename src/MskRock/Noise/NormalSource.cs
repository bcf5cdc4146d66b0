namespace MskRock.Noise;

/// <summary>The standard normals of a batch of paths, as a pure function of the seed, the path, a point of the Brownian tree and the component.</summary>
internal abstract class NormalSource
{
    /// <summary>Lanes run across paths, or for a single path across its points and components.</summary>
    /// <param name="width">The number of paths.</param>
    /// <param name="stream">Which normals they get.</param>
    /// <param name="processes">For the fast stream, the Wiener process of each component. A single path may have them all, as null.</param>
    public static NormalSource Create(int width, NoiseStream stream = NoiseStream.Portable, int[]? processes = null) =>
        WideLanes.AreFaster && (width == 1 || width >= WideLanes.Count) ? Create<WideLanes>(width, stream, processes) : Create<VectorLanes>(width, stream, processes);

    public abstract void Reset(ulong seed, long firstPath);

    /// <summary>
    /// Writes, for one point after another, <paramref name="components"/> normals with that point's standard deviation. They are those
    /// of the components from <paramref name="first"/>, which is a multiple of four.
    /// </summary>
    public abstract void Draw(
        ReadOnlySpan<double> points, ReadOnlySpan<double> deviations, int first, int components, Span<double> normals);

    private static NormalSource Create<T>(int width, NoiseStream stream, int[]? processes)
        where T : unmanaged, IBitLanes<T> => stream == NoiseStream.Portable ? new PortableNormalSource<T>(width) : new FastNormalSource<T>(width, processes);
}

/// <summary>Philox of (seed; path, stream) gives each path 96 bits of its own: a key, and a tag for its counters.</summary>
internal abstract class KeyedSource<T>(int width, NoiseStream stream) : NormalSource
    where T : unmanaged, IBitLanes<T>
{
    protected int Width => width;

    protected T LaneNumbers { get; } = MemoryMarshal.Cast<long, T>([0, 1, 2, 3, 4, 5, 6, 7])[0];

    /// <summary>One for each vector of paths.</summary>
    protected Philox.Series<T>[] Streams { get; } = new Philox.Series<T>[Math.Max(1, width / T.Count)];

    [MethodImpl(Jit.Hot)]
    public sealed override void Reset(ulong seed, long firstPath)
    {
        Span<T> keys = stackalloc T[Streams.Length], tags = stackalloc T[Streams.Length];
        for (int i = 0; i < keys.Length; i++)
        {
            keys[i] = T.AddBits(T.OfBits((ulong)firstPath + (ulong)(i * T.Count)), width == 1 ? default : LaneNumbers);
        }

        Philox.Encrypt(new() { Key = T.OfBits(seed), Number = T.OfBits((ulong)stream) }, keys, tags, stackalloc Philox.Block<T>[Streams.Length]);
        for (int i = 0; i < keys.Length; i++)
        {
            (Streams[i].Key, Streams[i].Tag) = (keys[i], tags[i]);
        }
    }
}
