namespace MskRock.CompilerServices;

/// <summary>What a problem's generated methods forward to.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Solver
{
    private Solver(Kernels kernels) => Kernels = kernels;

    internal Kernels Kernels { get; }

    /// <summary>For a problem that runs only as scalar code.</summary>
    public static Solver Create<TScalar>(ProblemShape shape, TScalar scalar)
        where TScalar : struct, IKernel => new(new Kernels(shape, () => scalar, null, null));

    /// <summary>For a problem with kernels on <c>double</c>, <c>Vector</c> and <c>Vector512</c>.</summary>
    public static Solver Create<TScalar, TVector, TWide>(ProblemShape shape, TScalar scalar, TVector vector, TWide wide)
        where TScalar : struct, IKernel
        where TVector : struct, IKernel
        where TWide : struct, IKernel => new(new Kernels(shape, () => scalar, () => vector, () => wide));

    /// <summary>What a stepper that was not made by <c>CreateStepper</c> throws.</summary>
    public static InvalidOperationException DefaultStepper() =>
        new("This stepper is a default value. Get one from the problem's CreateStepper().");

    /// <summary>Solves one path.</summary>
    public Solution Solve(ReadOnlySpan<double> x0, double t0, double t1, SolverOptions options, CancellationToken cancellationToken)
    {
        Run run = Kernels.Prepare(x0, t0, t1, options);
        using Timer? notice = DebugBuildNotice.Schedule(run.Shape, options);
        (run, Plan? plan) = Planner.Choose(Kernels, run, 1, out PathBatch? solved, cancellationToken);
        PathBatch batch = solved ?? Kernels.CreateBatch(run, useLanes: false, reused: false);
        batch.OnStep = run.Options.Progress is { } progress ? new ProgressReporter(progress).Report : null;
        List<FiredEvent> events = [];
        if (batch.Logs is [var log])
        {
            log.List = events;
        }

        if (solved is null)
        {
            batch.Solve(options.FirstPath, 1, cancellationToken);
        }

        if (batch.Failures[0] is { } failure)
        {
            throw failure;
        }

        batch.OnStep?.Invoke(1);
        var solution = new Solution(run, plan, batch, events);
        run.Warn(solution.Findings);
        return solution;
    }

    /// <summary>Solves many paths.</summary>
    public Ensemble SolveEnsemble(
        ReadOnlySpan<double> x0, double t0, double t1, long paths, SolverOptions options, CancellationToken cancellationToken)
    {
        Run run = Kernels.Prepare(x0, t0, t1, options, paths);
        using Timer? notice = DebugBuildNotice.Schedule(run.Shape, options);
        var ensemble = new Ensemble(EnsembleJob.Solve(Kernels, run, paths, cancellationToken));
        run.Warn(ensemble.Findings);
        return ensemble;
    }

    /// <summary>Compares some paths with more accurate runs of themselves.</summary>
    public AccuracyReport CheckAccuracy(
        ReadOnlySpan<double> x0, double t0, double t1, long paths, SolverOptions options, CancellationToken cancellationToken)
    {
        (Run run, Judgement judgement) = AccuracyCheck.Compare(Kernels, Kernels.Prepare(x0, t0, t1, options), paths, cancellationToken);
        return Reports.OfACheck(run, judgement, paths);
    }
}
