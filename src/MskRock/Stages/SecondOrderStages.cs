namespace MskRock.Stages;

/// <summary>
/// The coefficients of the second-order Chebyshev scheme of Sommeijer, Shampine and Verwer, one stage at a time. Stage j has the
/// stability polynomial 1 − b_j·T_j(ω0) + b_j·T_j(ω0 + ω1·z).
/// </summary>
internal struct SecondOrderStages
{
    private const double Damping = 2.0 / 13;
    private readonly int count;
    private readonly double omega0, omega1, firstScale;
    private int stage;
    private Polynomial previous, current = new(1, 0, 0);
    private double previousScale = 1, scale = 1;

    public SecondOrderStages(int count)
    {
        (this.count, omega0) = (count, 1 + (Damping / ((double)count * count)));

        // T_(−1) is T_1, which starts the recurrence.
        previous = new(omega0, 1, 0);
        (Polynomial before, Polynomial last) = (previous, current);
        for (int j = 0; j < count; j++)
        {
            (before, last) = (last, last.Next(before, omega0));
        }

        omega1 = last.Slope / last.Curvature;

        // With b_1 = b_2, no stage overshoots an equilibrium. Two stages are more accurate as Heun's method, with b_1 = 1/ω0.
        firstScale = count == 2 ? 1 / omega0 : 1 / (4 * omega0 * omega0);
    }

    /// <summary>μ_j.</summary>
    public double Last { get; private set; }

    /// <summary>ν_j.</summary>
    public double BeforeLast { get; private set; }

    /// <summary>μ̃_j.</summary>
    public double Weight { get; private set; }

    /// <summary>γ̃_j.</summary>
    public double FirstWeight { get; private set; }

    /// <summary>c_(j−1): the fraction of the step at which this stage evaluates the drift.</summary>
    public double Time { get; private set; }

    public bool MoveNext()
    {
        if (stage++ == count)
        {
            return false;
        }

        Polynomial next = current.Next(previous, omega0);
        double nextScale = stage == 1 ? firstScale : next.Curvature / (next.Slope * next.Slope);
        Last = 2 * omega0 * nextScale / scale;
        BeforeLast = -nextScale / previousScale;
        Weight = (stage == 1 ? 1 : 2) * omega1 * nextScale / scale;
        FirstWeight = stage == 1 ? 0 : ((scale * current.Value) - 1) * Weight;
        Time = scale * omega1 * current.Slope;
        (previous, current, previousScale, scale) = (current, next, scale, nextScale);
        return true;
    }

    /// <summary>T_j and its first two derivatives at ω0.</summary>
    private readonly record struct Polynomial(double Value, double Slope, double Curvature)
    {
        public Polynomial Next(Polynomial before, double at) => new(
            (2 * at * Value) - before.Value,
            (2 * Value) + (2 * at * Slope) - before.Slope,
            (4 * Slope) + (2 * at * Curvature) - before.Curvature);
    }
}
