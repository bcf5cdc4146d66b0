using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MskRock.CompilerServices;
using MskRock.Runs;
using MskRock.Simd;

namespace MskRock.Benchmarks.Steps;

/// <summary>A problem's generated kernels, driven below the public API.</summary>
internal sealed class GeneratedKernels<TScalar, TVector, TWide>(ProblemShape shape, TScalar scalar, TVector vector, TWide wide)
    : IGeneratedKernels
    where TScalar : struct, IKernel
    where TVector : struct, IKernel
    where TWide : struct, IKernel
{
    public BareStep Scalar(SolverOptions options) => new StepperStep(shape, new StepEngine<TScalar>(Solver.Create(shape, scalar), scalar, options));

    public BareStep Lanes(SolverOptions options) => (WideLanes.AreFaster, shape.IsPaired) switch
    {
        (true, true) => new KernelStep<TWide, WidePair>(shape, wide, options),
        (true, false) => new KernelStep<TWide, WideLanes>(shape, wide, options),
        (false, true) => new KernelStep<TVector, VectorPair>(shape, vector, options),
        (false, false) => new KernelStep<TVector, VectorLanes>(shape, vector, options),
    };

    public IReadOnlyList<MetStages> Record(double[] start, double end, int paths, SolverOptions options)
    {
        var log = new StageLog();
        Solver.Create(shape, new Recorder<TScalar, double>(scalar, log), new Recorder<TVector, Vector<double>>(vector, log),
            new Recorder<TWide, Vector512<double>>(wide, log)).SolveEnsemble(start, 0, end, paths, options, CancellationToken.None);
        return log.Steps();
    }

    /// <summary>What the public <c>Stepper.Step</c> forwards to, with its checks of the arguments and of the result.</summary>
    private sealed class StepperStep(ProblemShape shape, StepEngine<TScalar> engine) : BareStep(shape.Dimension, shape.NoiseDimension, 1)
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Step(double h, ReadOnlySpan<double> dW) => engine.Step(0, h, State, dW);
    }

    private sealed class KernelStep<TKernel, T> : BareStep
        where TKernel : struct, IKernel
        where T : unmanaged, ILanes<T>
    {
        private readonly StepPlan plan;
        private readonly AlignedBuffer kick;
        private TKernel kernel;
        private AlignedBuffer next;

        public KernelStep(ProblemShape shape, TKernel kernel, SolverOptions options)
            : base(shape.Dimension, shape.NoiseDimension, T.Count)
        {
            (this.kernel, next) = (kernel, new AlignedBuffer(State.Length));
            StageCounts stages = options.Stages ?? throw new ArgumentException("A bare step needs Stages.", nameof(options));
            plan = new Scheme(shape, options).CreatePlan(T.Count, 16);
            plan.SetStages<T>(LaneSet.First(T.Count), stages.Outer, stages.Inner);
            kick = new AlignedBuffer(State.Length);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Step(double h, ReadOnlySpan<double> dW)
        {
            kernel.Advance(plan, 0, h, 1, State, dW, next.Span, kick.Span);
            (Current, next) = (next, Current);
        }
    }

    private struct Recorder<TKernel, T>(TKernel kernel, StageLog log) : IKernel
        where TKernel : struct, IKernel
        where T : unmanaged
    {
        public void Advance(
            StepPlan plan, double t, double h, int steps, ReadOnlySpan<double> x, ReadOnlySpan<double> dW, Span<double> states, Span<double> kicks)
        {
            log.Add(plan, new StageCounts(plan.OuterStages<T>().Length, plan.InnerStages<T>().Length), h, steps, x);
            kernel.Advance(plan, t, h, steps, x, dW, states, kicks);
        }

        public void EvaluateFast(double t, ReadOnlySpan<double> x, Span<double> dx) => kernel.EvaluateFast(t, x, dx);

        public void EvaluateDiffusion(double t, ReadOnlySpan<double> x, ReadOnlySpan<double> dW, Span<double> dx) =>
            kernel.EvaluateDiffusion(t, x, dW, dx);

        public void EvaluateSlow(double t, ReadOnlySpan<double> x, Span<double> dx) => kernel.EvaluateSlow(t, x, dx);

        public void BoundRadii(double t, ReadOnlySpan<double> x, Span<double> slow, Span<double> fast) => kernel.BoundRadii(t, x, slow, fast);
    }
}
