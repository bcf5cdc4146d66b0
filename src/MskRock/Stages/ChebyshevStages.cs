using System.Runtime.CompilerServices;

namespace MskRock.Stages;

/// <summary>
/// The coefficients of the s-stage Chebyshev recurrence, one stage at a time. The generator compiles this file too.
/// With the increments D_j = K_j − K_(j−1), stage j is D_j = Momentum·D_(j−1) + Weight·τ·f(K_(j−1)), and D_0 is the noise.
/// The paper's form ν_j·K_(j−1) + κ_j·K_(j−2) is the same, but drifts because ν_j + κ_j does not round to 1.
/// </summary>
internal struct ChebyshevStages
{
    /// <summary>The values that a table holds for each count before its stages: <see cref="Shift"/> and <see cref="Theta"/>.</summary>
    public const int HeaderLength = 2;

    /// <summary>The values that a table holds for each stage: momentum, weight and time.</summary>
    public const int RowLength = 3;

    // ω0 − 1. Nothing below forms ω0 itself, whose rounding would lose most of ε/s² at large s.
    private readonly double excess;
    private readonly double omega1;
    private readonly int count;
    private int stage;
    private double previous;
    private double current;
    private double rise;
    private double timeStep;

    public ChebyshevStages(int count, double damping)
    {
        this.count = count;
        excess = damping / ((double)count * count);
        omega1 = ValueOverSlope(count, excess);
        Shift = count * omega1 / 2;
        Theta = count % 2 == 0 ? ValueOverSlope(count / 2, excess) / (2 * omega1) : 0;
        previous = current = 1;
        rise = -excess;
    }

    /// <summary>ν_1 or β_1: how much of the noise the first stage adds to its argument.</summary>
    public double Shift { get; }

    /// <summary>θ_1 of the damped diffusion, for an even count.</summary>
    public double Theta { get; }

    /// <summary>−κ_j, or κ_1 in the first stage.</summary>
    public double Momentum { get; private set; }

    /// <summary>μ_j or α_j.</summary>
    public double Weight { get; private set; }

    /// <summary>c_(j−1): the fraction of the step at which this stage evaluates the drift.</summary>
    public double Time { get; private set; }

    /// <summary>Where a count starts in a table that holds the counts from 1 upwards.</summary>
    public static int TableOffset(int count) => (HeaderLength * (count - 1)) + (RowLength * (count - 1) * count / 2);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        if (stage == count)
        {
            return false;
        }

        rise += 2 * excess * current;
        double next = current + rise;
        Momentum = stage == 0 ? count * omega1 / next : previous / next;
        Weight = (stage == 0 ? 1 : 2) * omega1 * current / next;
        Time += timeStep;
        timeStep = (Momentum * timeStep) + Weight;
        (previous, current) = (current, next);
        stage++;
        return true;
    }

    // T_n(ω0) / T_n'(ω0), by Taylor series about 1. A recurrence would err by √n roundings, which the stages magnify n times.
    public static double ValueOverSlope(int degree, double excess)
    {
        double square = (double)degree * degree, term = 1, value = 1, slope = 0;
        for (int k = 0; k < 16; k++)
        {
            double derivative = term * (square - (k * k)) / ((2 * k) + 1);
            term = derivative * excess / (k + 1);
            (value, slope) = (value + term, slope + derivative);
        }

        return value / slope;
    }
}
