namespace MskRock.Stability;

/// <summary>How a step treats a complex eigenvalue. The stability domains are thin strips along the negative real axis.</summary>
internal static class Amplification
{
    // Noise keeps a damped mode alive, and its variance is wrong by whatever share of the damping a step cancels. This share must remain.
    private const double KeptDamping = 0.6;

    /// <summary>
    /// By how much, as a logarithm, the step gets the mode's amplitude and phase wrong, beyond the size of its true
    /// growth or decay. It is negative for a mode that is damped well enough to forget the error.
    /// </summary>
    /// <param name="z">τ·λ.</param>
    /// <param name="s">The outer stages.</param>
    /// <param name="m">The inner stages, or 0 if the eigenvalue belongs to what the outer stages integrate.</param>
    /// <param name="scheme">The scheme.</param>
    public static double Excess(Complex z, int s, int m, Scheme scheme)
    {
        (Complex p, double damping) = (z, scheme.Shape.Damping);
        if (m > 0)
        {
            double eta = scheme.Rule.EtaFactor(s, m);
            p = Change(z * eta, m, damping) / eta;
        }

        Complex exponent = Complex.Log(1 + (scheme.Method == Method.SecondOrder ? SecondOrderChange(p, s) : Change(p, s, damping)));

        // A mode that should be all but gone may be wiped out, and its phase does not matter.
        double error = z.Real < -1 ? Math.Max(0, exponent.Real - z.Real) : Complex.Abs(exponent - z);
        double undamping = z.Real is >= -1 and < 0 ? exponent.Real - (KeptDamping * z.Real) : double.NegativeInfinity;
        return double.IsNaN(error) ? double.PositiveInfinity : Math.Max(error - Math.Abs(z.Real), undamping);
    }

    private static Complex SecondOrderChange(Complex z, int count)
    {
        (Complex offset, Complex older) = (0, 0);
        for (var stages = new SecondOrderStages(count); stages.MoveNext();)
        {
            Complex forces = z * ((stages.Weight * (1 + offset)) + stages.FirstWeight);
            (offset, older) = ((stages.Last * offset) + (stages.BeforeLast * older) + forces, offset);
        }

        return offset;
    }

    // A_count(z) − 1
    private static Complex Change(Complex z, int count, double damping)
    {
        if (count == 1)
        {
            return z;
        }

        (Complex increment, Complex offset) = (0, 0);
        for (var stages = new ChebyshevStages(count, damping); stages.MoveNext();)
        {
            increment = (stages.Momentum * increment) + (stages.Weight * z * (1 + offset));
            offset += increment;
        }

        return offset;
    }
}
