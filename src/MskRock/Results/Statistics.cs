namespace MskRock;

/// <summary>
/// The work that a solve did, summed over its paths, failed ones too. Means and maxima are over the accepted steps.
/// A single-rate scheme reports its one radius as the slow one, and has no inner stages.
/// </summary>
public sealed class Statistics
{
    internal Statistics(Tally tally, Method method) => (Tally, Method) = (tally, method);

    /// <summary>The scheme that ran. A problem with one drift runs <see cref="Method.SkRock"/> in place of the multirate scheme.</summary>
    public Method Method { get; }

    /// <summary>
    /// How many paths a thread took at once, on vector lanes: 1 for scalar code. Files do not hold it, so it is 0 where all paths
    /// were loaded. A merged or resumed ensemble has the largest of its parts'.
    /// </summary>
    public int Lanes => Tally.Lanes;

    /// <summary>
    /// How many components took the inner stages, whether they were listed or found. It is 0 for a single-rate scheme, and where all paths
    /// were loaded.
    /// </summary>
    public int FastComponents => Tally.FastComponents;

    /// <summary>The accepted steps, those of the opening ramp and the halves of redone steps included. Under <see cref="Kinetics.Jump"/>, the jumps.
    /// Under <see cref="Kinetics.Hybrid"/>, the jumps and the steps that were tried.</summary>
    public long Steps => Tally.Steps;

    /// <summary>The steps that were redone as two halves.</summary>
    public long RetriedSteps => Tally.RetriedSteps;

    /// <summary>Evaluations of the fast drift, those for its radius included, as if each path had run alone.</summary>
    public long FastEvaluations => Tally.FastEvaluations;

    /// <summary>Evaluations of the slow drift, those for its radius included, as if each path had run alone.</summary>
    public long SlowEvaluations => Tally.SlowEvaluations;

    /// <summary>The mean of s.</summary>
    public double MeanStages => Mean(Tally.Stages);

    /// <summary>The largest s.</summary>
    public int MaxStages => (int)Tally.Stages.Largest;

    /// <summary>The mean of m.</summary>
    public double MeanInnerStages => Mean(Tally.InnerStages);

    /// <summary>The largest m.</summary>
    public int MaxInnerStages => (int)Tally.InnerStages.Largest;

    /// <summary>The mean of ρ_S.</summary>
    public double MeanSlowRadius => Mean(Tally.SlowRadius);

    /// <summary>The largest ρ_S.</summary>
    public double MaxSlowRadius => Tally.SlowRadius.Largest;

    /// <summary>The mean of ρ_F.</summary>
    public double MeanFastRadius => Mean(Tally.FastRadius);

    /// <summary>The largest ρ_F.</summary>
    public double MaxFastRadius => Tally.FastRadius.Largest;

    internal Tally Tally { get; }

    /// <summary>The steps, stages and evaluations on one line.</summary>
    public override string ToString() => Steps > 0 && MaxStages == 0 ? Require.Text($"{Steps:N0} jumps") : Require.Text(
        $"{Steps:N0} steps ({RetriedSteps:N0} redone), mean s = {MeanStages:F1} and m = {MeanInnerStages:F1}, {SlowEvaluations:N0} slow and {FastEvaluations:N0} fast evaluations");

    private double Mean(Series series) => Steps == 0 ? 0 : series.Sum / Steps;
}
