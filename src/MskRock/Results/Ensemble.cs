namespace MskRock;

/// <summary>The statistics of many paths at the saved times. Failed paths are counted apart, and are in none of the moments.</summary>
public sealed partial class Ensemble
{
    private readonly EnsembleTotals totals;
    private readonly Moments state;

    internal Ensemble(EnsembleData data)
    {
        (Data, totals) = (data, data.Totals);
        Times = Array.AsReadOnly(data.Times);
        Failures = totals.Failures.AsReadOnly();
        SolverException? firstFailure = totals.Failures.FirstOrDefault();
        (Plan Plan, Assessment Assessment)[] parts = [.. data.Bases.Select(basis => (basis.Plan, new Assessment(basis.Plan.Evidence, basis.Pairs, totals) { IsOfAMerge = data.Request is null }))];
        int dimension = totals.State.Means[0].Length;
        state = new Moments(
            totals.State,
            firstFailure,
            (time, i) => StepErrorOf(parts, time, quantities => Array.BinarySearch(quantities.Components, i)),
            (time, i) => totals.Sketches?.Of(time, i));
        Observables = new Moments(
            totals.Observables,
            firstFailure,
            (time, k) => StepErrorOf(parts, time, quantities => quantities.Components.Length + k),
            (time, k) => totals.Sketches?.Of(time, dimension + k));
        (Statistics, Grid) = (new Statistics(totals.Tally, data.Identity.Method), data.Plan);
        Names = new ComponentNames(data.Naming.Components, dimension);

        // Paths on several grids have the weakest of their verdicts.
        (Plan plan, Assessment? weakest) = parts.DefaultIfEmpty().MaxBy(part =>
            (part.Assessment?.Verdict == Verdict.NotMet, part.Assessment?.Verdict == Verdict.Undecided, part.Plan?.Evidence.Doubt));
        Accuracy = weakest is null ? null : Reports.Of(weakest, plan.Rung, data.Naming, Names.Count);
        Findings = [.. ResultWarnings.Of(data, weakest)];
        Warnings = Array.AsReadOnly(Array.ConvertAll(Findings, each => each.ToString()));
    }

    /// <inheritdoc cref="Solution.Names"/>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The options' save times, and last the end time.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>How many paths finished.</summary>
    public long Paths => totals.State.Count;

    /// <summary>How many paths failed.</summary>
    public long FailedPaths => totals.FailedPaths;

    /// <summary>The first 1000 failures, by path number.</summary>
    public IReadOnlyList<SolverException> Failures { get; }

    /// <summary>The moments of <see cref="SolverOptions.Observables"/>, in their order.</summary>
    public Moments Observables { get; }

    /// <summary>The steps and the scheme that the solver chose; null with a <see cref="SolverOptions.StepSize"/>.</summary>
    public StepGrid? Grid { get; }

    /// <summary>What was verified, and how; null with a <see cref="SolverOptions.StepSize"/>.</summary>
    public AccuracyReport? Accuracy { get; }

    /// <summary>The work done.</summary>
    public Statistics Statistics { get; }

    /// <summary>Reasons to doubt the result, each with its code and what to change.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal EnsembleData Data { get; }

    internal Warning[] Findings { get; }

    internal Moments State => state;

    /// <inheritdoc cref="Moments.Mean"/>
    public ReadOnlySpan<double> Mean(Index time) => state.Mean(time);

    /// <inheritdoc cref="Moments.StandardDeviation"/>
    public ReadOnlySpan<double> StandardDeviation(Index time) => state.StandardDeviation(time);

    /// <inheritdoc cref="Moments.StandardError"/>
    public ReadOnlySpan<double> StandardError(Index time) => state.StandardError(time);

    /// <inheritdoc cref="Moments.StepError"/>
    public ReadOnlySpan<double> StepError(Index time) => state.StepError(time);

    /// <inheritdoc cref="Moments.Quantile"/>
    public ReadOnlySpan<double> Quantile(Index time, double probability) => state.Quantile(time, probability);

    /// <inheritdoc cref="Moments.Histogram"/>
    public PathHistogram Histogram(Index time, int component) => state.Histogram(time, component);

    /// <summary>The sample covariance of two components, with n − 1 in the denominator. It needs <see cref="SolverOptions.Covariances"/>.</summary>
    /// <exception cref="SolverException">No path finished.</exception>
    public double Covariance(Index time, int i, int j)
    {
        CrossProducts products = totals.Products
            ?? throw new InvalidOperationException("This ensemble did not keep its covariances. Set Covariances in the options.");
        int offset = state.Offset(time);
        return (state.Checked(i) == state.Checked(j) ? totals.State.Squares[offset][i] : products.Of(offset, i, j)) / (Paths - 1);
    }

    /// <summary>How an event fired.</summary>
    /// <param name="name">The name of its method, or its id in a model file.</param>
    public EventStatistics Event(string name)
    {
        string[] names = totals.Events.Names;
        string known = names is [] ? "The problem has no events." : $"Its events are {string.Join(", ", names)}.";
        return Array.IndexOf(names, name) is >= 0 and int index
            ? new(totals.Events, index, state, totals.Sketches?.OfEvent(index))
            : throw new ArgumentException($"The ensemble has no event named '{name}'. {known}", nameof(name));
    }

    /// <summary>One path's saved state, if <see cref="SolverOptions.KeepPaths"/> was set. It is all NaN for a failed path.</summary>
    /// <param name="path">The path's number, which starts at <see cref="SolverOptions.FirstPath"/>.</param>
    /// <param name="time">An index into <see cref="Times"/>.</param>
    public ReadOnlySpan<double> PathState(long path, Index time)
    {
        Dictionary<long, double[][]> kept = totals.Kept
            ?? throw new InvalidOperationException(
                "This ensemble did not keep its paths. Set KeepPaths in the options, or replay one with Solve.");
        return kept.TryGetValue(path, out double[][]? states)
            ? states[SavedTime.Offset(time, states.Length)]
            : throw new ArgumentOutOfRangeException(
                nameof(path), path, "The ensemble has no path of this number. Numbers start at FirstPath.");
    }

    /// <summary>The paths, the work done, and any warnings.</summary>
    public override string ToString() =>
        ResultWarnings.Append(Require.Text($"{Paths:N0} paths to t = {Times[^1]} ({FailedPaths:N0} failed): {Statistics}"), Warnings);

    private static double StepErrorOf((Plan, Assessment Assessment)[] parts, int time, Func<Quantities, int> quantityIn) => parts
        .Select(part => part.Assessment.StepError(time, quantityIn(part.Assessment.Judgement.Pairs.Quantities)))
        .DefaultIfEmpty(double.NaN).Aggregate(Math.Max);
}
