using System.Runtime.CompilerServices;
using MskRock.Benchmarks.Steps;
using static MskRock.Benchmarks.Baselines.Arithmetic;
using static MskRock.Samples.HeatShock.HeatShockNetwork;
using Real = double;

namespace MskRock.Benchmarks.Baselines.ByHand.Scalar;

/// <summary>mSK-ROCK with averaged noise, for heat shock alone. Its fast reactions share no species, so they take stages apart.</summary>
internal sealed class HeatShockStep(StageCounts counts) : BareStep(Species, HeatShockReactions.Count, LanesOf<Real>())
{
    private const int Species = HeatShockReactions.Species;
    private const double R5 = 0.0254, R17 = 2540, R15 = 2.54;
    private readonly ChebyshevStage[] outer = new Chebyshev(counts.Outer).Stages, inner = new Chebyshev(counts.Inner).Stages;
    private readonly double etaFactor = Chebyshev.EtaFactor(counts);
    private readonly AlignedBuffer rates = new(HeatShockReactions.Count * LanesOf<Real>());
    private readonly AlignedBuffer increments = new(Species * LanesOf<Real>()), forces = new(Species * LanesOf<Real>());
    private readonly AlignedBuffer firstPoint = new(Species * LanesOf<Real>());

    [MethodImpl(Hot)]
    public override void Step(double h, ReadOnlySpan<double> dW)
    {
        Span<double> state = State, increment = increments.Span, force = forces.Span, point = firstPoint.Span;
        double eta = h * etaFactor;
        HeatShockReactions.Rates(state, rates.Span);
        Fire(rates.Span, 0, dW);
        increment.Clear();
        HeatShockReactions.Apply(rates.Span, increment);
        DampNoise(eta, state, increment);

        Span<Real> x = View<Real>(state, Species), d = View<Real>(increment, Species);
        Span<Real> f = View<Real>(force, Species), shifted = View<Real>(point, Species);
        for (int i = 0; i < Species; i++)
        {
            shifted[i] = Fma(outer[0].Kick, d[i], x[i]);
        }

        foreach (ref readonly ChebyshevStage stage in outer.AsSpan())
        {
            HeatShockSlow.Evaluate(point, force);
            AverageForce(eta, point, force);
            Real momentum = Of<Real>(stage.Momentum), weight = Of<Real>(stage.Weight * h);
            for (int i = 0; i < Species; i += 2)
            {
                Real even = Fma(weight, f[i], momentum * d[i]), odd = Fma(weight, f[i + 1], momentum * d[i + 1]);
                (d[i], d[i + 1]) = (even, odd);
                x[i] += even;
                x[i + 1] += odd;
            }

            point = state;
        }
    }

    [MethodImpl(Hot)]
    private void AverageForce(double eta, ReadOnlySpan<double> point, Span<double> force)
    {
        Span<Real> y = View<Real>(point, Species), f = View<Real>(force, Species);
        var r5 = new Binding(R5 * eta, eta, y[S1], y[S6], f[S1], f[S6]);
        var r17 = new Binding(R17 * eta, eta, y[S5], y[S11], f[S5], f[S11]);
        var r15 = new Binding(R15 * eta, eta, y[S3], y[S10], f[S3], f[S10]);
        foreach (ref readonly ChebyshevStage stage in inner.AsSpan())
        {
            Real momentum = Of<Real>(stage.Momentum), weight = Of<Real>(stage.Weight), time = Of<Real>(stage.Time);
            r5.Stage(momentum, weight, time);
            r17.Stage(momentum, weight, time);
            r15.Stage(momentum, weight, time);
        }

        Settle(eta, r5.Change, r17.Change, r15.Change, f);
    }

    [MethodImpl(Hot)]
    private void DampNoise(double eta, ReadOnlySpan<double> state, Span<double> noise)
    {
        Span<Real> x = View<Real>(state, Species), g = View<Real>(noise, Species);
        Binding v5 = new(R5 * eta, eta, x[S1], x[S6], g[S1], g[S6]), w5 = v5;
        Binding v17 = new(R17 * eta, eta, x[S5], x[S11], g[S5], g[S11]), w17 = v17;
        Binding v15 = new(R15 * eta, eta, x[S3], x[S10], g[S3], g[S10]), w15 = v15;
        foreach (ref readonly ChebyshevStage stage in inner.AsSpan())
        {
            Real momentum = Of<Real>(stage.Momentum), weight = Of<Real>(stage.Weight), time = Of<Real>(stage.Time);
            v5.Stage(momentum, weight, time);
            v17.Stage(momentum, weight, time);
            v15.Stage(momentum, weight, time);
            w5.UnforcedStage(momentum, weight);
            w17.UnforcedStage(momentum, weight);
            w15.UnforcedStage(momentum, weight);
        }

        Settle(eta, v5.Change - w5.Change, v17.Change - w17.Change, v15.Change - w15.Change, g);
    }

    [MethodImpl(Inline)]
    private static void Settle(double eta, Real change5, Real change17, Real change15, Span<Real> f)
    {
        double unscale = 1 / (eta * eta);
        Binding.Settle(change5 * (unscale * (1 / R5)), ref f[S1], ref f[S6], ref f[S7]);
        Binding.Settle(change17 * (unscale * (1 / R17)), ref f[S5], ref f[S11], ref f[S13]);
        Binding.Settle(change15 * (unscale * (1 / R15)), ref f[S3], ref f[S10], ref f[S12]);
    }
}
