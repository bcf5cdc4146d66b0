using System.Runtime.CompilerServices;

namespace MskRock.Stages;

/// <summary>The paper's stability conditions on s, m and η. The generator compiles this file too.</summary>
internal readonly struct StageRule(double damping, bool isSecondOrder = false)
{
    /// <summary>The most stages of either kind. Round-off grows as the square of the count, and is about 1e-4 here.</summary>
    public const int MostStages = 1_000_000;

    /// <summary>The most fast evaluations s·m in a step.</summary>
    public const long MostEvaluations = 20_000_000;

    /// <summary>The damping at which β reaches zero.</summary>
    public const double DampingLimit = 1.5;

    /// <summary>A count is found from a root that is taken this much short, so that rounding can only leave it too small.</summary>
    public const double Short = 1 - 1e-12;

    private readonly double beta = isSecondOrder ? 0.65 : 2 - (4 * damping / 3);

    public int FewestStages => isSecondOrder ? 2 : 1;

    /// <summary>Inner stages call Fast at up to about this many steps from the start of one. It is that of s = 1, the latest.</summary>
    public double Foresight => 6 / OuterLimit(1);

    public static bool Allows(int outer, int inner) => outer <= MostStages && inner <= MostStages && (long)outer * inner <= MostEvaluations;

    /// <summary>The largest τ·ρ_S that s stages cover.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double OuterLimit(int outer) => isSecondOrder ? beta * (outer - 1) * (outer + 1) : beta * outer * outer;

    /// <summary>The largest τ·ρ_F that s and m stages cover is this times m² − 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double InnerUnit(int outer) => beta * OuterLimit(outer) * (1.0 / 6);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double InnerLimit(int outer, int inner) => (((double)inner * inner) - 1) * InnerUnit(outer);

    /// <summary>η / τ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double EtaFactor(int outer, int inner) => EtaTimesLimit(inner) * (1 / OuterLimit(outer));

    /// <summary>The part of η / τ that depends on m alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double EtaTimesLimit(int inner) => 6.0 * inner * inner / (((double)inner * inner) - 1);

    /// <summary>The smallest s that covers τ·ρ_S, or one more than <see cref="MostStages"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int OuterStages(double stiffness)
    {
        int outer = Math.Max(FewestStages, WholePart(Math.Sqrt(stiffness / beta)));

        // The root's whole part is one short as a rule, and may be two short for a second-order s.
        outer += OuterLimit(outer) < stiffness ? 1 : 0;
        return outer <= MostStages && OuterLimit(outer) < stiffness ? outer + 1 : outer;
    }

    /// <summary>The smallest even m that covers τ·ρ_F, or a count above <see cref="MostStages"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int InnerStages(int outer, double stiffness)
    {
        int inner = NearlyInnerStages(Short / InnerUnit(outer), stiffness);
        return InnerLimit(outer, inner) < stiffness ? inner + 2 : inner;
    }

    /// <summary>That count, or within a rounding of its limit the one before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int NearlyInnerStages(double perUnit, double stiffness) => (WholePart(Math.Sqrt(1 + (stiffness * perUnit))) | 1) + 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int WholePart(double count) =>
#if NET
        double.ConvertToIntegerNative<int>(double.MinNative(count, MostStages));
#else
        (int)Math.Min(count, MostStages);
#endif
}
