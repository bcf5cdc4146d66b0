namespace MskRock.Ladder;

/// <summary>
/// The one ledger of counted work that pays for comparisons. Work is counted and not timed, so every machine makes the same plan.
/// </summary>
internal sealed class Budget(Run run, IProgress<double>? progress = null)
{
    /// <summary>What is in doubt may take so many times its usual work. That halves its sampling error, which confirms a hint or dispels it.</summary>
    public const double InDoubt = 4;

    // A path may cost this many operations for each allowed step, or this share of an evaluation of a large Slow.
    private const double OfAnAllowedStep = 3000, OfALargeEvaluation = 0.25;

    // The ledger holds so many shares. One is a few tenths of a second on one core.
    private const double Shares = 12;

    // A finer tolerance gets more for its pairs, up to this multiple.
    private const double MostForFineTolerances = 10;
    private double credit;

    /// <summary>The most that one noise-free path may cost. It grows with MaxSteps.</summary>
    public double Share { get; } =
        Math.Max(run.Options.MaxSteps, SolverOptions.Default.MaxSteps) * Math.Max(OfAnAllowedStep, OfALargeEvaluation * Work.OfSlow(run.Scheme));

    /// <summary>The most that pairs may cost in order to decide one comparison.</summary>
    public double ForPairs => SolverOptions.Default.MaxSteps * OfAnAllowedStep * Fineness;

    public double Spent { get; private set; }

    public double Left => (Math.Max(Shares * Share, credit) * Fineness) - Spent;

    /// <summary>Noise-free passes may take the first third of the ledger.</summary>
    public double ForAPass => Math.Min(Share, (Shares / 3 * Share) - Spent);

    private double Fineness => Math.Clamp(SolverOptions.Default.Tolerance / run.Options.Tolerance, 1, MostForFineTolerances);

    /// <summary>Lets a dear problem afford a few of its smallest comparisons, each of which costs this much.</summary>
    public void Allow(double smallest) => credit = Math.Min(Shares * smallest, Shares / 2 * Shares * Share);

    /// <summary>Nobody knows how long a plan will take, so its progress nears the end and never reaches it.</summary>
    public void Spend(double work)
    {
        Spent += work;
        progress?.Report(Spent / (Spent + Share));
    }
}
