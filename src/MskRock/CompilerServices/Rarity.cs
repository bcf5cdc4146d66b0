namespace MskRock.CompilerServices;

/// <summary>
/// Finds the species that are too rare for the Langevin equation, in a finished run. That equation has the drift and the variance of the
/// jumps until noise takes a species below zero. So only such a species can matter: in its own figures, or by what it sets off.
/// </summary>
internal sealed class Rarity(RunSummary run, double systemSize)
{
    /// <summary>A figure may be off by this many of its standard errors.</summary>
    public const double Chance = 4.5;

    /// <summary>Fewer paths show no spread.</summary>
    public const double FewestPaths = 16;

    // Molecules that come and go by themselves have a variance near their mean. At the first multiple some paths lag far behind the rest,
    // and at the second something amplifies their noise.
    private const double Uneven = 3, Amplified = 15;

    // Noise takes a species no further below zero than this on average, whatever its spread.
    private const double MostDeficit = 0.5;

    // Paths have different fates where the spread is this share of the mean.
    private const double Divided = 1.0 / 3;

    // Noise all but never takes a growing population from this many molecules to none.
    private const double Established = 20;

    // Without a spread, a species counts as rare if it never had this many molecules.
    private const double RarePeak = 5;

    /// <summary>Whether a reported species is below zero so often that its own mean or spread is off by more than is allowed.</summary>
    /// <param name="i">The species.</param>
    /// <param name="isClamped">Whether a law that uses it up counts a deficit as zero. The part above zero then has the right mean, and the whole is off by the deficit.</param>
    public bool IsClipped(int i, bool isClamped)
    {
        if (!(run.Lowest[i] < 0) || !IsReported(i) || run.Paths < FewestPaths)
        {
            return run.Lowest[i] < 0 && IsReported(i) && systemSize * run.Highest[i] < RarePeak;
        }

        // A mean far below zero is a runaway, which has its own warning.
        (double Mean, double Spread)[] saved = Saved(i);
        double widest = saved.Max(each => each.Spread), scale = Math.Max(widest, saved.Max(each => Math.Abs(each.Mean))), error = Chance / Math.Sqrt(run.Paths);
        return saved.Where(each => each.Mean > -Established).Any(each =>
            Math.Max(-each.Mean, isClamped ? Deficit(each.Mean, each.Spread) : 0) > (run.Tolerance * scale) + (error * each.Spread)
            || Excess(each.Mean, each.Spread) > (run.ToleranceOfSpreads * widest) + (error * each.Spread / Math.Sqrt(2)));
    }

    /// <summary>Whether one molecule is more than the tolerance of all that a species ever had.</summary>
    public bool IsCoarse(int i) => run.Highest[i] > run.Lowest[i] && run.Tolerance * systemSize * run.Highest[i] < 1;

    /// <summary>The catalysts that ran out, if one of them grew from a few molecules or the paths' fates differ. Those that grew come first.</summary>
    public int[] Seeds(int[] populations, int[] catalysts)
    {
        bool Grew(int i) => systemSize * run.Start[i] is > 0 and <= Established && systemSize * run.Highest[i] > 2 * Established
            && (run.Paths < FewestPaths || Saved(i).Any(each => each.Spread * each.Spread > Uneven * Math.Max(each.Mean, 1)));
        bool Parts(int i) => run.Lowest[i] < 0 && IsReported(i)
            && Saved(i).Any(each => each.Spread * each.Spread > Amplified * Math.Max(each.Mean, 1) && each.Spread > Divided * each.Mean);
        int[] seeds = [.. catalysts.Intersect(populations).Where(i => run.Lowest[i] < 0).OrderByDescending(Grew)];
        return seeds.Any(Grew) || populations.Any(Parts) ? seeds : [];
    }

    // The mean of the part below zero, under a normal law with a logistic curve for its tail.
    private static double Deficit(double mean, double spread) =>
        spread == 0 ? 0 : Math.Min(MostDeficit, spread * double.LogP1(Math.Exp(-1.75 * Math.Max(0, mean) / spread)) / 1.75);

    // What clipping adds to a spread. Noise counts a deficit as zero, which adds half of that to the variance of a species that is born and decays.
    private static double Excess(double mean, double spread) => spread - Math.Sqrt(Math.Max(0, (spread * spread) - (Deficit(mean, spread) / 2)));

    private bool IsReported(int i) => run.Reported?.Contains(i) != false;

    // In molecules.
    private (double Mean, double Spread)[] Saved(int i) => [.. run.Means.Zip(run.Spreads, (mean, spread) => (systemSize * mean[i], systemSize * spread[i]))];
}
