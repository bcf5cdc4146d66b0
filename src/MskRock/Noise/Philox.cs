namespace MskRock.Noise;

/// <summary>
/// Philox4x32 (Salmon, Moraes, Dror and Shaw, SC 2011), one block a lane. Each 32-bit word sits in the low half of
/// its lane; the high halves are left with garbage, which the multiplication ignores.
/// </summary>
internal static class Philox
{
    public const int BlockWords = 4;
    private const uint FirstMultiplier = 0xD2511F53, SecondMultiplier = 0xCD9E8D57;
    private const uint FirstKeyStep = 0x9E3779B9, SecondKeyStep = 0xBB67AE85;

    /// <summary>
    /// A block's ten rounds are one long chain, so all blocks take a few before any takes the next, and the processor overlaps them.
    /// </summary>
    /// <param name="series">The key, and the upper half of each counter.</param>
    /// <param name="low">The lower 64 bits of each counter, which those of its result replace.</param>
    /// <param name="high">Receives the upper 64 bits of each result.</param>
    /// <param name="room">Holds the blocks between rounds.</param>
    [MethodImpl(Jit.Hot)]
    public static void Encrypt<T>(in Series<T> series, Span<T> low, Span<T> high, Span<Block<T>> room)
        where T : unmanaged, IBitLanes<T>
    {
        high = high[..low.Length];
        room = room[..low.Length];
        Key<T> key0 = new(series.Key, series.Key >>> 32), key1 = key0.Next, key2 = key1.Next;
        T number = series.Number, step = series.Step, tag = series.Tag;
        for (int i = 0; i < low.Length; i++, number = T.AddBits(number, step))
        {
            T a = low[i], b = a >>> 32, c = number, d = tag;
            Round(ref a, ref b, ref c, ref d, key0);
            Round(ref a, ref b, ref c, ref d, key1);
            Round(ref a, ref b, ref c, ref d, key2);
            ref Block<T> block = ref room[i];
            (block.A, block.B, block.C, block.D) = (a, b, c, d);
        }

        Finish(FourRounds(key2.Next, room), room, low, high);
    }

    /// <summary>Philox4x32-7, which is the fewest rounds with which its authors found it to pass BigCrush.</summary>
    /// <param name="stream">The key, and the tag of each counter.</param>
    /// <param name="low">The lower 64 bits of each counter.</param>
    /// <param name="numbers">The third word of each.</param>
    /// <param name="perLane">Whether each lane has a counter of its own, rather than each vector.</param>
    /// <param name="blocks">Receives the results.</param>
    [MethodImpl(Jit.Hot)]
    public static void EncryptBriefly<T>(in Series<T> stream, ReadOnlySpan<ulong> low, ReadOnlySpan<ulong> numbers, bool perLane, Span<Block<T>> blocks)
        where T : unmanaged, IBitLanes<T>
    {
        Key<T> key0 = new(stream.Key, stream.Key >>> 32), key1 = key0.Next, key2 = key1.Next;
        ReadOnlySpan<T> lows = MemoryMarshal.Cast<ulong, T>(low), thirds = MemoryMarshal.Cast<ulong, T>(numbers);
        T tag = stream.Tag;
        for (int i = 0; i < blocks.Length; i++)
        {
            T a = perLane ? lows[i] : T.OfBits(low[i]), b = a >>> 32, c = perLane ? thirds[i] : T.OfBits(numbers[i]), d = tag;
            Round(ref a, ref b, ref c, ref d, key0);
            Round(ref a, ref b, ref c, ref d, key1);
            Round(ref a, ref b, ref c, ref d, key2);
            ref Block<T> block = ref blocks[i];
            (block.A, block.B, block.C, block.D) = (a, b, c, d);
        }

        FourRounds(key2.Next, blocks);
    }

    // Returns the key of the round after.
    [MethodImpl(Jit.Inline)]
    private static Key<T> FourRounds<T>(in Key<T> first, Span<Block<T>> blocks)
        where T : unmanaged, IBitLanes<T>
    {
        Key<T> key3 = first, key4 = key3.Next, key5 = key4.Next, key6 = key5.Next;
        foreach (ref Block<T> block in blocks)
        {
            T a = block.A, b = block.B, c = block.C, d = block.D;
            Round(ref a, ref b, ref c, ref d, key3);
            Round(ref a, ref b, ref c, ref d, key4);
            Round(ref a, ref b, ref c, ref d, key5);
            Round(ref a, ref b, ref c, ref d, key6);
            (block.A, block.B, block.C, block.D) = (a, b, c, d);
        }

        return key6.Next;
    }

    [MethodImpl(Jit.Hot)]
    private static void Finish<T>(in Key<T> first, ReadOnlySpan<Block<T>> blocks, Span<T> low, Span<T> high)
        where T : unmanaged, IBitLanes<T>
    {
        Key<T> key7 = first, key8 = key7.Next, key9 = key8.Next;
        for (int i = 0; i < blocks.Length; i++)
        {
            T a = blocks[i].A, b = blocks[i].B, c = blocks[i].C, d = blocks[i].D;
            Round(ref a, ref b, ref c, ref d, key7);
            Round(ref a, ref b, ref c, ref d, key8);
            Round(ref a, ref b, ref c, ref d, key9);
            low[i] = T.MaskedXor(a, T.OfBits(uint.MaxValue), b << 32);
            high[i] = T.MaskedXor(c, T.OfBits(uint.MaxValue), d << 32);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void Round<T>(ref T a, ref T b, ref T c, ref T d, in Key<T> key)
        where T : unmanaged, IBitLanes<T>
    {
        T first = T.MultiplyWords(a, T.OfBits(FirstMultiplier)), second = T.MultiplyWords(c, T.OfBits(SecondMultiplier));
        a = T.Xor(second >>> 32, key.First, b);
        c = T.Xor(first >>> 32, key.Second, d);
        b = second;
        d = first;
    }

    /// <summary>The four words of a block between rounds.</summary>
    public struct Block<T>
    {
        public T A, B, C, D;
    }

    /// <summary>A 64-bit key, and the last two words of some counters: a number that rises by a step, and a tag.</summary>
    public struct Series<T>
    {
        public T Key, Number, Step, Tag;
    }

    [method: MethodImpl(Jit.Inline)]
    private readonly struct Key<T>(T first, T second)
        where T : unmanaged, IBitLanes<T>
    {
        public readonly T First = first, Second = second;

        /// <summary>The key of the round after.</summary>
        public Key<T> Next
        {
            [MethodImpl(Jit.Inline)]
            get => new(T.AddBits(First, T.OfBits(FirstKeyStep)), T.AddBits(Second, T.OfBits(SecondKeyStep)));
        }
    }
}
