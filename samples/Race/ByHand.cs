namespace MskRock.Samples.Race;

/// <summary>The steps as one would write them from the paper: plain loops that call the problem's methods, and check nothing.</summary>
internal sealed class ByHand(Problem problem)
{
    private const int N = Problem.Dimension, MostStages = 200;
    private const double Damping = 0.05, Beta = 2 - (4 * Damping / 3);
    private static readonly Chebyshev[] Tables = [.. Enumerable.Range(0, MostStages + 1).Select(count => new Chebyshev(Math.Max(1, count)))];
    private readonly double[] noise = new double[N], kicked = new double[N], plain = new double[N], point = new double[N];
    private readonly double[] force = new double[N], fast = new double[N], u = new double[N], increment = new double[N], none = new double[N];

    public void EulerStep(double h, Span<double> x, ReadOnlySpan<double> dW)
    {
        problem.Fast(x, fast);
        problem.Slow(x, force);
        problem.Diffusion(x, noise);
        for (int i = 0; i < N; i++)
        {
            x[i] += (h * (fast[i] + force[i])) + (noise[i] * dW[i]);
        }
    }

    /// <summary>mSK-ROCK. It takes at most 200 stages of either kind.</summary>
    public void MultirateStep(double h, Span<double> x, ReadOnlySpan<double> dW)
    {
        (double fastRadius, double slowRadius) = Problem.Radii(x);
        int s = Math.Clamp((int)Math.Ceiling(Math.Sqrt(h * slowRadius / Beta)), 1, MostStages);
        int m = 2 * Math.Clamp((int)Math.Ceiling(Math.Sqrt(1 + (6 * h * fastRadius / (Beta * Beta * s * s))) / 2), 1, MostStages / 2);
        (Chebyshev outer, Chebyshev inner, double eta) = (Tables[s], Tables[m], 6 * h * m * m / (Beta * s * s * ((m * m) - 1)));

        // The damped diffusion: the difference that the noise makes to half of the inner stages.
        problem.Diffusion(x, noise);
        for (int i = 0; i < N; i++)
        {
            kicked[i] = inner.Theta * eta * noise[i] * dW[i];
        }

        InnerStages(inner, m / 2, eta, x, none, kicked, kicked);
        InnerStages(inner, m / 2, eta, x, none, none, plain);
        Span<double> move = kicked;
        for (int i = 0; i < N; i++)
        {
            move[i] = (kicked[i] - plain[i]) / eta;
            point[i] = x[i] + (outer.Shift * move[i]);
        }

        foreach ((double momentum, double weight) in outer.Stages)
        {
            // The averaged force, times η, is the move that the inner stages make under a frozen Slow.
            problem.Slow(point, force);
            InnerStages(inner, m, eta, point, force, none, plain);
            for (int i = 0; i < N; i++)
            {
                move[i] = (momentum * move[i]) + (weight * h / eta * plain[i]);
                point[i] = x[i] += move[i];
            }
        }
    }

    private void InnerStages(Chebyshev table, int count, double eta, ReadOnlySpan<double> from, double[] frozen, double[] kick, double[] offset)
    {
        for (int i = 0; i < N; i++)
        {
            (increment[i], u[i], offset[i]) = (kick[i], from[i] + (table.Shift * kick[i]), 0);
        }

        foreach ((double momentum, double weight) in table.Stages.AsSpan(0, count))
        {
            problem.Fast(u, fast);
            for (int i = 0; i < N; i++)
            {
                increment[i] = (momentum * increment[i]) + (weight * eta * (fast[i] + frozen[i]));
                offset[i] += increment[i];
                u[i] = from[i] + offset[i];
            }
        }
    }

    /// <summary>The coefficients for one count of stages, from the Chebyshev polynomials and their slopes at ω₀.</summary>
    private sealed class Chebyshev
    {
        public Chebyshev(int count)
        {
            double omega0 = 1 + (Damping / (count * count)), angle = Math.Acosh(omega0);
            double Value(int j) => Math.Cosh(j * angle);
            double Slope(int j) => j * Math.Sinh(j * angle) / Math.Sinh(angle);
            double omega1 = Value(count) / Slope(count);
            (Shift, Theta) = (count * omega1 / 2, Value(count / 2) / (2 * omega1 * Slope(count / 2)));
            Stages = [.. Enumerable.Range(0, count).Select(j =>
                j == 0 ? (count * omega1 / omega0, omega1 / omega0) : (Value(j - 1) / Value(j + 1), 2 * omega1 * Value(j) / Value(j + 1)))];
        }

        public (double Momentum, double Weight)[] Stages { get; }

        public double Shift { get; }

        public double Theta { get; }
    }
}
