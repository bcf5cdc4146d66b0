namespace MskRock;

/// <summary>How to solve a problem. Only <see cref="StepSize"/> has no default.</summary>
public sealed record SolverOptions
{
    /// <summary>The step τ. Steps are shortened to land on the save times and the end, and halved where they fail.</summary>
    public double StepSize { get; init; }

    /// <summary>With a path's number, selects its Brownian motion.</summary>
    public ulong Seed { get; init; }

    /// <summary>The number of the path that <c>Solve</c> runs, and of the first path of an ensemble.</summary>
    public long FirstPath { get; init; }

    /// <summary>Increasing times at which to record the state. The end time is always recorded, last.</summary>
    public IReadOnlyList<double> SaveAt { get; init; } = [];

    /// <summary>The scheme: mSK-ROCK by default.</summary>
    public Method Method { get; init; }

    /// <summary>Fixed stage counts; null chooses them at each step from the spectral radii.</summary>
    public StageCounts? Stages { get; init; }

    /// <summary>How the noise is damped; null takes the problem's own choice.</summary>
    public NoiseDamping? NoiseDamping { get; init; }

    /// <summary>The most threads that an ensemble uses: all cores by default, or with -1. Results do not depend on it.</summary>
    public int MaxDegreeOfParallelism { get; init; } = Environment.ProcessorCount;

    /// <summary>Whether an ensemble may run one path on each vector lane. Results do not depend on it.</summary>
    public bool Vectorize { get; init; } = true;

    /// <summary>Receives the fraction of the work that is done, rising to 1.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Whether an ensemble keeps every path's saved states, for <see cref="Ensemble.PathState"/>.</summary>
    public bool KeepPaths { get; init; }

    /// <summary>Functions of the state for an ensemble to average; see <see cref="Ensemble.Observables"/>.</summary>
    public IReadOnlyList<StateFunction> Observables { get; init; } = [];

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

    /// <summary>The first path and the one after the last of the whole run that an ensemble is a shard of. Its file records them.</summary>
    internal (long First, long End)? WholeRun { get; init; }
}
