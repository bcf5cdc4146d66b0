namespace MskRock.Ensembles;

/// <summary>All that is kept of some paths. Its size does not grow with their number, unless their states are kept.</summary>
internal sealed class EnsembleTotals(int times, int dimension, int observables, bool keepsPaths)
{
    public const int MostFailures = 1000;

    public RunningMoments State { get; } = new(times, dimension);

    public RunningMoments Observables { get; } = new(times, observables);

    public EventTotals Events { get; set; } = new([], times);

    /// <summary>Null unless the run keeps distributions.</summary>
    public Sketches? Sketches { get; private set; }

    /// <summary>Null unless the run keeps covariances.</summary>
    public CrossProducts? Products { get; private set; }

    public Witnesses Witnesses { get; } = new(dimension, observables);

    public Tally Tally { get; set; }

    public long FailedPaths { get; set; }

    public long Attempted => State.Count + FailedPaths;

    public List<SolverException> Failures { get; } = [];

    public Dictionary<long, double[][]>? Kept { get; } = keepsPaths ? [] : null;

    /// <summary>Each component's extremes over all steps of the finished paths; empty unless the run tracks them.</summary>
    public double[] Lowest { get; set; } = [];

    public double[] Highest { get; set; } = [];

    /// <summary>The paths that were also solved on another rung; null until the first.</summary>
    public PairedSums? Pairs { get; set; }

    /// <summary>The <see cref="Pairing.Period"/> of those paths; 0 until it is chosen.</summary>
    public int Period { get; set; }

    public static EnsembleTotals For(Run run) =>
        new EnsembleTotals(run.Times.Length, run.Shape.Dimension, run.Options.Observables?.Count ?? 0, run.Options.KeepPaths)
        {
            Events = new(Array.ConvertAll(run.Shape.Events, each => each.Name), run.Times.Length),
        }.Keeping(run.Options.Distributions, run.Options.Covariances);

    public EnsembleTotals EmptyCopy() =>
        new EnsembleTotals(times, dimension, observables, keepsPaths) { Events = new(Events.Names, times) }.Keeping(Sketches is not null, Products is not null);

    public EnsembleTotals Keeping(bool distributions, bool covariances)
    {
        Sketches = distributions ? new(times, dimension + observables, Events.Names.Length) : null;
        Products = covariances ? new(times, dimension) : null;
        return this;
    }

    /// <summary>Where the moments of a component or an observable are.</summary>
    public (RunningMoments Moments, int Index) MomentsOf(Quantities quantities, int quantity) =>
        quantities.IsObservable(quantity) ? (Observables, quantity - quantities.Components.Length) : (State, quantities.Components[quantity]);

    /// <summary>The variance of a component, an observable, or whether an event has fired. It is zero for any other quantity.</summary>
    public double VarianceOf(Quantities quantities, int time, int quantity) => CellOf(quantities, time, quantity).Variance;

    /// <summary>
    /// How far a quantity moves if a path ends on the other side of a threshold in it; zero if its range is unknown, or all paths agree.
    /// For a quantity of two values this is their distance, however rare one is. For a normal law it is about half a spread.
    /// </summary>
    public double LeapOf(Quantities quantities, int time, int quantity)
    {
        (double mean, double variance, (double low, double high)) = CellOf(quantities, time, quantity);
        return (variance / (mean - low)) + (variance / (high - mean)) is > 0 and double leap ? Math.Min(leap, high - low) : 0;
    }

