using MskRock.Multilevel;

namespace MskRock;

/// <summary>What every problem can do, besides its generated methods.</summary>
public static class ProblemExtensions
{
    private const int FewestToReviewEarly = 500;

    /// <summary>
    /// Estimates means to <see cref="SolverOptions.Tolerance"/>, which here covers steps and sampling together. It chooses the number of
    /// paths, and takes most of them on long steps where that pays.
    /// </summary>
    /// <param name="problem">A type with <see cref="SdeProblemAttribute"/> or <see cref="ReactionNetworkAttribute"/>.</param>
    /// <param name="x0">The state at <paramref name="t0"/>.</param>
    /// <param name="t0">The start time.</param>
    /// <param name="t1">The end time, which is always recorded.</param>
    /// <param name="options">The tolerance, the seed and the rest.</param>
    /// <param name="cancellationToken">Stops the work between steps.</param>
    /// <exception cref="SolverException">No path finished.</exception>
    public static MeanEstimate Estimate(
        this IProblem problem, ReadOnlySpan<double> x0, double t0, double t1, SolverOptions options, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        Kernels kernels = problem.CreateSolver().Kernels;
        Run asked = kernels.Prepare(x0, t0, t1, options);
        if (Unsuitable(asked.Options) is { } option)
        {
            throw new ArgumentException($"Estimate chooses its own steps and paths, and keeps only means. Leave {option} out, or call SolveEnsemble.", nameof(options));
        }

        using Timer? notice = DebugBuildNotice.Schedule(asked.Shape, options);
        (Run run, Plan? plan) = Planner.Choose(kernels, asked with { KeepsOnlyMeans = true }, cancellationToken);
        Warning[] early = [];
        LevelSum sum = new Estimator(kernels, run, plan!, cancellationToken) { OnReviewedGrown = ReviewEarly }.Solve();
        (AccuracyReport report, Warning[] findings) = EstimateReport.Of(sum, plan!.Evidence, cancellationToken);
        run.Warn(findings.ExceptBy(early.Select(each => each.Text), each => each.Text));
        return new(sum, report, findings.UnionBy(early, each => each.Code));

        // A model that is unfit can take the longest, so the user must not wait for the end to hear of it.
        void ReviewEarly(Level level)
        {
            IEnumerable<Warning> found = level.Count < FewestToReviewEarly ? [] : EnsembleJob.Review(level.Run, level.Totals);
            Warning[] fresh = [.. found.ExceptBy(early.Select(each => each.Code), each => each.Code)];
            early = [.. early, .. fresh];
            run.Warn(fresh);
        }
    }

    private static string? Unsuitable(SolverOptions options) => options switch
    {
        { StepSize: not 0 } => nameof(options.StepSize),
        { CheckpointPath: not null } => nameof(options.CheckpointPath),
        { TargetStandardError: not 0 } => nameof(options.TargetStandardError),
        { TargetRelativeStandardError: not 0 } => nameof(options.TargetRelativeStandardError),
        { KeepPaths: true } => nameof(options.KeepPaths),
        { Distributions: true } => nameof(options.Distributions),
        { Covariances: true } => nameof(options.Covariances),
        _ => null,
    };
}
