namespace MskRock.Ensembles;

/// <summary>
/// The distribution of one quantity, in bounded memory. The line of keys is halved, and each half again, until a part holds a small
/// share of the values. Answers come from those parts, which do not depend on the order of the values or on how shards divided them.
/// What is stored is finer: a part is joined up only once chance can no longer make it too large.
/// </summary>
internal sealed class Sketch
{
    /// <summary>Fewer values are all kept, since they cannot show which parts will stay small.</summary>
    public const int FewestToJoin = 8192;

    // A part holds at most the first share of all values. In a tail it holds the second share of those beyond it, down to the third of all.
    private const double LargestShare = 0.005, ShareOfTail = 0.125, SmallestShare = 1e-5;

    // The root of a count has a standard deviation of a half, so this is over six of them.
    private const double RootMargin = 3.2;
    private const int MostLoose = 2048;

    [ThreadStatic]
    private static Bin[]? workspace;

    /// <summary>The values that are in no bin yet.</summary>
    public List<double> Loose { get; } = [];

    public Bin[] Bins { get; private set; } = [];

    public long Count => Loose.Count + Joined;

    /// <summary>Whether the bins hold only whole numbers.</summary>
    public bool BinsAreWhole { get; private set; } = true;

    public bool IsWhole => BinsAreWhole && Loose.TrueForAll(double.IsInteger);

    public bool IsDue => Count >= FewestToJoin && (Loose.Count >= MostLoose || Bins.Length > MostLoose);

    private long Joined { get; set; }

    public void Add(Bin[] bins, bool areWhole) =>
        (Bins, BinsAreWhole, Joined) = ([.. Bins, .. bins], BinsAreWhole && areWhole, Joined + bins.Sum(bin => bin.Count));

    [MethodImpl(Jit.Inline)]
    public void Add(Sketch other)
    {
        Loose.AddRange(other.Loose);
        if (other.Joined > 0)
        {
            Add(other.Bins, other.BinsAreWhole);
        }
    }

    /// <summary>Most values fall within a bin. The line is divided anew only when enough have not.</summary>
    [MethodImpl(Jit.Hot)]
    public void Join()
    {
        BinsAreWhole = IsWhole;
        int left = 0;
        Span<double> values = CollectionsMarshal.AsSpan(Loose);
        foreach (double value in values)
        {
            if (!TryCount(Bin.Of(value).LowKey))
            {
                values[left++] = value;
            }
        }

        Joined += values.Length - left;
        CollectionsMarshal.SetCount(Loose, left);
        if (left > MostLoose / 4 || Bins.Length > MostLoose)
        {
            (Bins, Joined) = (Divide(RootMargin), Count);
            Loose.Clear();
            Loose.Capacity = Math.Min(Loose.Capacity, 2 * MostLoose);
        }
    }

    /// <summary>The parts, in order.</summary>
    public Bin[] Parts() => Divide(Count < FewestToJoin ? double.PositiveInfinity : 0);

    // A search that does not branch. After a merge the bins are out of order, and it may then miss.
    [MethodImpl(Jit.Inline)]
    private bool TryCount(long key)
    {
        (Bin[] bins, int at) = (Bins, 0);
        for (int left = bins.Length; left > 1; left -= left / 2)
        {
            at += (left / 2) & -(bins[at + (left / 2)].LowKey <= key ? 1 : 0);
        }

        if (bins.Length == 0 || key < bins[at].LowKey || key > bins[at].HighKey)
        {
            return false;
        }

        bins[at] = bins[at] with { Count = bins[at].Count + 1 };
        return true;
    }

    [MethodImpl(Jit.Hot)]
    private Bin[] Divide(double margin)
    {
        int length = Bins.Length + Loose.Count;
        Bin[] all = workspace = workspace?.Length >= length ? workspace : new Bin[length];
        Bins.CopyTo(all, 0);
        int at = Bins.Length;
        foreach (double value in Loose)
        {
            all[at++] = Bin.Of(value);
        }

        List<Bin> parts = [];
        if (length > 0)
        {
            Divide(all.AsSpan(0, length), 0, margin, parts);
        }

        return [.. parts];
    }

    /// <summary>Returns how many values lie in these bins or before them.</summary>
    [MethodImpl(Jit.Hot)]
    private long Divide(Span<Bin> bins, long before, double margin, List<Bin> parts)
    {
        (long low, long high, long count) = (long.MaxValue, long.MinValue, 0);
        foreach (ref readonly Bin bin in bins)
        {
            (low, high, count) = (Math.Min(low, bin.LowKey), Math.Max(high, bin.HighKey), count + bin.Count);
        }

        var whole = new Bin(low, high, count);
        double most = Math.Clamp(ShareOfTail * Math.Min(before, Count - before - count), SmallestShare * Count, LargestShare * Count);
        if (low != high && (Math.Sqrt(count) + margin > Math.Sqrt(most) || !whole.IsFinite))
        {
            long middle = (low ^ high) < 0 ? 0 : high & (-1L << BitOperations.Log2((ulong)(low ^ high)));
            if (Partition(bins, middle) is > 0 and int below)
            {
                return Divide(bins[below..], Divide(bins[..below], before, margin, parts), margin, parts);
            }
        }

        parts.Add(whole);
        return before + count;
    }

    /// <summary>Moves the bins below a key to the front, and counts them. Returns 0 if one lies across it. Nothing here branches on a value.</summary>
    [MethodImpl(Jit.Hot)]
    private static int Partition(Span<Bin> bins, long key)
    {
        (int below, int whollyBelow) = (0, 0);
        foreach (ref Bin bin in bins)
        {
            Bin moved = bin;
            (bin, bins[below]) = (bins[below], moved);
            below += moved.LowKey < key ? 1 : 0;
            whollyBelow += moved.HighKey < key ? 1 : 0;
        }

        return below == whollyBelow ? below : 0;
    }
}
