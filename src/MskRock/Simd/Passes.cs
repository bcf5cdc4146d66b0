namespace MskRock.Simd;

/// <summary>What a pass does with one component of up to five vectors. V holds it on the lanes of paths, or several of one path.</summary>
internal interface IPass
{
    /// <summary>Whether only the first three sums are read. The other totals are then left unset, which a short pass gains from.</summary>
    static virtual bool HasFewSums => false;

    static abstract void At<V>(ref V a, ref V b, ref V c, ref V d, ref V e, V weight, in Numbers<V> numbers, ref Totals<V> totals)
        where V : unmanaged, ILanes<V>;
}

/// <summary>What is the same for all components of a pass.</summary>
[method: MethodImpl(Jit.Inline)]
internal readonly record struct Numbers<T>(T First, T Second = default, T Third = default)
    where T : unmanaged;

/// <summary>What a pass gathers: sums, and the largest of some values that are not negative.</summary>
internal struct Totals<T>
    where T : unmanaged
{
    public T Sum1, Sum2, Sum3, Sum4, Sum5, Sum6, Largest1, Largest2, Largest3;
}

/// <summary>The vectors of a pass. One that is empty stands for the first, and must not be used.</summary>
[method: MethodImpl(Jit.Inline)]
internal readonly ref struct Vectors<T>(
    ReadOnlySpan<T> a, ReadOnlySpan<T> b, ReadOnlySpan<T> c = default, ReadOnlySpan<T> d = default, ReadOnlySpan<T> e = default)
{
    public readonly ref T A = ref MemoryMarshal.GetReference(a), B = ref MemoryMarshal.GetReference(b);
    public readonly ref T C = ref MemoryMarshal.GetReference(c.IsEmpty ? a : c), D = ref MemoryMarshal.GetReference(d.IsEmpty ? a : d);
    public readonly ref T E = ref MemoryMarshal.GetReference(e.IsEmpty ? a : e);

    /// <summary>One for each component, or one for all, or none.</summary>
    public ReadOnlySpan<T> Weights { get; init; }
}

