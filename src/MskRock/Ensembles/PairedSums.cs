namespace MskRock.Ensembles;

/// <summary>
/// Streaming sums over paths that were each solved twice on one Brownian motion: once on their own rung, and once on its twin.
/// For each saved time and quantity they are the sums of mⁱ·dʲ up to i = j = 2, where m is a pair's mean and d its difference. Both are
/// taken from those of the first pair, so that a small spread survives a large mean.
/// </summary>
internal sealed class PairedSums(Quantities quantities)
{
    private const int Powers = 9, MeanOrigin = Powers, DifferenceOrigin = Powers + 1, WordsInACell = Powers + 2;
    private readonly int width = quantities.Count;

    public Quantities Quantities => quantities;

    /// <summary>The cells, by time and then quantity, as a file holds them.</summary>
    public double[] Words { get; } = new double[checked(quantities.Times.Length * quantities.Count * WordsInACell)];

    public long Count => (long)Words[0];

    /// <summary>The pairs that are not in the sums, since one of the two paths failed.</summary>
    public long Lost { get; set; }

    /// <summary>The first of those failures. Like the work on both rungs, it is not stored.</summary>
    public SolverException? Failure { get; private set; }

    public (Tally Own, Tally Twin) Work { get; private set; }

    /// <summary>Whether the guards redid a tenth of the twin's steps, and so split both rungs into much the same ones.</summary>
    public bool IsMasked => 10 * Work.Twin.RetriedSteps > Work.Twin.Steps && Work.Own.Steps < 1.75 * Work.Twin.Steps;

    public void AddWork(in Tally own, in Tally twin, SolverException? failure) =>
        (Work, Failure, Lost) = ((Work.Own + own, Work.Twin + twin), Failure ?? failure, Lost + (failure is null ? 0 : 1));

    [MethodImpl(Jit.Hot)]
    public void Add(int time, int quantity, double value, double other)
    {
        Span<double> cell = Cell(time, quantity);
        (double m, double d) = (0.5 * (value + other), value - other);
        if (cell[0] == 0)
        {
            (cell[MeanOrigin], cell[DifferenceOrigin]) = (m, d);
        }

        (m, d) = (m - cell[MeanOrigin], d - cell[DifferenceOrigin]);
        double power = 1;
        for (int i = 0; i < Powers; i += 3, power *= m)
        {
            cell[i] += power;
            cell[i + 1] += power * d;
            cell[i + 2] += power * d * d;
        }
    }

    /// <summary>Adds later pairs to some sums, or else to new ones. Null if there are neither.</summary>
    public static PairedSums? Sum(PairedSums? sums, PairedSums? later)
    {
        if (later is not null)
        {
            (sums ??= new(later.Quantities)).Add(later);
        }

        return sums;
    }

    public void Add(PairedSums later)
    {
        (Work, Failure, Lost) = ((Work.Own + later.Work.Own, Work.Twin + later.Work.Twin), Failure ?? later.Failure, Lost + later.Lost);
        if (Count == 0 || later.Count == 0)
        {
            (Count == 0 ? later.Words : []).CopyTo(Words, 0);
            return;
        }

        Span<double> moved = stackalloc double[Powers];
        for (int at = 0; at < Words.Length; at += WordsInACell)
        {
            Recentre(later.Words.AsSpan(at, WordsInACell), Words[at + MeanOrigin], Words[at + DifferenceOrigin], moved);
            for (int i = 0; i < Powers; i++)
            {
                Words[at + i] += moved[i];
            }
        }
    }

    public void Clear()
    {
        Array.Clear(Words);
        (Work, Failure, Lost) = (default, null, 0);
    }

    /// <summary>The two runs' means and standard deviations, with the standard errors of their differences.</summary>
    public (PairedFigure Mean, PairedFigure Spread) Of(int time, int quantity)
    {
        ReadOnlySpan<double> cell = Cell(time, quantity);
        double n = cell[0], mean = cell[MeanOrigin] + (cell[3] / n), difference = cell[DifferenceOrigin] + (cell[1] / n);
        if (n == 1 && double.IsFinite(mean + difference))
        {
            return (new(mean + (difference / 2), mean - (difference / 2), 0), default);
        }

        Span<double> central = stackalloc double[Powers];
        Recentre(cell, mean, difference, central);
        (double mm, double md, double dd, double mmdd) = (central[6], central[4], central[2], central[8]);
        double freedom = Math.Max(1, n - 1);
        (double spread, double otherSpread) = (Root((mm + md + (dd / 4)) / freedom), Root((mm - md + (dd / 4)) / freedom));

        // The variances differ by twice the covariance of m and d.
        double spreadError = spread + otherSpread == 0 ? 0 : 2 * Root((mmdd - (md * md / n)) / (n * freedom)) / (spread + otherSpread);
        PairedFigure means = new(mean + (difference / 2), mean - (difference / 2), Root(dd / (n * freedom)));
        return (means, quantity < quantities.ProbabilityOf(0) ? new(spread, otherSpread, spreadError) : new(spread, spread, 0));

        static double Root(double square) => Math.Sqrt(Math.Max(0, square));
    }

    // The binomial theorem, first in d and then in m.
    private static void Recentre(ReadOnlySpan<double> cell, double meanOrigin, double differenceOrigin, Span<double> sums)
    {
        cell[..Powers].CopyTo(sums);
        for (int k = 0; k < 3; k++)
        {
            Shift(sums, 3 * k, 1, cell[DifferenceOrigin] - differenceOrigin);
        }

        for (int k = 0; k < 3; k++)
        {
            Shift(sums, k, 3, cell[MeanOrigin] - meanOrigin);
        }

        static void Shift(Span<double> sums, int first, int stride, double by)
        {
            sums[first + (2 * stride)] += by * ((2 * sums[first + stride]) + (by * sums[first]));
            sums[first + stride] += by * sums[first];
        }
    }

    [MethodImpl(Jit.Inline)]
    private Span<double> Cell(int time, int quantity) => Words.AsSpan(((time * width) + quantity) * WordsInACell, WordsInACell);
}

/// <summary>A mean or a standard deviation on both rungs, and the standard error of their difference.</summary>
internal readonly record struct PairedFigure(double Value, double Twin, double Error)
{
    /// <summary>
    /// Allows for pairs that part by a <paramref name="leap"/> so seldom that these few may have missed them. It counts four more than were
    /// seen, as Agresti and Coull (1998) do for a proportion.
    /// </summary>
    public PairedFigure WithPartings(double leap, long pairs) => leap > 0 ? this with { Error = double.Hypot(Error, 2 * leap / pairs) } : this;

    /// <summary>How far they are apart, give or take some standard errors. What has overflowed is infinitely far, or could be.</summary>
    public double Gap(double errors = 0) =>
        !double.IsFinite(Value - Twin) ? double.PositiveInfinity
        : !double.IsFinite(Error) ? (errors < 0 ? 0 : double.PositiveInfinity)
        : Math.Max(0, Math.Abs(Value - Twin) + (errors * Error));
}
