namespace MskRock.Paths;

/// <summary>A problem's kernels on <c>double</c>, <c>Vector</c> and <c>Vector512</c>. Each thread makes its own copy of one.</summary>
internal sealed class Kernels(ProblemShape shape, Func<IKernel> scalar, Func<IKernel>? vector, Func<IKernel>? wide)
{
    // Scalar code already takes the stages of a longer state on vectors, and need not copy it for each call.
    private const int MostComponentsOfCalls = 64;
    private readonly bool lanesPay = !shape.CallsEachLane || shape.Dimension <= MostComponentsOfCalls;

    public ProblemShape Shape => shape;

    public IKernel Scalar() => scalar();

    /// <summary>Checks the arguments, and <c>FastIndices</c> against what <c>Fast</c> does.</summary>
    public Run Prepare(ReadOnlySpan<double> x0, double t0, double t1, SolverOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        var run = new Run(shape, x0, t0, t1, options);
        FastIndicesProbe.Check(scalar(), run.Scheme, t0, run.Start);
        return run;
    }

    public PathBatch CreateBatch(Run run, bool useLanes, bool reused) =>
        useLanes && lanesPay && wide is not null && WideLanes.AreFaster ? Create<WideLanes, WidePair>(wide(), run, reused)
        : useLanes && lanesPay && vector is not null && Vector.IsHardwareAccelerated ? Create<VectorLanes, VectorPair>(vector(), run, reused)
        : new PathBatch<OneLane>(scalar(), run, reused);

    private PathBatch Create<TSingle, TPair>(IKernel kernel, Run run, bool reused)
        where TSingle : unmanaged, ILanes<TSingle>
        where TPair : unmanaged, ILanes<TPair> =>
        shape.IsPaired ? new PathBatch<TPair>(kernel, run, reused) : new PathBatch<TSingle>(kernel, run, reused);
}
