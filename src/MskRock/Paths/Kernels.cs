namespace MskRock.Paths;

/// <summary>A problem's kernels on <c>double</c>, <c>Vector</c> and <c>Vector512</c>. Each thread makes its own copy of one.</summary>
internal sealed class Kernels(ProblemShape shape, Func<IKernel> scalar, Func<IKernel>? vector, Func<IKernel>? wide)
{
    // Scalar code already takes the stages of a longer state on vectors, and need not copy it for each call.
    private const int MostComponentsOfCalls = 64;
    private readonly bool lanesPay = !shape.CallsEachLane || shape.Dimension <= MostComponentsOfCalls;
    private JumpForecast? forecast;
    private RowLayout? rows;
    private Team team;

    public ProblemShape Shape => shape;

    public IKernel Scalar() => rows is null ? scalar() : new RowKernel(rows, scalar(), team);

    /// <summary>Checks the arguments, and <c>FastIndices</c> against what <c>Fast</c> does. From then on, one long path is taken by rows.</summary>
    public Run Prepare(ReadOnlySpan<double> x0, double t0, double t1, SolverOptions options, long paths = 1)
    {
        ArgumentNullException.ThrowIfNull(options);

        // Exact jumps take no steps.
        var run = new Run(shape, x0, t0, t1, shape.Jumps is { IsExact: true, IsHybrid: false } ? options with { StepSize = 0, Grid = null } : options);
        forecast ??= shape.Jumps is null ? null : new(run, paths);
        FastIndicesProbe.Check(scalar(), run.Scheme, t0, run.Start);
        (rows, team) = (rows ?? RowLayout.For(run, scalar()), run.Scheme.Team);
        return rows is null ? run : run.Of(rows.Shape);
    }

    public PathBatch CreateBatch(Run run, bool useLanes, bool reused) => shape.Jumps is null
        ? Create(new BatchFactory(run, reused), useLanes && rows is not { IsSplit: true })
        : new JumpBatch(Jumper.For((IJumpKernel)scalar(), run, useLanes), run, forecast);

    /// <summary>Makes something on the widest lanes that the problem and the machine have, or else on one.</summary>
    public TResult Create<TResult>(ILaneFactory<TResult> factory, bool useLanes) =>
        useLanes && lanesPay && wide is not null && WideLanes.AreFaster
            ? shape.IsPaired ? factory.Create<WidePair>(wide()) : factory.Create<WideLanes>(wide())
        : useLanes && lanesPay && vector is not null && Vector.IsHardwareAccelerated
            ? shape.IsPaired ? factory.Create<VectorPair>(vector()) : factory.Create<VectorLanes>(vector())
        : factory.Create<OneLane>(Scalar());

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
