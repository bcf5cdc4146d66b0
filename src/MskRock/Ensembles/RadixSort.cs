namespace MskRock.Ensembles;

/// <summary>Sorts keys by their leading bits. On thousands of them that is several times as fast as comparing.</summary>
internal static class RadixSort
{
    private const int MostBits = 13, MostToInsert = 24;

    /// <summary>The spare memory is as long as the keys.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Sort(Span<long> keys, Span<long> spare)
    {
        Deal(keys, spare);
        for (int i = 1; i < keys.Length; i++)
        {
            (long key, int at) = (keys[i], i);
            for (; at > 0 && keys[at - 1] > key; at--)
            {
                keys[at] = keys[at - 1];
            }

            keys[at] = key;
        }
    }

    // Leaves each key within a few places of its own.
    [MethodImpl(Jit.Hot)]
    private static void Deal(Span<long> keys, Span<long> spare)
    {
        (long first, ulong differing) = (keys.IsEmpty ? 0 : keys[0], 0);
        foreach (long key in keys)
        {
            differing |= (ulong)(key ^ first);
        }

        if (keys.Length <= MostToInsert || differing == 0)
        {
            return;
        }

        int bits = Math.Min(MostBits, BitOperations.Log2((uint)keys.Length) + 1), shift = Math.Max(0, BitOperations.Log2(differing) + 1 - bits);
        Span<int> places = stackalloc int[1 << bits];
        places.Clear();
        foreach (long key in keys)
        {
            places[Digit(key, shift, bits)]++;
        }

        for (int digit = 0, start = 0; digit < places.Length; digit++)
        {
            (places[digit], start) = (start, start + places[digit]);
        }

        foreach (long key in keys)
        {
            spare[places[Digit(key, shift, bits)]++] = key;
        }

        spare[..keys.Length].CopyTo(keys);
        for (int digit = 0, start = 0; digit < places.Length; start = places[digit++])
        {
            if (places[digit] - start > MostToInsert)
            {
                Deal(keys[start..places[digit]], spare);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static int Digit(long key, int shift, int bits) => (int)((key ^ long.MinValue) >>> shift) & ((1 << bits) - 1);
}
