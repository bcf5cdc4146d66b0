namespace MskRock.Stability;

/// <summary>
/// The linearly implicit step: the Rosenbrock method RODAS3 (Sandu et al., 1997), with the noise as a frozen force. It is written once for
/// all problems, since its time goes into the generated terms and the lists of the <see cref="Elimination"/>.
/// </summary>
internal sealed class ImplicitStep<T>
    where T : unmanaged, ILanes<T>
{
    // The last stage estimates the step's error. Past half of a component's peak, the step and its estimate could differ even in their sign.
    // A peak counts as at least a thousandth of the largest.
    private const double MostCorrection = 0.5, LeastPeak = 1e-3;

    // The drift's change in time is taken over this share of a step.
    private const double Instant = 1.0 / (1 << 16), SinglePrecisionInstant = 1.0 / (1 << 8);
    private readonly LaneKernel<T> kernel;
    private readonly ProblemShape shape;
    private readonly Rejections rejections;
    private readonly LaneBuffer drift, change, force, first, carried, peaks;

    public ImplicitStep(LaneKernel<T> kernel, Rejections rejections)
    {
        (this.kernel, this.rejections, shape) = (kernel, rejections, kernel.Scheme.Shape);
        Matrix = new(kernel, kernel.Scheme.Jacobian!);
        LaneBuffer[] vectors = LaneBuffer.Many(6, shape.Dimension, T.Count);
        (drift, change, force, first, carried, peaks) = (vectors[0], vectors[1], vectors[2], vectors[3], vectors[4], vectors[5]);
    }

    public ImplicitMatrix<T> Matrix { get; }

    /// <summary>The largest magnitude of each component so far. The caller sets them, and each step raises them.</summary>
    public Span<T> Peaks => peaks.As<T>();

    /// <summary>The lanes on which the last step failed only because its last stage was large.</summary>
    public int OnlyUnsettled { get; private set; }

    /// <summary>Takes the drift and its Jacobian at the state that the next steps start from.</summary>
    [MethodImpl(Jit.Inline)]
    public void MoveTo(double t, ReadOnlySpan<T> x, int lanes)
    {
        kernel.Drift(t, x, drift.As<T>(), lanes);
        Matrix.MoveTo(t, x, drift.As<T>(), lanes);
    }

    /// <summary>Takes one step from the state of the last <see cref="MoveTo"/>, and returns the lanes on which it failed.</summary>
    [MethodImpl(Jit.Hot)]
    public int Take(double t, double h, ReadOnlySpan<T> x, ReadOnlySpan<T> dW, Span<T> end, Span<T> kick, int lanes)
    {
        SetForces(t, h, x, dW, kick, lanes);
        int growing = lanes & ~T.Where(Matrix.Factor(2 / h));
        Span<T> b = Matrix.RightSide, f = drift.As<T>(), g = force.As<T>(), slope = change.As<T>(), k1 = first.As<T>(), sum = carried.As<T>();
        T perStep = T.Of(1 / h);
        for (int i = 0; i < b.Length; i++)
        {
            b[i] = f[i] + g[i] + (T.Of(0.5) * slope[i]);
        }

        ReadOnlySpan<T> k = Matrix.Solve();
        for (int i = 0; i < b.Length; i++)
        {
            (k1[i], end[i]) = (k[i], x[i] + (k[i] + k[i]));
            b[i] = f[i] + g[i] + (T.Of(1.5) * slope[i]) + (T.Of(4) * perStep * k[i]);
        }

        k = Matrix.Solve();
        kernel.Drift(t + h, end, b, lanes);
        for (int i = 0; i < b.Length; i++)
        {
            sum[i] = g[i] + (perStep * (k1[i] - k[i]));
            b[i] += sum[i];
        }

        k = Matrix.Solve();
        for (int i = 0; i < b.Length; i++)
        {
            (end[i], sum[i]) = (end[i] + k[i], sum[i] - (T.Of(8.0 / 3) * perStep * k[i]));
        }

        kernel.Drift(t + h, end, b, lanes);
        for (int i = 0; i < b.Length; i++)
        {
            b[i] += sum[i];
        }

        return Finish(Matrix.Solve(), end, lanes, growing);
    }

    /// <summary>The lanes whose steps end where a term is NaN, as a bare √x is below zero.</summary>
    [MethodImpl(Jit.Hot)]
    public int Undefined(double t, ReadOnlySpan<T> end, ReadOnlySpan<T> dW, int lanes)
    {
        Span<T> values = carried.As<T>();
        kernel.Drift(t, end, values, lanes);
        int undefined = rejections.BlameNaN<T>(lanes, values);
        return undefined | rejections.BlameNoise(kernel, t, end, dW, values, lanes & ~undefined);
    }

    // Sets what stays the same in all stages: the noise as a force, and the step times the drift's rate of change in time.
    [MethodImpl(Jit.Hot)]
    private void SetForces(double t, double h, ReadOnlySpan<T> x, ReadOnlySpan<T> dW, Span<T> kick, int lanes)
    {
        Span<T> g = force.As<T>(), slope = change.As<T>();
        g.Clear();
        kick.Clear();
        if (MemoryMarshal.Cast<T, long>(dW).ContainsAnyExcept(0))
        {
            kernel.Diffusion(t, x, dW, kick, lanes);
            for (int i = 0; i < g.Length; i++)
            {
                g[i] = (kick[i] = shape.NoiseIsDiagonal ? kick[i] * dW[i] : kick[i]) * T.Of(1 / h);
            }
        }

        ReadOnlySpan<T> added = shape.NoiseAddsDrift ? kernel.NoiseDrift(t, h, x, dW, lanes) : [];
        for (int i = 0; i < added.Length; i++)
        {
            g[i] += added[i];
        }

        if (kernel.Scheme.DriftUsesTime)
        {
            double now = kernel.Clamped(t), later = kernel.Clamped(now + (h * (shape.MayUseSinglePrecision ? SinglePrecisionInstant : Instant)));
            kernel.Drift(later, x, slope, lanes);
            for (int i = 0; i < slope.Length; i++)
            {
                slope[i] = (slope[i] - drift.As<T>()[i]) * T.Of(later > now ? h / (later - now) : 0);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private int Finish(ReadOnlySpan<T> correction, Span<T> end, int lanes, int growing)
    {
        Span<T> sizes = Peaks;
        (T largest, T check, T worst) = (default, default, default);
        for (int i = 0; i < end.Length; i++)
        {
            end[i] += correction[i];
            sizes[i] = T.MaxAbs(sizes[i], end[i]);
            T size = T.Abs(correction[i]);
            (largest, check, worst) = (T.Max(largest, sizes[i]), check + T.Abs(end[i]), T.Max(worst, size & (size > T.Of(MostCorrection) * sizes[i])));
        }

        growing &= growing == 0 ? 0 : ~T.Where(Matrix.Soundness(sizes));
        int ruined = lanes & ~T.Where(check <= T.Of(double.MaxValue));
        int unsettled = lanes & T.Where(worst > T.Of(MostCorrection * LeastPeak) * largest);
        OnlyUnsettled = unsettled & ~growing & ~ruined;
        if ((growing | unsettled | ruined) != 0)
        {
            rejections.Record(growing | unsettled, Cause.Unsettled, worst);
            rejections.Blame<T>(ruined & ~growing, Cause.NotFinite, end);
        }

        return growing | unsettled | ruined;
    }
}
