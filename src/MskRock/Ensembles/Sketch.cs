using System.Buffers;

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

    /// <summary>The values that are in no bin yet.</summary>
    public List<double> Loose { get; } = [];

    /// <summary>In the order of their lowest keys.</summary>
    public Bin[] Bins { get; private set; } = [];

    public long Count => Loose.Count + Joined;

    /// <summary>Whether the bins hold only whole numbers.</summary>
    public bool BinsAreWhole { get; private set; } = true;

    public bool IsWhole => BinsAreWhole && Loose.TrueForAll(double.IsInteger);

    public bool IsDue => Count >= FewestToJoin && Loose.Count + Bins.Length >= FewestToJoin / 2;

    private long Joined { get; set; }

    public void Add(Bin[] bins, bool areWhole) => (Bins, BinsAreWhole, Joined) =
        ([.. Bins.Concat(bins).OrderBy(bin => bin.LowKey)], BinsAreWhole && areWhole, Joined + bins.Sum(bin => bin.Count));

    [MethodImpl(Jit.Inline)]
    public void Add(Sketch other)
    {
        Loose.AddRange(other.Loose);
        if (other.Joined > 0)
        {
            Add(other.Bins, other.BinsAreWhole);
        }
    }

    public void Join()
    {
        (Bins, BinsAreWhole, Joined) = (Divide(RootMargin), IsWhole, Count);
        Loose.Clear();
        Loose.Capacity = Math.Min(Loose.Capacity, FewestToJoin);
    }

    /// <summary>The parts, in order.</summary>
    public Bin[] Parts() => Divide(Count < FewestToJoin ? double.PositiveInfinity : 0);

    [MethodImpl(Jit.Hot)]
    private Bin[] Divide(double margin)
    {
        Bin[] room = ArrayPool<Bin>.Shared.Rent(Loose.Count + Bins.Length);
        Span<Bin> line = room.AsSpan(0, Line(room));
        int parts = 0;
        if (!line.IsEmpty)
        {
            Divide(line, 0, margin, line, ref parts);
        }

        Bin[] result = line[..parts].ToArray();
        ArrayPool<Bin>.Shared.Return(room);
        return result;
    }

    // Puts the bins and the loose values in order, and unites those that overlap. Each count takes in all before it. Returns the length.
    [MethodImpl(Jit.Hot)]
    private int Line(Span<Bin> line)
    {
        long[] room = ArrayPool<long>.Shared.Rent(2 * Loose.Count);
        Span<long> keys = room.AsSpan(0, Loose.Count);
        for (int i = 0; i < keys.Length; i++)
        {
            keys[i] = Bin.Of(Loose[i]).LowKey;
        }

        RadixSort.Sort(keys, room.AsSpan(keys.Length));
        (Bin[] bins, Bin open, int last) = (Bins, new(0, long.MinValue, 0), -1);
        for (int k = 0, b = 0; k < keys.Length || b < bins.Length;)
        {
            Bin next = k == keys.Length || (b < bins.Length && bins[b].LowKey <= keys[k]) ? bins[b++] : new(keys[k], keys[k++], 1);
            bool isApart = next.LowKey > open.HighKey;
            line[last += isApart ? 1 : 0] = open = new(isApart ? next.LowKey : open.LowKey, Math.Max(open.HighKey, next.HighKey), open.Count + next.Count);
        }

        ArrayPool<long>.Shared.Return(room);
        return last + 1;
    }

    // The parts take the places of the bins that are done with.
    [MethodImpl(Jit.Hot)]
    private void Divide(Span<Bin> bins, long before, double margin, Span<Bin> parts, ref int found)
    {
        (long low, long high, long count, long all) = (bins[0].LowKey, bins[^1].HighKey, bins[^1].Count - before, Count);
        var whole = new Bin(low, high, count);
        double most = double.ClampNative(ShareOfTail * Math.Min(before, all - before - count), SmallestShare * all, LargestShare * all);
        if (bins.Length > 1 && (Math.Sqrt(count) + margin > Math.Sqrt(most) || !whole.IsFinite))
        {
            (long middle, int lastBelow) = ((low ^ high) < 0 ? 0 : high & (-1L << BitOperations.Log2((ulong)(low ^ high))), 0);
            for (int left = bins.Length; left > 1; left -= left / 2)
            {
                lastBelow += (left / 2) & -(bins[lastBelow + (left / 2)].LowKey < middle ? 1 : 0);
            }

            // A bin that lies across the middle cannot be cut.
            if (bins[lastBelow] is { HighKey: long reach, Count: long below } && reach < middle)
            {
                Divide(bins[..(lastBelow + 1)], before, margin, parts, ref found);
                Divide(bins[(lastBelow + 1)..], below, margin, parts, ref found);
                return;
            }
        }

        parts[found++] = whole;
    }
}
