namespace MskRock;

/// <summary>How to solve a problem. By default the solver chooses the steps and the scheme, to meet <see cref="Tolerance"/>.</summary>
public sealed record SolverOptions
{
    private readonly Method? method;

    /// <summary>
    /// The error to stay within when there is no <see cref="StepSize"/>: 0.01 by default. At every saved time, the mean of each component
    /// and observable is within this fraction of its scale, and its spread within five times this fraction of its largest saved spread.
    /// The scale is the largest saved mean or spread, and at least a thousandth of the peak along the way.
    /// </summary>
    public double Tolerance { get; init; } = 0.01;

    /// <summary>An error in a mean or a spread that is always accepted. At 0, the default, only a large mesh has one, from its peak.</summary>
    public double AbsoluteTolerance { get; init; }

    /// <summary>
    /// The components that the tolerance covers; null, the default, covers all. Observables and events are always covered, so an empty
    /// list limits the promise to them. Other components are solved too, but decide no verdict.
    /// </summary>
    public IReadOnlyList<int>? VerifiedComponents { get; init; }

    /// <summary>The most steps that the solver may choose for a path: a million by default. A run that needs more warns.</summary>
    public long MaxSteps { get; init; } = 1_000_000;

    /// <summary>The steps and scheme of an earlier result, to be used in place of a new choice.</summary>
    public StepGrid? Grid { get; init; }

    /// <summary>
    /// A fixed step τ, whose error nothing measures; 0, the default, has the steps chosen. Steps are shortened to land on saved times
    /// and breakpoints, and halved where they fail.
    /// </summary>
    public double StepSize { get; init; }

    /// <summary>Times at which a term jumps, beyond those that the generator finds. Steps land on them, and no stage looks across.</summary>
    public IReadOnlyList<double> Breakpoints { get; init; } = [];

    /// <summary>With a path's number, selects its Brownian motion.</summary>
    public ulong Seed { get; init; }

    /// <summary>Which Brownian motion that is: <see cref="NoiseStream.Portable"/> by default.</summary>
    public NoiseStream NoiseStream { get; init; }

    /// <summary>The number of the path that <c>Solve</c> runs, and of the first path of an ensemble.</summary>
    public long FirstPath { get; init; }

    /// <summary>
    /// Gives each path its own start, by changing a copy of x0. The generator that it is passed depends on the seed and the path's number
    /// alone. It is called from several threads, and more than once for some paths.
    /// </summary>
    public Action<Random, Span<double>>? RandomStart { get; init; }

    /// <summary>Increasing times at which to record the state. The end time is always recorded, last.</summary>
    public IReadOnlyList<double> SaveAt { get; init; } = [];

    /// <summary>The scheme. Unless it is set, a <see cref="StepSize"/> gets mSK-ROCK, and a tolerance the cheapest that meets it.</summary>
    public Method Method
    {
        get => method ?? Method.MskRock;
        init => method = value;
    }

    /// <summary>Fixed stage counts; null chooses them at each step from the spectral radii.</summary>
    public StageCounts? Stages { get; init; }

    /// <summary>How the noise is damped; null takes the problem's own choice with a step size, and else the averaged damping.</summary>
    public NoiseDamping? NoiseDamping { get; init; }

    /// <summary>The most threads that an ensemble, or one long path, uses: all cores by default, or with -1. Results do not depend on it.</summary>
    public int MaxDegreeOfParallelism { get; init; } = Environment.ProcessorCount;

    /// <summary>Whether an ensemble may run one path on each vector lane. Results do not depend on it.</summary>
    public bool Vectorize { get; init; } = true;

    /// <summary>Receives the fraction of the work that is done, rising to 1.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Whether an ensemble keeps every path's saved states, for <see cref="Ensemble.PathState"/>.</summary>
    public bool KeepPaths { get; init; }

