using MskRock.Paths;
using MskRock.Runs;

namespace MskRock.Accuracy;

/// <summary>
/// Where even the refined step is stiff, both runs get a fast component's spread wrong, and may agree by chance. Fast components
/// soon forget their past, so redoing only the last moments of each path, with steps that resolve them, shows their true spread.
/// </summary>
internal sealed class ResolvedEnding
{
    // Euler's method errs in a variance by τρ/2, and the ending lasts about twenty relaxation times.
    private const double Stiffness = 0.04;
    private const int Steps = 512;
    private readonly double stepSize;

    private ResolvedEnding(double start, double stepSize) => (Start, this.stepSize) = (start, stepSize);

    public double Start { get; }

    /// <summary>Returns null if the refined step resolves the radii that the run met, or if the ending cannot be placed.</summary>
    public static ResolvedEnding? For(Run run, Tally work, double refinedStep)
    {
        double radius = (work.SlowRadius.Sum + work.FastRadius.Sum) / work.Steps, end = run.Times[^1];
        double step = Stiffness / radius, start = Math.Max(run.StartTime, end - (Steps * step));
        return run.Shape.HasNoise && refinedStep * radius > 4 * Stiffness && step > 1e-13 * Math.Abs(end) ? new(start, step) : null;
    }

    /// <summary>Each path's final state, from its state at <see cref="Start"/>. Paths that fail are left out.</summary>
    public Dictionary<long, double[]> Finish(Kernels kernels, Run run, IEnumerable<(long Path, double[] State)> starts, CancellationToken cancellation)
    {
        // The time origin differs, so these Brownian motions are new ones; another seed keeps them independent of the old.
        var options = new SolverOptions { StepSize = stepSize, Seed = ~run.Options.Seed, Method = Method.SkRock };
        Dictionary<long, double[]> ends = [];
        foreach ((long path, double[] state) in starts.Where(start => !double.IsNaN(start.State[0])))
        {
            Run ending = kernels.Prepare(state, Start, run.Times[^1], options);
            PathBatch batch = kernels.CreateBatch(ending, useLanes: false, reused: false);
            batch.Solve(path, 1, cancellation);
            if (batch.Failures[0] is null)
            {
                ends[path] = batch.Saved[0];
            }
        }

        return ends;
    }
}
