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

    private readonly double beta = isSecondOrder ? 0.65 : 2 - (4 * damping / 3);

    public int FewestStages => isSecondOrder ? 2 : 1;

    public static bool Allows(int outer, int inner) => outer <= MostStages && inner <= MostStages && (long)outer * inner <= MostEvaluations;

    /// <summary>The largest τ·ρ_S that s stages cover.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double OuterLimit(int outer) => isSecondOrder ? beta * (outer - 1) * (outer + 1) : beta * outer * outer;

    /// <summary>The largest τ·ρ_F that s and m stages cover.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double InnerLimit(int outer, int inner) => (((double)inner * inner) - 1) * beta * OuterLimit(outer) / 6;

    /// <summary>η / τ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double EtaFactor(int outer, int inner) => 6.0 * inner * inner / (OuterLimit(outer) * (((double)inner * inner) - 1));

    /// <summary>The smallest s that covers τ·ρ_S, or one more than <see cref="MostStages"/>.</summary>
    public int OuterStages(double stiffness)
    {
        int outer = (int)Math.Max(FewestStages, Math.Min(MostStages, Math.Sqrt(stiffness / beta) - 1));
        while (outer <= MostStages && OuterLimit(outer) < stiffness)
        {
            outer++;
        }

        return outer;
    }

    /// <summary>The smallest even m that covers τ·ρ_F, or a count above <see cref="MostStages"/>.</summary>
    public int InnerStages(int outer, double stiffness)
    {
        double estimate = Math.Sqrt(1 + (6 * stiffness / (beta * OuterLimit(outer))));
        int inner = 2 * (int)Math.Max(1, (Math.Min(MostStages, estimate) / 2) - 1);
        while (inner <= MostStages && InnerLimit(outer, inner) < stiffness)
        {
            inner += 2;
        }

        return inner;
    }
}
