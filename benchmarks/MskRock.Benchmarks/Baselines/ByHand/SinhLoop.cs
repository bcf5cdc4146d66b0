using System.Runtime.CompilerServices;
using MskRock.Benchmarks.Baselines.Loops;
using MskRock.Benchmarks.Workloads;
using static MskRock.Benchmarks.Baselines.Arithmetic;
using Real = double;

namespace MskRock.Benchmarks.Baselines.ByHand.Scalar;

/// <summary>mSK-ROCK with s = 1 and m = 2 written out. The diffusion and the damping share the root √(x² + 1).</summary>
internal sealed class SinhLoop(Workload workload) : LaneLoop(workload, LanesOf<Real>())
{
    private readonly Chebyshev outer = new(1), inner = new(2);
    private readonly double[] state = new double[LanesOf<Real>()];

    protected override Span<double> State => state;

    [MethodImpl(Hot)]
    protected override void Advance(double h, ReadOnlySpan<double> dW)
    {
        (ChebyshevStage first, ChebyshevStage second, double eta) = (inner.Stages[0], inner.Stages[1], h * Chebyshev.EtaFactor(new(1, 2)));
        Real x = View<Real>(state, 1)[0], one = Of<Real>(1), lead = Of<Real>(first.Kick * inner.Theta * eta), shift = Of<Real>(outer.Shift);
        Real kept = Of<Real>(first.Momentum * inner.Theta), damped = Of<Real>(first.Weight / 2), inward = Of<Real>(first.Weight * eta);
        Real early = Of<Real>(h * first.Weight * (1 + second.Momentum)), late = Of<Real>(h * second.Weight), half = Of<Real>(0.5);
        foreach (Real increment in View<Real>(dW, dW.Length / LanesOf<Real>()))
        {
            Real root = Sqrt(Fma(x, x, one)), noise = root * (Math.Sqrt(0.5) * increment), kicked = Fma(lead, noise, x);
            noise = Fma(damped, Sqrt(Fma(kicked, kicked, one)) - root, kept * noise);
            Real y = Fma(shift, noise, x), slow = 0.25 * y, force = Fma(half, Sqrt(Fma(y, y, one)), slow), u = Fma(inward, force, y);
            x = Fma(late, Fma(half, Sqrt(Fma(u, u, one)), slow), Fma(early, force, x + noise));
        }

        View<Real>(state, 1)[0] = x;
    }
}