    /// <summary>Adds the paths on the first lanes, in order. The scratch has room for a state and then the observables.</summary>
    [MethodImpl(Jit.Hot)]
    public void Add(PathBatch batch, long firstPath, int paths, double[] savedTimes, StateFunction[] functions, Span<double> scratch)
    {
        Tally = batch.AddWork(Tally, LaneSet.First(paths));
        Span<double> x = scratch[..dimension], values = scratch.Slice(dimension, observables);
        (SolverException?[] failures, bool hasExtremes) = (batch.Failures, !batch.Lowest.IsEmpty);
        for (int lane = 0; lane < paths; lane++)
        {
            if (failures[lane] is { } failure)
            {
                AddFailure(firstPath + lane, failure);
                continue;
            }

            double[][]? states = Kept is null ? null : Kept[firstPath + lane] = new double[times][];
            Observables.Count = ++State.Count;
            if (hasExtremes)
            {
                Widen(batch.Lowest, batch.Highest, lane, batch.Width);
            }

            for (int time = 0; time < times; time++)
            {
                LaneSet.Gather(batch.Saved[time], batch.Width, lane, x);
                Products?.Add(time, x, State);
                State.Add(time, x);
                states?[time] = x.ToArray();
                ReadOnlySpan<Firings> firings = Events.Names is [] ? [] : batch.Logs[lane].By(time);
                Events.Add(time, firings);
                if (observables > 0)
                {
                    Observe(time, savedTimes[time], x, functions, values);
                }

                Sketches?.Add(time, scratch[..(dimension + observables)], firings);
            }
        }
    }

    /// <summary>Adds paths with higher numbers, but not their pairs, which may be of another rung.</summary>
    public void Add(EnsembleTotals later, int threads = 1)
    {
        Sketches?.Add(later.Sketches!, threads);
        Products?.Add(later.Products!, State, later.State);
        State.Add(later.State);
        Observables.Add(later.Observables);
        Events.Add(later.Events);
        Witnesses.Add(later.Witnesses);
        Widen(later.Lowest, later.Highest, 0, 1);
        Tally += later.Tally;
        FailedPaths += later.FailedPaths;
        for (int k = 0; k < later.Failures.Count && Failures.Count < MostFailures; k++)
        {
            Failures.Add(later.Failures[k]);
        }

        if (Kept is not null && later.Kept is not null)
        {
            foreach ((long path, double[][] states) in later.Kept)
            {
                Kept.Add(path, states);
            }
        }
    }

    public void Clear()
    {
        State.Clear();
        Observables.Clear();
        Array.Clear(Events.Cells);
        Sketches?.Clear();
        Array.ForEach(Products?.Sums ?? [], Array.Clear);
        Witnesses.Words.Clear();
        (Tally, FailedPaths, Lowest, Highest) = (default, 0, [], []);
        Pairs?.Clear();
        Failures.Clear();
        Kept?.Clear();
    }

    private (double Mean, double Variance, (double Low, double High) Range) CellOf(Quantities quantities, int time, int quantity)
    {
        if (quantity >= quantities.FirstTimeOf(0))
        {
            int index = quantity - quantities.ProbabilityOf(0);
            double share = index >= 0 && index < quantities.Events ? (double)Events.Of(time, index).Paths / State.Count : 0;
            return (share, share * (1 - share), (0, 1));
        }

        (RunningMoments moments, int i) = MomentsOf(quantities, quantity);
        return (moments.Means[time][i], moments.Variance(time, i), moments == Observables ? Witnesses.RangeOfObservable(i)
            : Lowest is [] ? (double.NaN, double.NaN) : (Lowest[i], Highest[i]));
    }

    private void AddFailure(long path, SolverException failure)
    {
        FailedPaths++;
        Failures.Add(failure);
        Kept?.Add(path, [.. Enumerable.Repeat(Enumerable.Repeat(double.NaN, dimension).ToArray(), times)]);
    }

    [MethodImpl(Jit.Hot)]
    private void Observe(int time, double t, ReadOnlySpan<double> x, StateFunction[] functions, Span<double> values)
    {
        for (int k = 0; k < functions.Length; k++)
        {
            values[k] = functions[k](t, x);
        }

        Observables.Add(time, values);
        Witnesses.Add(t, x, values);
    }

    private void Widen(ReadOnlySpan<double> lowest, ReadOnlySpan<double> highest, int lane, int width)
    {
        if (Lowest.Length == 0 && !lowest.IsEmpty)
        {
            Lowest = [.. Enumerable.Repeat(double.PositiveInfinity, dimension)];
            Highest = [.. Enumerable.Repeat(double.NegativeInfinity, dimension)];
        }

        for (int i = 0, at = lane; at < lowest.Length; i++, at += width)
        {
            (Lowest[i], Highest[i]) = (Math.Min(Lowest[i], lowest[at]), Math.Max(Highest[i], highest[at]));
        }
    }
}
