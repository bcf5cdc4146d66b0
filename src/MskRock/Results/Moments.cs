namespace MskRock;

/// <summary>The means and spreads of some quantities over the finished paths of an ensemble, at each saved time.</summary>
public sealed class Moments
{
    private readonly RunningMoments running;
    private readonly SolverException? failure;
    private readonly double[]?[] deviations, errors;

    internal Moments(RunningMoments running, SolverException? failure)
    {
        (this.running, this.failure) = (running, failure);
        (deviations, errors) = (new double[running.Means.Length][], new double[running.Means.Length][]);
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

    internal int Offset(Index time) => running.Count > 0 ? SavedTime.Offset(time, running.Means.Length) : throw new SolverException(
        "No path finished, so there are no statistics. " + (failure?.Message ?? "This is the checkpoint of a run that had only begun."),
        failure?.Time ?? double.NaN,
        failure?.Component ?? 0,
        failure?.Path ?? -1);

    private double[] Roots(Index time, double divisor) => Array.ConvertAll(running.Squares[Offset(time)], sum => Math.Sqrt(sum / divisor));
}