/// <summary>
/// Takes passes over components. A long state goes in chunks on threads, and one path's on vectors too. Its sums then have a fixed order
/// of their own, which is the same on any lanes and threads: eight interleaved ones in each chunk.
/// </summary>
internal sealed class Passes<T>(Team team)
    where T : unmanaged, ILanes<T>
{
    private const int MostOfAShortState = 1024, Chunk = 8192, Interleaved = 8;
    private Totals<T>[] ofChunks = [];

    /// <summary>The indices rise, and lie within all the vectors.</summary>
    [MethodImpl(Jit.Inline)]
    public Totals<T> Run<TPass>(int[] indices, scoped in Vectors<T> vectors, in Numbers<T> numbers = default)
        where TPass : struct, IPass
    {
        bool isLong = indices.Length > MostOfAShortState && indices[^1] == indices.Length - 1;
        Walk<TPass, T>(indices.AsSpan(isLong ? indices.Length / Interleaved * Interleaved : 0), 0, 1, vectors, numbers, out Totals<T> totals);
        if (isLong)
        {
            AddChunks<TPass>(indices, vectors, numbers, ref totals);
        }

        return totals;
    }

    /// <summary>The same for a pass that gathers nothing and has no weights. On a short state, a call would cost more than the pass.</summary>
    [MethodImpl(Jit.Inline)]
    public void Apply<TPass>(int[] indices, scoped in Vectors<T> vectors, in Numbers<T> numbers)
        where TPass : struct, IPass
    {
        if (indices.Length > MostOfAShortState)
        {
            Run<TPass>(indices, vectors, numbers);
            return;
        }

        Unsafe.SkipInit(out Totals<T> none);
        foreach (nint i in indices)
        {
            TPass.At(
                ref Item<T>(ref vectors.A, i), ref Item<T>(ref vectors.B, i), ref Item<T>(ref vectors.C, i), ref Item<T>(ref vectors.D, i),
                ref Item<T>(ref vectors.E, i), default, numbers, ref none);
        }
    }

    // Takes the items of type V at the offset and so many strides after it.
    [MethodImpl(Jit.Hot)]
    private static void Walk<TPass, V>(ReadOnlySpan<int> strides, int offset, int stride, scoped in Vectors<T> vectors, in Numbers<T> given, out Totals<V> all)
        where TPass : struct, IPass
        where V : unmanaged, ILanes<V>
    {
        Totals<V> totals = default;
        Numbers<V> numbers = new(Spread<V>(given.First), Spread<V>(given.Second), Spread<V>(given.Third));
        ref T a = ref vectors.A, b = ref vectors.B, c = ref vectors.C, d = ref vectors.D, e = ref vectors.E;
        ReadOnlySpan<T> weights = vectors.Weights;
        V shared = weights.IsEmpty ? default : Spread<V>(weights[0]);
        foreach (int count in strides)
        {
            nint i = offset + ((nint)count * stride);
            TPass.At(
                ref Item<V>(ref a, i), ref Item<V>(ref b, i), ref Item<V>(ref c, i), ref Item<V>(ref d, i), ref Item<V>(ref e, i),
                weights.Length > 1 ? Item<V>(ref MemoryMarshal.GetReference(weights), i) : shared, numbers, ref totals);
        }

        // As a whole they would be cleared and copied by calls, which cost more than a short pass.
        Unsafe.SkipInit(out all);
        (all.Sum1, all.Sum2, all.Sum3) = (totals.Sum1, totals.Sum2, totals.Sum3);
        if (!TPass.HasFewSums)
        {
            (all.Sum4, all.Sum5, all.Sum6) = (totals.Sum4, totals.Sum5, totals.Sum6);
            (all.Largest1, all.Largest2, all.Largest3) = (totals.Largest1, totals.Largest2, totals.Largest3);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static ref V Item<V>(ref T first, nint index) => ref Unsafe.As<T, V>(ref Unsafe.Add(ref first, index));

    [MethodImpl(Jit.Inline)]
    private static V Spread<V>(T value)
        where V : unmanaged, ILanes<V> => typeof(V) == typeof(T) ? Unsafe.BitCast<T, V>(value) : V.Of(Unsafe.BitCast<T, double>(value));

    // Adds the totals of one of the paths, or one of the interleaved sums, in V.
    [MethodImpl(Jit.Hot)]
    private static void Add<V>(ref Totals<T> totals, Totals<V> more, int item)
        where V : unmanaged
    {
        Span<T> to = MemoryMarshal.Cast<Totals<T>, T>(new Span<Totals<T>>(ref totals));
        ReadOnlySpan<T> from = MemoryMarshal.Cast<Totals<V>, T>(new ReadOnlySpan<Totals<V>>(in more));
        for (int k = 0, sums = (int)Unsafe.ByteOffset(ref totals.Sum1, ref totals.Largest1) / Unsafe.SizeOf<T>(); k < to.Length; k++)
        {
            T value = from[(k * (from.Length / to.Length)) + item];
            to[k] = k < sums ? to[k] + value : T.Max(to[k], value);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void AddChunks<TPass>(int[] indices, scoped in Vectors<T> vectors, in Numbers<T> numbers, ref Totals<T> totals)
        where TPass : struct, IPass
    {
        int whole = indices.Length / Interleaved * Interleaved, chunks = (whole + Chunk - 1) / Chunk;
        ofChunks = ofChunks.Length < chunks ? new Totals<T>[chunks] : ofChunks;
        var work = new Chunks<TPass>(indices, whole, vectors, numbers, ofChunks);
        team.Run(chunks, ref work);
        foreach (Totals<T> part in ofChunks.AsSpan(0, chunks))
        {
            Add(ref totals, part, 0);
        }
    }

    private readonly ref struct Chunks<TPass>(int[] counting, int length, Vectors<T> vectors, Numbers<T> numbers, Totals<T>[] results) : IShares
        where TPass : struct, IPass
    {
        private readonly Vectors<T> vectors = vectors;

        public void Take(int chunk) =>
            results[chunk] = T.Count > 1 ? Take<T>(chunk) : WideLanes.AreFaster ? Take<WideLanes>(chunk) : Take<VectorLanes>(chunk);

        [MethodImpl(Jit.Hot)]
        private Totals<T> Take<V>(int chunk)
            where V : unmanaged, ILanes<V>
        {
            (Totals<T> totals, int start, int together) = (default, chunk * Chunk, V.Count / T.Count);
            for (int first = 0; first < Interleaved; first += together)
            {
                Walk<TPass, V>(counting.AsSpan(0, Math.Min(Chunk, length - start) / Interleaved), start + first, Interleaved, vectors, numbers, out Totals<V> some);
                for (int item = 0; item < together; item++)
                {
                    Add(ref totals, some, item);
                }
            }

            return totals;
        }
    }
}
