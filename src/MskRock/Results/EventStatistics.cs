namespace MskRock;

/// <summary>How one event fired over the finished paths of an ensemble.</summary>
public sealed class EventStatistics
{
    private readonly EventTotals totals;
    private readonly Moments state;
    private readonly int index;
    private readonly Sketch? sketch;

    internal EventStatistics(EventTotals totals, int index, Moments state, Sketch? sketch) =>
        (this.totals, this.index, this.state, this.sketch) = (totals, index, state, sketch);

    /// <summary>The mean time of the first firing, over the paths on which it fired: NaN if there are none.</summary>
    /// <exception cref="SolverException">No path finished.</exception>
    public double MeanFirstTime => FirstTimeBy(^1).Mean;

    /// <summary>The sample standard deviation of those times: NaN if there are fewer than two.</summary>
    /// <exception cref="SolverException">No path finished.</exception>
    public double FirstTimeStandardDeviation => FirstTimeBy(^1).Deviation;

    /// <summary>The standard error of <see cref="MeanFirstTime"/>.</summary>
    /// <exception cref="SolverException">No path finished.</exception>
    public double FirstTimeStandardError => FirstTimeStandardDeviation / Math.Sqrt(By(^1).Paths);

    /// <summary>A quantile of the first times, over the paths on which it fired: NaN if there are none. It needs <see cref="SolverOptions.Distributions"/>.</summary>
    public double FirstTimeQuantile(double probability) => Distribution.Of(sketch).Quantile(probability);

    /// <summary>The histogram of those times. It needs <see cref="SolverOptions.Distributions"/>.</summary>
    public PathHistogram FirstTimeHistogram() => Distribution.Of(sketch).Histogram();

    /// <summary>The share of the paths on which it has fired by one of the saved times.</summary>
    /// <exception cref="SolverException">No path finished.</exception>
    public double Probability(Index time) => (double)By(time).Paths / state.Paths;

    /// <summary>How often it has fired by one of the saved times, on average over all paths.</summary>
    /// <exception cref="SolverException">No path finished.</exception>
    public double MeanCount(Index time) => (double)By(time).Firings / state.Paths;

    internal (double Mean, double Deviation) FirstTimeBy(Index time)
    {
        EventSums sums = By(time);
        return (sums.Paths > 0 ? sums.MeanFirst : double.NaN, sums.Paths > 1 ? Math.Sqrt(sums.Squares / (sums.Paths - 1)) : double.NaN);
    }

    private EventSums By(Index time) => totals.Of(state.Offset(time), index);
}
