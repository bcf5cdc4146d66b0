using System.Runtime.CompilerServices;

namespace MskRock.Benchmarks.Baselines;

/// <summary>The inner stages that go with one outer stage. Every count's are made beforehand.</summary>
internal sealed class InnerStages(int count)
{
    /// <summary>ν_1 of one outer stage.</summary>
    public const double OuterShift = (1 + Chebyshev.Damping) / 2;
    private static readonly InnerStages[] ByHalfCount = [.. Enumerable.Range(0, 256).Select(half => new InnerStages(2 * Math.Max(1, half)))];

    public ChebyshevStage[] Stages { get; } = new Chebyshev(count).Stages;

    public double Theta { get; } = new Chebyshev(count).Theta;

    public double EtaFactor { get; } = Chebyshev.EtaFactor(new(1, count));

    [MethodImpl(Arithmetic.Inline)]
    public static InnerStages Covering(double stiffness) =>
        ByHalfCount[(int)Math.Ceiling(Math.Sqrt(Arithmetic.Fma(stiffness, 1.5 / (Chebyshev.Beta * Chebyshev.Beta), 0.25)))];
}
