namespace MskRock.Stability;

/// <summary>A Jacobian's spectral radius on each lane and, where the iteration found it, the dominant eigenvalue.</summary>
internal struct Spectrum<T>
    where T : unmanaged, ILanes<T>
{
    // A pair this near the real axis is inside every stability domain, and may be only the noise of the differences.
    private const double NearlyReal = 0.02;

    // A fit needs two iterates that differ by more than rounding, and must explain all but this share of the third.
    private const double LeastIndependence = 1e-13, Misfit = 0.01;

    // Of two opposite eigenvalues, the growing one is reported only if it is larger by more than the noise of the fit.
    private const double Tie = 0.01;

    public T Radius;
    public T Real;
    public T Imaginary;

    public readonly int Oscillating
    {
        [MethodImpl(Jit.Inline)]
        get => T.Where(Imaginary > default(T));
    }

    /// <summary>
    /// The dominant root of the quadratic that fits three successive iterates: J·p = gain·v and J·v = w, with p and v of unit
    /// length. This finds complex pairs and opposite reals, on which the plain iteration never settles.
    /// Returns the lanes in which the fit holds.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static T FitPair(T gain, T pv, T pw, T vw, T ww, out Spectrum<T> pair)
    {
        // Least squares for w = a·v + b·p, so that λ² = a·λ + b·gain.
        T gram = T.Of(1) - (pv * pv);
        T b = (pw - (pv * vw)) / gram, half = (vw - (b * pv)) * T.Of(0.5);
        T discriminant = (half * half) + (b * gain), root = T.Sqrt(T.Abs(discriminant));
        T complex = discriminant < default(T);
        pair.Real = T.Select(complex, half, T.Select(half > root * T.Of(Tie), half + root, half - root));
        pair.Radius = T.Select(complex, T.Sqrt(T.Abs(b * gain)), T.Abs(half) + root);
        pair.Imaginary = root & complex & (root > pair.Radius * T.Of(NearlyReal));
        T across = ww - (vw * vw);
        return (gram > T.Of(LeastIndependence)) & (across - (b * b * gram) <= across * T.Of(Misfit)) & (pair.Radius < T.Of(double.MaxValue));
    }

    [MethodImpl(Jit.Inline)]
    public void Set(T mask, T radius, T real, T imaginary)
    {
        Radius = T.Select(mask, radius, Radius);
        Real = T.Select(mask, real, Real);
        Imaginary = T.Select(mask, imaginary, Imaginary);
    }
}
