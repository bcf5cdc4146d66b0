namespace MskRock.Paths;

/// <summary>A problem's kernels on <c>double</c>, <c>Vector</c> and <c>Vector512</c>. Each thread makes its own copy of one.</summary>
internal sealed class Kernels(ProblemShape shape, Func<IKernel> scalar, Func<IKernel>? vector, Func<IKernel>? wide)
{
    // Scalar code already takes the stages of a longer state on vectors, and need not copy it for each call.
    private const int MostComponentsOfCalls = 64;
    private readonly bool lanesPay = !shape.CallsEachLane || shape.Dimension <= MostComponentsOfCalls;
    private JumpForecast? forecast;

    public ProblemShape Shape => shape;

    /// <summary>The scalar kernel as it was generated, or as a run takes it.</summary>
    public IKernel Scalar(Run? run = null) => run?.Shape.ByRows is { } byRows ? byRows(scalar(), run.Scheme.Team) : scalar();

    /// <summary>Checks the arguments, and <c>FastIndices</c> against what <c>Fast</c> does.</summary>
    public Run Prepare(ReadOnlySpan<double> x0, double t0, double t1, SolverOptions options, long paths = 1)
    {
        ArgumentNullException.ThrowIfNull(options);

        // Exact jumps take no steps.
        var run = new Run(shape, x0, t0, t1, shape.Jumps is { TakesSteps: false } ? options with { StepSize = 0, Grid = null } : options);
        forecast ??= shape.Jumps is null ? null : new(run, paths);
        FastIndicesProbe.Check(scalar(), run.Scheme, t0, run.Start);
        return RowLayout.For(run, scalar()) is { } rows ? run.Of(rows.Shape) : run;
    }

    // The generated lanes do not know a Fast that was split off.
    public PathBatch CreateBatch(Run run, bool useLanes, bool reused) => shape.Jumps is null
        ? Create(new BatchFactory(run, reused), useLanes && run.Shape.Fast is null == shape.Fast is null, run)
        : new JumpBatch(Jumper.For((IJumpKernel)scalar(), run, useLanes), run, forecast);

    /// <summary>Makes something on the widest lanes that the problem and the machine have, or else on one.</summary>
    public TResult Create<TResult>(ILaneFactory<TResult> factory, bool useLanes, Run? run = null) =>
        useLanes && lanesPay && wide is not null && WideLanes.AreFaster
            ? shape.IsPaired ? factory.Create<WidePair>(wide()) : factory.Create<WideLanes>(wide())
        : useLanes && lanesPay && vector is not null && Vector.IsHardwareAccelerated
            ? shape.IsPaired ? factory.Create<VectorPair>(vector()) : factory.Create<VectorLanes>(vector())
        : factory.Create<OneLane>(Scalar(run));

    private sealed class BatchFactory(Run run, bool reused) : ILaneFactory<PathBatch>
    {
        public PathBatch Create<T>(IKernel kernel)
            where T : unmanaged, ILanes<T> => new PathBatch<T>(kernel, run, reused);
    }
}

/// <summary>Makes a driver for a kernel of any width.</summary>
internal interface ILaneFactory<out TResult>
{
    TResult Create<T>(IKernel kernel)
        where T : unmanaged, ILanes<T>;
}
