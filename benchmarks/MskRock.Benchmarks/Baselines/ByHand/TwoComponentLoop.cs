using System.Runtime.CompilerServices;
using MskRock.Benchmarks.Baselines.Loops;
using MskRock.Benchmarks.Workloads;
using static MskRock.Benchmarks.Baselines.Arithmetic;
using Real = double;

namespace MskRock.Benchmarks.Baselines.ByHand.Scalar;

/// <summary>The two-component step in a loop, after the opening ramp. It is told the radii beforehand.</summary>
internal sealed class TwoComponentLoop : LaneLoop
{
    private const int Halvings = 10, Noises = 2;
    private const double SlowRadius = 1.1 * 700, FastRadius = 1.1 * 36_200;
    private readonly TwoComponentStep step;
    private readonly TwoComponentStep[] opening;

    public TwoComponentLoop(Workload workload)
        : base(workload, LanesOf<Real>())
    {
        Ramp = [.. Enumerable.Range(0, Halvings + 1).Select(k => Math.ScaleB(workload.StepSize, Math.Max(0, k - 1) - Halvings))];
        (step, opening) = (For(workload.StepSize), Array.ConvertAll(Ramp, For));

        static TwoComponentStep For(double h) => new(Chebyshev.Cover(h * SlowRadius, h * FastRadius));
    }

    protected override double[] Ramp { get; }

    protected override Span<double> State => step.State;

    [MethodImpl(Hot)]
    protected override void Open(ReadOnlySpan<double> dW)
    {
        for (int k = 0; k < opening.Length; k++)
        {
            State.CopyTo(opening[k].State);
            opening[k].Step(Ramp[k], dW[(k * Noises * LanesOf<Real>())..]);
            opening[k].State.CopyTo(State);
        }
    }

    [MethodImpl(Hot)]
    protected override void Advance(double h, ReadOnlySpan<double> dW)
    {
        for (int at = 0; at < dW.Length; at += Noises * LanesOf<Real>())
        {
            step.Step(h, dW[at..]);
        }
    }
}
