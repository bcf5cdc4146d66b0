using MskRock.Samples.HeatShock;

namespace MskRock.Benchmarks.Workloads;

internal delegate Ensemble EnsembleSolver(
    ReadOnlySpan<double> x0, double t0, double t1, long paths, SolverOptions options, CancellationToken cancellationToken);

/// <summary>A problem with its start, end and step, and a number of <paramref name="Paths"/> that takes a fraction of a second.</summary>
internal sealed record Workload(string Name, EnsembleSolver Solver, double[] Start, double End, double StepSize, int Paths)
{
    public static readonly string[] Names = ["sinh", "two-component", "dimerization", "heat-shock", "published", "mesh"];

    public static Workload Decay => new("decay", new Decay().SolveEnsemble, [1], 2, 0.01, 32_768);

    public static Workload Sinh => new("sinh", new Sinh().SolveEnsemble, [0], 1, 1.0 / 256, 8192);

    public static Workload TwoComponent => new("two-component", new TwoComponent().SolveEnsemble, [1, 1], 4, 1.0 / 64, 2048);

    public static Workload Dimerization =>
        new("dimerization", new Dimerization().SolveEnsemble, [0, 1000, 0, 30_000, 0, 0, 0], 10, 10.0 / 1024, 128);

    public static Workload HeatShock =>
        new("heat-shock", new PaperHeatShock().SolveEnsemble, HeatShockNetwork.InitialState, HeatShockNetwork.EndTime, HeatShockNetwork.StepSize, 16);

    /// <summary>The sample's form of the equation, which has the spreads of the chemistry and so can be solved to a tolerance.</summary>
    public static Workload HeatShockToATolerance =>
        new("heat-shock", new HeatShockModel().SolveEnsemble, HeatShockNetwork.InitialState, HeatShockNetwork.EndTime, 0, 16);

    public int Steps => (int)Math.Round(End / StepSize);

    /// <summary>One thread, lanes, mSK-ROCK and the problem's own damping.</summary>
    public SolverOptions Options => new() { StepSize = StepSize, Seed = 1, MaxDegreeOfParallelism = 1, OnWarning = _ => { } };

    public static Workload Relaxation(double rate) =>
        new("relaxation", new Relaxation { Lambda = rate }.SolveEnsemble, [1, 1], 5, 0.01, 4096);

    public static Workload Mesh(int cells)
    {
        var mesh = new GradedMesh(cells);
        return new Workload("mesh", mesh.SolveEnsemble, mesh.InitialState, 64, 4, 1);
    }

    /// <summary>The workload of one of the <see cref="Names"/>, or null if this build lacks it.</summary>
    public static Workload? Named(string name) => name switch
    {
        "decay" => Decay,
        "sinh" => Sinh,
        "two-component" => TwoComponent,
        "dimerization" => Dimerization,
        "heat-shock" => HeatShock,
        "published" => PublishedNetwork.Workload,
        "mesh" => Mesh(100_000),
        _ => throw new ArgumentException($"There is no workload '{name}'. Choose from {string.Join(", ", Names)}.", nameof(name)),
    };

    public Ensemble Solve(SolverOptions? options = null) => Solver(Start, 0, End, Paths, options ?? Options, CancellationToken.None);
}
