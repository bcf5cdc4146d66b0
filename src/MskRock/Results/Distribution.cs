namespace MskRock;

/// <summary>Reads quantiles and a histogram from a sketch. Within one of its parts, the values are taken to be evenly spaced.</summary>
internal sealed class Distribution(Bin[] parts, bool isWhole)
{
    // The width of the bins suits all but so much of each tail, and so many more bins may follow.
    private const double Tail = 0.005, BinsInATail = 32;
    private const double MostBins = 64, OffLattice = 1e-6;
    private readonly long count = parts.Sum(part => part.Count);

    public bool IsWhole => isWhole;

    public static Distribution Of(Sketch? sketch) => sketch is null
        ? throw new InvalidOperationException("This ensemble did not keep its distributions. Set Distributions in the options.")
        : new(sketch.Parts(), sketch.IsWhole);

    /// <summary>The lowest value that has at least this share of all at or below it. It is NaN if one of them is, or if there are none.</summary>
    public double Quantile(double probability)
    {
        Require.That(probability is >= 0 and <= 1, probability, "a number from 0 to 1, such as 0.5 for the median");

        // The product 0.07 × 100 is a little over 7.
        long rank = Math.Max(1, (long)Math.Ceiling(probability * count * (1 - 1e-15)));
        foreach (Bin part in parts is [.., { High: not double.NaN }] ? parts : [])
        {
            if (rank <= part.Count)
            {
                return ValueIn(part, rank - 1);
            }

            rank -= part.Count;
        }

        return double.NaN;
    }

    public PathHistogram Histogram()
    {
        if (!Array.TrueForAll(parts, part => part.IsFinite))
        {
            Bin[] finite = Array.FindAll(parts, part => part.IsFinite);
            return new Distribution(finite, Array.TrueForAll(finite, part => double.IsInteger(part.Low) && double.IsInteger(part.High))).Histogram();
        }

        if (!isWhole && Spacing() is double unit)
        {
            Bin InUnits(Bin part) => new(Bin.Of(Math.Round(part.Low / unit)).LowKey, Bin.Of(Math.Round(part.High / unit)).LowKey, part.Count);
            PathHistogram whole = new Distribution(Array.ConvertAll(parts, InUnits), isWhole: true).Histogram();
            return new([.. whole.Edges.Select(edge => Finite((edge - 0.5) * unit))], [.. whole.Counts]);
        }

        double[] edges = count == 0 ? [0] : [.. Edges().Select(Finite)];
        long[] below = [.. edges[..^1].Select(edge => parts.Sum(part => CountBelow(part, edge))), count];
        return new(edges, [.. below.Zip(below.Skip(1), (before, after) => after - before)]);
    }

    // The concentration of whole molecules is a multiple of some unit. Bins that held unequal numbers of those would look like a comb.
    private double? Spacing()
    {
        double[] values = [.. parts.SelectMany(part => new[] { part.Low, part.High }).Distinct()];
        if (values.Length < 3)
        {
            return null;
        }

        double size = values.Max(Math.Abs), units = Math.Round(size / values.Zip(values.Skip(1), (one, next) => next - one).Min());
        return units <= 1 / OffLattice && Array.TrueForAll(values, value => Math.Abs(Math.IEEERemainder(value / size * units, 1)) < OffLattice) ? size / units : null;
    }

    // Widths are powers of two, like those of the parts. So no part that is narrower than a bin lies across an edge.
    private double[] Edges()
    {
        (double least, double greatest, double low, double high) = (parts[0].Low, parts[^1].High, Quantile(Tail), Quantile(1 - Tail));
        (low, high) = low < high ? (low, high) : (least, greatest);
        double bins = isWhole && high - low < 2 * MostBins && high - low < Math.Sqrt(count) ? 2 * MostBins : Math.Min(MostBins, 2 * Math.Cbrt(count));
        double size = Math.Max(Math.Abs(low), Math.Abs(high)), wanted = low < high ? (high / bins) - (low / bins) : isWhole ? 1 : size / MostBins;
        double width = Math.ScaleB(1, Math.ILogB(Math.Max(wanted, Math.Max(isWhole ? 1 : double.Epsilon, Math.ScaleB(size, -50)))));
        double first = Math.Max(Math.Floor(least / width), Math.Floor(low / width) - BinsInATail);
        double last = Math.Min(Math.Floor(greatest / width), Math.Floor(high / width) + BinsInATail) + 1;
        return
        [
            .. least < first * width ? [least] : (double[])[],
            .. Enumerable.Range(0, (int)(last - first) + 1).Select(k => (first + k) * width),
            .. greatest >= last * width ? [Math.Max(Math.BitIncrement(greatest), isWhole ? greatest + 1 : greatest)] : (double[])[],
        ];
    }

    private double ValueIn(Bin part, long index)
    {
        double value = part.Low == part.High ? part.Low : Math.Clamp(double.Lerp(part.Low, part.High, index / (part.Count - 1.0)), part.Low, part.High);
        return isWhole ? Math.Round(value) : value;
    }

    private static double Finite(double edge) => Math.Clamp(edge, double.MinValue, double.MaxValue);

    // The width of a part that lies across zero may overflow, and so is taken in halves.
    private static long CountBelow(Bin part, double edge) => edge <= part.Low ? 0
        : edge > part.High ? part.Count
        : Math.Clamp((long)Math.Ceiling(((edge / 2) - (part.Low / 2)) / ((part.High / 2) - (part.Low / 2)) * (part.Count - 1)), 1, part.Count - 1);
}
