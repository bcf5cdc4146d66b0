using System.Runtime.CompilerServices;
using MskRock.Benchmarks.Workloads;
using static MskRock.Benchmarks.Baselines.Arithmetic;

namespace MskRock.Benchmarks.Baselines;

/// <summary>mRKC by hand around drifts that compute in single precision.</summary>
internal static class SinglePrecisionStep
{
    [MethodImpl(Hot)]
    public static void Take(double h, Span<double> x)
    {
        InnerStages inner = InnerStages.Covering(h * SinglePrecision.Rate);
        double eta = h * inner.EtaFactor, force = -(float)x[0], push = eta * force, u = x[0], increment = 0;
        foreach (ref readonly ChebyshevStage stage in inner.Stages.AsSpan())
        {
            double fast = -SinglePrecision.Rate * ((float)u - (float)Fma(stage.Time, push, x[1])), carried = stage.Momentum * increment;
            (increment, u) = (Fma(stage.Weight * eta, fast, carried), Fma(stage.Weight * eta, fast, u + carried));
        }

        (x[0], x[1]) = (x[0] + ((u - x[0]) / inner.EtaFactor), Fma(h, force, x[1]));
    }
}
