namespace MskRock.Jumps;

/// <summary>
/// For each channel, random points of unit density in the plane of time and rate. A channel jumps at those that lie under its rate. They
/// depend on the seed and the path alone, so a step can be taken again, and twins on other steps or with other parameters share their jumps.
/// </summary>
/// <remarks>Time is a share of the run. Each octave of rates is a strip, which is cut into cells that hold one point on average.</remarks>
internal sealed class PoissonField(int channels)
{
    private const int Strips = 62, ExponentOfAHalf = 1022;
    private const double Word = 1L << 32;

    // The chance that a cell has at most so many points, in words. Those beyond the last are rarer than one in a word.
    private static readonly long[] Chances = [.. Enumerable.Range(0, 12).Select(most =>
        (long)(Word / Math.E * Enumerable.Range(1, most).Reverse().Aggregate(1.0, (sum, k) => 1 + (sum / k)))), long.MaxValue];

    // By channel and strip: the first point in that strip, and the first in it or any below.
    private readonly Point[] own = new Point[channels * Strips], merged = new Point[channels * Strips];
    private ulong origin;

    public void Reset(ulong position)
    {
        origin = position;
        Array.Clear(own);
        Array.Clear(merged);
    }

    /// <summary>A channel's first point after a time, among the strips that reach under a rate. It may lie above that rate.</summary>
    [MethodImpl(Jit.Inline)]
    public (double Time, double Height) Next(int channel, double rate, double after)
    {
        if (!(rate > 0))
        {
            return (double.PositiveInfinity, 0);
        }

        int strip = Math.Clamp((int)(BitConverter.DoubleToInt64Bits(rate) >> 52) - ExponentOfAHalf, 0, Strips - 1), at = (channel * Strips) + strip;
        if (!merged[at].IsFirst(after))
        {
            Merge(at, strip, after);
        }

        return (merged[at].Time, merged[at].Height);
    }

    // Each strip has as many points as all below it, so this seldom goes deep.
    [MethodImpl(Jit.Hot)]
    private void Merge(int at, int strip, double after)
    {
        if (strip > 0 && !merged[at - 1].IsFirst(after))
        {
            Merge(at - 1, strip - 1, after);
        }

        if (!own[at].IsFirst(after))
        {
            own[at] = Find(SplitMix.Mix(origin + ((ulong)at * SplitMix.Golden)), strip, after);
        }

        merged[at] = (strip > 0 && merged[at - 1].Time < own[at].Time ? merged[at - 1] : own[at]) with { After = after };
    }

    [MethodImpl(Jit.Hot)]
    private static Point Find(ulong key, int strip, double after)
    {
        (double cells, double time, double height) = (1L << Math.Max(0, strip - 1), double.PositiveInfinity, 0);
        (double from, long[] chances) = (after * cells, Chances);
        for (long cell = (long)from; time == double.PositiveInfinity; cell++)
        {
            ulong position = SplitMix.Mix(key + ((ulong)cell * SplitMix.Golden));
            for (int count = 0; (long)(position >> 32) >= chances[count]; count++)
            {
                ulong bits = SplitMix.Mix(position + ((ulong)(count + 1) * SplitMix.Golden));
                double when = cell + ((long)(bits >> 32) / Word);
                (time, height) = when > from && when < time ? (when, (uint)bits / Word) : (time, height);
            }
        }

        return new(after, time / cells, strip == 0 ? height : cells * (1 + height));
    }

    /// <summary>A point, and a time after which it is known to be the first.</summary>
    private readonly record struct Point(double After, double Time, double Height)
    {
        [MethodImpl(Jit.Inline)]
        public bool IsFirst(double after) => After <= after && after < Time;
    }
}
