namespace MskRock.Ladder;

/// <summary>
/// The one judge of accuracy. It reads the sums over pairs of paths, of which each was solved on two rungs. Only an upper bound on the
/// error verifies, and only a lower bound condemns.
/// </summary>
internal sealed class Judgement
{
    /// <summary>At weak order 1 a rung's error is its gap to the one below, and a tenth more leaves room for the next term.</summary>
    public const double FirstOrder = 1.1;

    /// <summary>At order ½ it is this multiple of that gap.</summary>
    public const double HalfOrder = 2.4;

    /// <summary>Standard errors that are put down to chance in a single figure.</summary>
    public const double LeastChance = 3;

    // Standard errors for 95 % on one side. No more are needed for many figures, since each must pass by itself.
    private const double Confidence = 1.65;
    private readonly double errorPerGap, confidence;
    private readonly EnsembleTotals? totals;

    /// <param name="pairs">The sums.</param>
    /// <param name="tolerances">What they are held to.</param>
    /// <param name="errorPerGap">From <see cref="FirstOrder"/> to <see cref="HalfOrder"/>.</param>
    /// <param name="totals">More paths of the same run, which show what the pairs may have missed.</param>
    public Judgement(PairedSums pairs, Tolerances tolerances, double errorPerGap = FirstOrder, EnsembleTotals? totals = null)
    {
        (Pairs, Tolerances, this.errorPerGap, this.totals) = (pairs, tolerances, errorPerGap, totals);
        int quantities = pairs.Count == 0 ? 0 : pairs.Quantities.Count, count = 0;
        (var figures, var cells) = (new Figure[(pairs.Count > 1 ? 2 : 1) * quantities * pairs.Quantities.Times.Length], new Cell[pairs.Quantities.Times.Length]);
        for (int quantity = 0; quantity < quantities; quantity++)
        {
            count += AddFigures(quantity, cells, figures.AsSpan(count));
        }

        (Figures, confidence) = (count == figures.Length ? figures : figures[..count], Student(Confidence));
        Chance = Student(Math.Max(LeastChance, Math.Sqrt(2 * Math.Log(2.0 * (Figures.Length + 1)))));
    }

    public PairedSums Pairs { get; }

    public Tolerances Tolerances { get; }

    /// <summary>Every mean and spread, but for those of an observable where it is not a number. A single pair has no spreads.</summary>
    public Figure[] Figures { get; }

    /// <summary>Chance takes the largest of all the gaps about this many standard errors from zero.</summary>
    public double Chance { get; }

    /// <summary>The largest gap that remains when chance is allowed for, in units of the tolerance.</summary>
    public double LeastGap => Largest(each => each.Gap(-Chance));

    /// <summary>The largest gap that remains when the usual luck of the largest of so many is allowed for.</summary>
    public double LikelyGap => Largest(each => each.Gap(-Math.Sqrt(2 * Math.Log(Figures.Length))));

    /// <summary>The largest gap that sampling error could hide.</summary>
    public double MostGap => Largest(each => each.Gap(confidence));

    /// <summary>Whether a path has run away on one rung: it spreads many times wider than the calmer rung ever does.</summary>
    public bool HasRunaway => Array.Exists(Figures, each => each.IsSpread && each.Rungs.Gap() > Math.Max(LeastChance * each.Scale, each.Tolerance));

    /// <summary>A mean on both rungs, whose error allows for rare partings.</summary>
    public PairedFigure MeanOf(int time, int quantity) =>
        Pairs.Of(time, quantity).Mean.WithPartings(totals?.LeapOf(Pairs.Quantities, time, quantity) ?? 0, Pairs.Count);

    /// <summary>The most that the steps add to a figure's error, with 95 % confidence.</summary>
    public double Bound(PairedFigure figure) => errorPerGap * figure.Gap(confidence / FirstOrder);

    /// <summary>The figure whose bound takes the most of its allowance, among the means, the spreads or both.</summary>
    public Figure Vaguest(double paths, bool? isSpread = null) =>
        Figures.Where(each => each.IsSpread == (isSpread ?? each.IsSpread)).MaxBy(each => Figure.Ratio(Bound(each.Rungs), each.Allowance(paths)));

