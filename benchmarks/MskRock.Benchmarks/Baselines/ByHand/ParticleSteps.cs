using System.Runtime.CompilerServices;
using MskRock.Benchmarks.Workloads;
using static MskRock.Benchmarks.Baselines.Arithmetic;
using Real = double;

namespace MskRock.Benchmarks.Baselines.ByHand.Scalar;

/// <summary>
/// mSK-ROCK for each kind of particle alone, on rows of a caller's states. A vector of rows takes the stages of its stiffest.
/// Each step knows its radius by a formula, and that one outer stage is enough. None checks its arguments or its result.
/// </summary>
internal static class ParticleSteps
{
    public static int Lanes => LanesOf<Real>();

    [MethodImpl(Hot)]
    public static void TwoModes(double h, Span<double> rows, double a, double b) => Modes(h, rows, 3, Of<Real>(a), Of<Real>(b), Math.Max(a, b));

    [MethodImpl(Hot)]
    public static void CarriedRates(double h, Span<double> rows)
    {
        (Real a, Real b) = (Load<Real>(rows, 3, 5), Load<Real>(rows, 4, 5));
        Modes(h, rows, 5, a, b, Largest(Max(a, b)));
    }

    /// <summary>The stages cover <paramref name="room"/> times the radius at the start, since it may grow within the step.</summary>
    [MethodImpl(Hot)]
    public static void Cubic(double h, Span<double> rows, ReadOnlySpan<double> dW, double room)
    {
        (Real start, Real v, Real w) = (Load<Real>(rows, 0, 2), Load<Real>(rows, 1, 2), Load<Real>(dW, 0, 1));
        InnerStages inner = InnerStages.Covering(h * room * CubicFollower.Rate * Fma(3, Largest(start * start), 1));
        ReadOnlySpan<ChebyshevStage> stages = inner.Stages;
        double eta = h * inner.EtaFactor, perEta = 1 / eta, rate = CubicFollower.Rate * eta;

        // The damped diffusion: half of the inner stages, with the noise and without.
        Real kick = inner.Theta * eta * w, kicked = start, plain = start, kickedIncrement = default, plainIncrement = default;
        foreach (ref readonly ChebyshevStage stage in stages[..(stages.Length / 2)])
        {
            CubicStage(stage, rate, Fma(stage.Kick, kick, v), ref kicked, ref kickedIncrement);
            CubicStage(stage, rate, v, ref plain, ref plainIncrement);
        }

        Real noise = (kicked - plain) * perEta, y0 = Fma(InnerStages.OuterShift, noise, start), y1 = Fma(InnerStages.OuterShift, w, v);
        Real push = -eta * y0, u = y0, increment = default;
        foreach (ref readonly ChebyshevStage stage in stages)
        {
            CubicStage(stage, rate, Fma(stage.Time, push, y1), ref u, ref increment);
        }

        Store(Fma(h * perEta, u - y0, start + noise), rows, 0, 2);
        Store(Fma(-h, y0, v + w), rows, 1, 2);
    }

    [MethodImpl(Inline)]
    private static void Modes(double h, Span<double> rows, int width, Real a, Real b, double radius)
    {
        InnerStages inner = InnerStages.Covering(h * radius);
        (Real x0, Real x1, Real x2) = (Load<Real>(rows, 0, width), Load<Real>(rows, 1, width), Load<Real>(rows, 2, width));
        double eta = h * inner.EtaFactor, stretch = 1 / inner.EtaFactor;
        Real force = -0.5 * (x0 + x1), push = eta * force, u0 = x0, u1 = x1, increment0 = default, increment1 = default;
        (a, b) = (eta * a, eta * b);
        foreach (ref readonly ChebyshevStage stage in inner.Stages.AsSpan())
        {
            Real target = Fma(stage.Time, push, x2);
            LinearStage(stage, a, target, ref u0, ref increment0);
            LinearStage(stage, b, target, ref u1, ref increment1);
        }

        Store(Fma(stretch, u0 - x0, x0), rows, 0, width);
        Store(Fma(stretch, u1 - x1, x1), rows, 1, width);
        Store(Fma(h, force, x2), rows, 2, width);
    }

    // The increment and the new value are formed side by side, which shortens the chain from one u to the next.
    [MethodImpl(Inline)]
    private static void LinearStage(in ChebyshevStage stage, Real rate, Real target, ref Real u, ref Real increment)
    {
        Real weight = stage.Weight * rate, drive = Fma(stage.Momentum, increment, weight * target);
        (increment, u) = (Fma(-weight, u, drive), Fma(-weight, u, u + drive));
    }

    [MethodImpl(Inline)]
    private static void CubicStage(in ChebyshevStage stage, double rate, Real target, ref Real u, ref Real increment)
    {
        double weight = stage.Weight * rate;
        Real drive = Fma(stage.Momentum, increment, weight * target), pull = -weight * u, cubic = Fma(u, u, Of<Real>(1));
        (increment, u) = (Fma(pull, cubic, drive), Fma(pull, cubic, u + drive));
    }
}
