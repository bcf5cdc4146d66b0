namespace MskRock;

/// <summary>The statistics of some quantities over the finished paths of an ensemble, at each saved time.</summary>
public sealed class Moments
{
    private readonly RunningMoments running;
    private readonly SolverException? failure;
    private readonly Func<int, int, double> stepErrorOf;
    private readonly Func<int, int, Sketch?> sketchOf;
    private readonly double[]?[] deviations, errors, stepErrors;

    // Those of one saved time. All of them would take several times the memory of the sketches.
    private Tuple<int, Distribution[]>? latest;

    internal Moments(RunningMoments running, SolverException? failure, Func<int, int, double> stepErrorOf, Func<int, int, Sketch?> sketchOf)
    {
        (this.running, this.failure, this.stepErrorOf, this.sketchOf) = (running, failure, stepErrorOf, sketchOf);
        (deviations, errors, stepErrors) = (new double[running.Means.Length][], new double[running.Means.Length][], new double[running.Means.Length][]);
    }

    internal long Paths => running.Count;

    /// <summary>The sample means.</summary>
    /// <exception cref="SolverException">No path finished.</exception>
    public ReadOnlySpan<double> Mean(Index time) => running.Means[Offset(time)];

    /// <summary>The sample standard deviations, with n − 1 in the denominator: NaN for a single path.</summary>
    /// <exception cref="SolverException">No path finished.</exception>
    public ReadOnlySpan<double> StandardDeviation(Index time) => deviations[Offset(time)] ??= Roots(time, running.Count - 1.0);

    /// <summary>The standard errors of the means. They measure sampling error, not that of the step size.</summary>
    /// <exception cref="SolverException">No path finished.</exception>
    public ReadOnlySpan<double> StandardError(Index time) => errors[Offset(time)] ??= Roots(time, (running.Count - 1.0) * running.Count);

    /// <summary>
    /// Bounds, with 95 % confidence, on what the steps add to the errors of the means. They are NaN where nothing was compared, as with a
    /// <see cref="SolverOptions.StepSize"/>.
    /// </summary>
    /// <exception cref="SolverException">No path finished.</exception>
    public ReadOnlySpan<double> StepError(Index time) =>
        stepErrors[Offset(time)] ??= [.. running.Means[0].Select((_, i) => stepErrorOf(Offset(time), i))];

    /// <summary>
    /// For each quantity, the lowest value that has this share of the paths at or below it. That share is right within 0.005, and
    /// exact with fewer than 8192 paths. It needs <see cref="SolverOptions.Distributions"/>.
    /// </summary>
    /// <exception cref="SolverException">No path finished.</exception>
    public ReadOnlySpan<double> Quantile(Index time, double probability) =>
        Array.ConvertAll(DistributionsAt(Offset(time)), each => each.Quantile(probability));

    /// <summary>The histogram of one quantity. It needs <see cref="SolverOptions.Distributions"/>.</summary>
    /// <exception cref="SolverException">No path finished.</exception>
    public PathHistogram Histogram(Index time, int component) => DistributionOf(time, component).Histogram();

    internal Distribution DistributionOf(Index time, int component) => Distribution.Of(sketchOf(Offset(time), Checked(component)));

    internal int Checked(int index, [CallerArgumentExpression(nameof(index))] string name = "") => (uint)index < running.Means[0].Length
        ? index
        : throw Require.OutOfRange(name, index, Require.Text($"an index of 0 or more, and below {running.Means[0].Length}"));

    internal int Offset(Index time) => running.Count > 0 ? SavedTime.Offset(time, running.Means.Length) : throw new SolverException(
        "No path finished, so there are no statistics. " + (failure?.Message ?? "This is the checkpoint of a run that had only begun."),
        failure?.Time ?? double.NaN,
        failure?.Component ?? 0,
        failure?.Path ?? -1);

    private Distribution[] DistributionsAt(int time) =>
        (latest is { } kept && kept.Item1 == time ? kept : latest = new(time, [.. running.Means[0].Select((_, i) => DistributionOf(time, i))])).Item2;

    private double[] Roots(Index time, double divisor) => Array.ConvertAll(running.Squares[Offset(time)], sum => Math.Sqrt(sum / divisor));
}