    public Verdict VerdictFor(double paths) =>
        Pairs.Count == 0 ? Verdict.Undecided
        : LeastGap > 1 ? Verdict.NotMet
        : Pairs.Lost == 0 && Array.TrueForAll(Figures, each => Bound(each.Rungs) <= each.Allowance(paths)) ? Verdict.Verified
        : Verdict.Undecided;

    /// <summary>About how many pairs would verify a run of so many paths, if only the gaps beyond chance are real.</summary>
    public double PairsToVerify(double paths) => Pairs.Count * Largest(each => Math.Pow(Figure.Ratio(
        errorPerGap * LeastChance * each.Rungs.Error, Math.Max(0, each.Allowance(paths) - (errorPerGap * each.Rungs.Gap(-Chance)))), 2));

    public double Largest(Func<Figure, double> measure)
    {
        double largest = Pairs.Count == 0 ? double.PositiveInfinity : 0;
        foreach (ref readonly Figure figure in Figures.AsSpan())
        {
            largest = measure(figure) is var value && value > largest ? value : largest;
        }

        return largest;
    }

    // Few pairs judge their own sampling error poorly. This is the first term of Student's correction.
    private double Student(double errors) => errors * (1 + (((errors * errors) + 1) / (4 * Math.Max(1.0, Pairs.Count - 1))));

    // Sizes come from the calmer rung, so that a runaway does not buy its own allowance.
    private int AddFigures(int quantity, Span<Cell> cells, Span<Figure> figures)
    {
        (int times, int count, Sizes largest) = (0, 0, default);
        for (int time = 0; time < cells.Length; time++)
        {
            (PairedFigure mean, PairedFigure spread) = Pairs.Of(time, quantity);
            Sizes calm = Tolerances.IsLocal || spread.Value <= spread.Twin ? new(Math.Abs(mean.Value), spread.Value) : new(Math.Abs(mean.Twin), spread.Twin);
            if (double.IsFinite(mean.Value + mean.Twin) || !Pairs.Quantities.IsObservable(quantity))
            {
                (cells[times++], largest) = (new(time, mean, spread, calm), largest.Max(calm));
            }
        }

        // Where CheckAccuracy meets an instability, its bursts must not hide behind the standard error that they inflate.
        bool isBursting = Tolerances.IsLocal && Pairs.Work.Twin.RetriedSteps > Pairs.Count;
        double molecule = quantity < Tolerances.Molecules.Length ? Tolerances.Molecules[quantity] : 0;
        double small = Tolerances.Relative * Math.Max(Tolerances.Peaks[quantity], Math.Max(largest.Level, largest.Spread));
        foreach ((int time, PairedFigure mean, PairedFigure spread, Sizes calm) in cells[..times])
        {
            Sizes sizes = Tolerances.IsLocal ? calm : largest;
            double jitter = Tolerances.HasLocatedEvents && IsJitter(time, mean, spread, small) ? small : 0;
            double clipped = calm.Spread < molecule ? Math.Max(jitter, molecule) : jitter;
            double most = isBursting ? calm.Spread * Math.Sqrt(2.0 / Pairs.Count) : double.PositiveInfinity;
            figures[count++] = Tolerances.Hold((quantity, time, false), Capped(totals is null ? mean : MeanOf(time, quantity)), sizes, calm.Spread, mean.Value < 0 && calm.Level < molecule ? clipped : jitter);
            if (Pairs.Count > 1)
            {
                figures[count++] = Tolerances.Hold((quantity, time, true), Capped(spread), sizes, calm.Spread, clipped);
            }

            PairedFigure Capped(PairedFigure figure) => figure with { Error = Math.Min(figure.Error, most) };
        }

        return count;
    }

    // How far a path overshoots an event's level is an accident of its last step, and has no limit but zero. Once every path has fired,
    // it shows as a small scatter that is not correlated with the twin's.
    private bool IsJitter(int time, PairedFigure mean, PairedFigure spread, double small)
    {
        (Quantities quantities, double apart) = (Pairs.Quantities, mean.Error * Math.Sqrt(Pairs.Count));
        return apart < small
            && (spread.Value * spread.Value) + (spread.Twin * spread.Twin) - (apart * apart) < spread.Value * spread.Twin
            && Enumerable.Range(0, quantities.Events).Any(e => Pairs.Of(time, quantities.ProbabilityOf(e)).Mean is { Value: 1, Twin: 1 });
    }

    private readonly record struct Cell(int Time, PairedFigure Mean, PairedFigure Spread, Sizes Calm);
}