    /// <summary>
    /// Whether an ensemble keeps what <see cref="Ensemble.Quantile"/> and <see cref="Ensemble.Histogram"/> need. That is at most about
    /// 130 kB for each quantity and saved time, however many paths there are.
    /// </summary>
    public bool Distributions { get; init; }

    /// <summary>Whether an ensemble keeps what <see cref="Ensemble.Covariance"/> needs. Saved times × pairs of components may be a million.</summary>
    public bool Covariances { get; init; }

    /// <summary>Functions of the state for an ensemble to average; see <see cref="Ensemble.Observables"/>.</summary>
    public IReadOnlyList<StateFunction> Observables { get; init; } = [];

    /// <summary>A name for each of the <see cref="Observables"/>, for reports and warnings; or none.</summary>
    public IReadOnlyList<string> ObservableNames { get; init; } = [];

    /// <summary>
    /// Stops an ensemble once the standard error is at most this, plus <see cref="TargetRelativeStandardError"/> times |mean|, at every
    /// saved time: for each of the <see cref="Observables"/>, or each component if there are none. The number of paths is then a limit.
    /// </summary>
    public double TargetStandardError { get; init; }

    /// <summary>The part of the target that is a fraction of the mean; see <see cref="TargetStandardError"/>.</summary>
    public double TargetRelativeStandardError { get; init; }

    /// <summary>
    /// A file in which an ensemble keeps its progress. The same call, made again, goes on from there to the result of an unbroken run.
    /// The file of another run is refused. The file stays when the run ends, and <see cref="Ensemble.Load(string)"/> reads it at any time.
    /// </summary>
    public string? CheckpointPath { get; init; }

    /// <summary>The least time between checkpoints: a minute by default. One is also written when a run ends, fails or is cancelled.</summary>
    public TimeSpan CheckpointInterval { get; init; } = TimeSpan.FromMinutes(1);

    /// <summary>The relative discrepancy that <c>CheckAccuracy</c> accepts: 5 % by default.</summary>
    public double AccuracyTolerance { get; init; } = 0.05;

    /// <summary>Receives each warning of a result, such as lost paths. When null, warnings go to standard error.</summary>
    public Action<string>? OnWarning { get; init; }

    /// <summary>Receives the warnings with their codes, if there is no <see cref="OnWarning"/>.</summary>
    internal Action<Warning>? OnFinding { get; init; }

    /// <summary>The first path and the one after the last of the whole run that an ensemble is a shard of. Its file records them.</summary>
    internal (long First, long End)? WholeRun { get; init; }

    /// <summary>The paths that all MPI ranks solve at once, for which each rank plans.</summary>
    internal long? PathsOfAllRanks { get; init; }

    /// <summary>What a caller adds to the identity of a run. Its file records them, and its shards must agree on them.</summary>
    internal IReadOnlyList<(string Name, string Value)> Labels { get; init; } = [];

    /// <summary>Makes an ensemble a replay of paths that were verified before, so many rungs higher. It verifies and reviews nothing.</summary>
    internal int? ReplayLevel { get; init; }

    internal static SolverOptions Default { get; } = new();

    internal bool NamesMethod => method is not null;

    /// <summary>The options of a run that only serves to check another: it keeps, reports and saves nothing.</summary>
    internal SolverOptions ForComparison() => this with
    {
        FirstPath = 0,
        KeepPaths = false,
        Distributions = false,
        Covariances = false,
        Progress = null,
        CheckpointPath = null,
        TargetStandardError = 0,
        TargetRelativeStandardError = 0,
    };

    /// <summary>The options that solve some of an ensemble's paths again, and keep them.</summary>
    internal SolverOptions ForReplay(StepGrid? grid, long firstPath, int level = 0) => ForComparison() with
    {
        Grid = grid,
        FirstPath = firstPath,
        ReplayLevel = level,
        KeepPaths = true,
        Observables = [],
        ObservableNames = [],
        VerifiedComponents = null,
        OnWarning = _ => { },
    };
}
