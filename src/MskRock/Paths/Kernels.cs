using System.Numerics;
using System.Runtime.Intrinsics;
using MskRock.CompilerServices;
using MskRock.Runs;
using MskRock.Simd;

namespace MskRock.Paths;

/// <summary>A problem's kernels, behind which the drivers are specialized for it.</summary>
internal abstract class Kernels(ProblemShape shape)
{
    public ProblemShape Shape => shape;

    /// <summary>Checks the arguments, and <c>FastIndices</c> against what <c>Fast</c> does.</summary>
    public Run Prepare(ReadOnlySpan<double> x0, double t0, double t1, SolverOptions options, double outerSurplus = 1)
    {
        ArgumentNullException.ThrowIfNull(options);
        var run = new Run(new Scheme(shape, options) { OuterSurplus = outerSurplus }, x0, t0, t1, options);
        Probe(run);
        return run;
    }

    public abstract PathBatch CreateBatch(Run run, bool useLanes, bool reused);

    protected abstract void Probe(Run run);
}

internal class Kernels<TScalar>(ProblemShape shape, TScalar scalar) : Kernels(shape)
    where TScalar : struct, IKernel
{
    public override PathBatch CreateBatch(Run run, bool useLanes, bool reused) => new PathBatch<TScalar, OneLane>(scalar, run, reused);

    protected override void Probe(Run run) => FastIndicesProbe.Check(scalar, run.Scheme, run.Grid.Start, run.Start);
}

internal sealed class Kernels<TScalar, TVector, TWide>(ProblemShape shape, TScalar scalar, TVector vector, TWide wide)
    : Kernels<TScalar>(shape, scalar)
    where TScalar : struct, IKernel
    where TVector : struct, IKernel
    where TWide : struct, IKernel
{
    public override PathBatch CreateBatch(Run run, bool useLanes, bool reused) =>
        useLanes && Vector512.IsHardwareAccelerated ? new PathBatch<TWide, WideLanes>(wide, run, reused)
        : useLanes && Vector.IsHardwareAccelerated ? new PathBatch<TVector, VectorLanes>(vector, run, reused)
        : base.CreateBatch(run, useLanes, reused);
}
