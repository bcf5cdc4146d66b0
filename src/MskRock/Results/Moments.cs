namespace MskRock;

/// <summary>The means and spreads of some quantities over the finished paths of an ensemble, at each saved time.</summary>
public sealed class Moments
{
    private readonly RunningMoments running;
    private readonly SolverException? failure;
    private readonly Func<int, int, double> stepErrorOf;
    private readonly double[]?[] deviations, errors, stepErrors;

    internal Moments(RunningMoments running, SolverException? failure, Func<int, int, double> stepErrorOf)
    {
        (this.running, this.failure, this.stepErrorOf) = (running, failure, stepErrorOf);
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

    internal int Offset(Index time) => running.Count > 0 ? SavedTime.Offset(time, running.Means.Length) : throw new SolverException(
        "No path finished, so there are no statistics. " + (failure?.Message ?? "This is the checkpoint of a run that had only begun."),
        failure?.Time ?? double.NaN,
        failure?.Component ?? 0,
        failure?.Path ?? -1);

    private double[] Roots(Index time, double divisor) => Array.ConvertAll(running.Squares[Offset(time)], sum => Math.Sqrt(sum / divisor));
}
