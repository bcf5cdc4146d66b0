using System.Runtime.CompilerServices;
using MskRock.Benchmarks.Baselines.Loops;
using MskRock.Benchmarks.Workloads;
using static MskRock.Benchmarks.Baselines.Arithmetic;
using Real = double;

namespace MskRock.Benchmarks.Baselines.ByHand.Scalar;

/// <summary>SK-ROCK with one stage, which for this equation is x ← (1 − τ)·x + σ·(1 − τ·ν₁)·ΔW.</summary>
internal sealed class DecayLoop(Workload workload) : LaneLoop(workload, LanesOf<Real>())
{
    private readonly double shift = new Chebyshev(1).Shift;
    private readonly double[] state = new double[LanesOf<Real>()];

    protected override Span<double> State => state;

    [MethodImpl(Hot)]
    protected override void Advance(double h, ReadOnlySpan<double> dW)
    {
        Real x = View<Real>(state, 1)[0], keep = Of<Real>(1 - h), noise = Of<Real>(Decay.Sigma * (1 - (h * shift)));
        foreach (Real increment in View<Real>(dW, dW.Length / LanesOf<Real>()))
        {
            x = Fma(keep, x, noise * increment);
        }

        View<Real>(state, 1)[0] = x;
    }
}
