namespace MskRock.Stages;

/// <summary>
/// What m inner stages make of a constant Jacobian A, in about log m products of matrices. With w = ω0 + ω1·ηA, the averaged force is
/// Φ = (T_m(w) − T_m(ω0))/(w − ω0) times the drift, and the damped diffusion is Ψ = U_(m/2−1)(w)·(1 + ω1·ηA/2)
/// times the noise, each scaled to be 1 where A is 0.
/// </summary>
/// <param name="rows">The rows of A that are not zero, which come first.</param>
/// <param name="columns">The size of A.</param>
/// <param name="damping">ε.</param>
internal sealed class ChebyshevDoubling(int rows, int columns, double damping)
{
    // Each matrix is its first rows and then one number, its value where A is 0. That is also the diagonal of its other rows.
    private readonly double[] argument = new double[(rows * columns) + 1];
    private Degree low = new(rows * columns), high = new(rows * columns), even = new(rows * columns), odd = new(rows * columns);

    /// <summary>Gives the first rows of Φ and Ψ, from those of A.</summary>
    [MethodImpl(Jit.Hot)]
    public void Evaluate(ReadOnlySpan<double> slopes, int m, double eta, Span<double> phi, Span<double> psi)
    {
        double excess = damping / ((double)m * m), omega1 = ChebyshevStages.ValueOverSlope(m, excess);
        for (int i = 0; i < slopes.Length; i++)
        {
            argument[i] = omega1 * eta * slopes[i];
        }

        argument[^1] = 0;
        Shift(argument, excess);
        Climb(m / 2);
        Twice(low);
        Product(odd.U, low.U, argument, 0.5, 1 - (excess / 2));
        for (int i = 0; i < slopes.Length; i++)
        {
            (phi[i], psi[i]) = (even.Secant[i] / even.Secant[^1], odd.U[i] / odd.U[^1]);
        }
    }

    private static void Add(double[] sum, double factor, double[] term)
    {
        for (int i = 0; i < sum.Length; i++)
        {
            sum[i] += factor * term[i];
        }
    }

    // Takes the pair of degrees n and n + 1 from n = 0, one binary digit at a time.
    [MethodImpl(Jit.Hot)]
    private void Climb(int degree)
    {
        low.Clear();
        high.Clear();
        argument.CopyTo(high.Rise, 0);
        Shift(high.Secant, 1);
        Shift(high.U, 1);
        for (int digit = int.Log2(degree); digit >= 0; digit--)
        {
            bool isSet = ((degree >> digit) & 1) != 0;
            Between();
            Twice(isSet ? high : low);
            (low, high, even, odd) = isSet ? (odd, even, low, high) : (even, odd, low, high);
        }
    }

    // T_2n = 2·T_n² − 1 and U_(2n−1) = 2·U_(n−1)·T_n.
    [MethodImpl(Jit.Hot)]
    private void Twice(Degree n)
    {
        Product(even.Rise, n.Rise, n.Rise, 2, 4);
        Product(even.Secant, n.Secant, n.Rise, 2, 2 * (2 + n.Rise[^1]));
        Product(even.U, n.U, n.Rise, 2, 2);
    }

    // T_(2n+1) = 2·T_n·T_(n+1) − w and U_2n = 2·U_n·T_n − 1.
    [MethodImpl(Jit.Hot)]
    private void Between()
    {
        Product(odd.Rise, low.Rise, high.Rise, 2, 2);
        Add(odd.Rise, 2, high.Rise);
        Add(odd.Rise, -1, argument);
        Product(odd.Secant, low.Secant, high.Rise, 2, 2);
        Add(odd.Secant, 2 * (1 + low.Rise[^1]), high.Secant);
        Shift(odd.Secant, -1);
        Product(odd.U, high.U, low.Rise, 2, 2);
        Shift(odd.U, -1);
    }

    // result = left·(factor·right + shift).
    [MethodImpl(Jit.Hot)]
    private void Product(double[] result, double[] left, double[] right, double factor, double shift)
    {
        double corner = (factor * right[^1]) + shift;
        for (int start = 0; start < result.Length - 1; start += columns)
        {
            for (int j = 0; j < columns; j++)
            {
                result[start + j] = left[start + j] * (j < rows ? shift : corner);
            }

            for (int k = 0; k < rows; k++)
            {
                double weight = factor * left[start + k];
                for (int j = 0; weight != 0 && j < columns; j++)
                {
                    result[start + j] += weight * right[(k * columns) + j];
                }
            }
        }

        result[^1] = left[^1] * corner;
    }

    private void Shift(double[] matrix, double amount)
    {
        for (int i = 0; i < rows; i++)
        {
            matrix[i * (columns + 1)] += amount;
        }

        matrix[^1] += amount;
    }

    private sealed class Degree(int entries)
    {
        /// <summary>T_n(w) − 1, which keeps the digits of slow modes.</summary>
        public double[] Rise { get; } = new double[entries + 1];

        /// <summary>(T_n(w) − T_n(ω0))/(w − ω0).</summary>
        public double[] Secant { get; } = new double[entries + 1];

        /// <summary>U_(n−1)(w).</summary>
        public double[] U { get; } = new double[entries + 1];

        public void Clear()
        {
            Array.Clear(Rise);
            Array.Clear(Secant);
            Array.Clear(U);
        }
    }
}
