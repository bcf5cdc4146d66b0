namespace MskRock.Multilevel;

/// <summary>One term of a multilevel sum: paths on a rung, or their differences from the same paths on the rung below.</summary>
/// <param name="kernels">The problem.</param>
/// <param name="run">The run on the rung, with a seed that no other level has.</param>
/// <param name="pairing">The rung below; null for plain paths.</param>
internal sealed class Level(Kernels kernels, Run run, Pairing? pairing)
{
    public Run Run => run;

    public EnsembleTotals Totals { get; } = EnsembleTotals.For(run);

    public PairedSums? Pairs => Totals.Pairs;

    public long Count => Totals.Attempted;

    public long Lost => Pairs?.Lost ?? Totals.FailedPaths;

    public SolverException? Failure => Pairs?.Failure ?? Totals.Failures.FirstOrDefault();

    /// <summary>What one path or pair costs.</summary>
    public double Cost => pairing is null
        ? Work.OfOverhead(run, Totals.Tally, Count) + (Work.Of(Totals.Tally, run.Scheme, !run.IsNoiseless) / Count)
        : Work.OfOverhead(run, Pairs!.Work.Own, Count) + Work.OfOverhead(pairing.Twin, Pairs.Work.Twin, Count)
            + Comparison.WorkOfAPair(Pairs, run, pairing.Twin);

    /// <summary>The mean of the term, and the variance of one sample. That allows for a <paramref name="leap"/> which few samples make.</summary>
    public (double Mean, double Variance) Of(int time, int quantity, double leap)
    {
        (double mean, double variance) = OnItsRung(time, quantity);
        PairedFigure term = (Pairs?.Of(time, quantity).Mean ?? new(mean, 0, Math.Sqrt(variance / Count))).WithPartings(leap, Count);
        return (term.Value - term.Twin, term.Error * term.Error * Count);
    }

    /// <summary>The mean and the variance of the paths on the upper rung alone.</summary>
    public (double Mean, double Variance) OnItsRung(int time, int quantity)
    {
        (RunningMoments moments, int i) = quantity < run.Shape.Dimension ? (Totals.State, quantity) : (Totals.Observables, quantity - run.Shape.Dimension);
        return (moments.Means[time][i], moments.Variance(time, i));
    }

    public Level SolveUpTo(long count, IProgress<double>? progress, CancellationToken cancellation)
    {
        if (count > Count)
        {
            Run more = run with { Options = run.Options with { FirstPath = run.Options.FirstPath + Count, Progress = progress } };
            EnsembleTotals added = new EnsembleRunner(kernels, more, count - Count) { Pairing = pairing }.Solve(cancellation);
            Totals.Add(added);
            Totals.Pairs = PairedSums.Sum(Totals.Pairs, added.Pairs);
        }

        return this;
    }
}
