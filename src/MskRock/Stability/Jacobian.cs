namespace MskRock.Stability;

/// <summary>
/// A drift's Jacobian at one state, applied to vectors by differences. Vectors are in units of each component's own size, so neither
/// the result nor the rate at which an iteration settles depends on the user's units.
/// </summary>
internal sealed class Jacobian<T>(Drift<T> drift, Workspace<T> workspace)
    where T : unmanaged, ILanes<T>
{
    // About the square root of the rounding error, which balances that against the drift's curvature.
    private const double DoubleShift = 1.0 / (1 << 27), SingleShift = 1.0 / (1 << 12);

    // Single precision is blind to this shift, and double precision still sees it to a part in some thousands.
    private const double TinyShift = 1.0 / (1L << 40), Blindness = 0.98;

    // Squares of anything smaller would vanish.
    private const double Negligible = 1e-140;
    private readonly int[] indices = drift.Feedback;
    private readonly int[] spectators = drift.Feedback.Length == drift.Components.Indices.Length
        ? []
        : [.. drift.Components.Indices.Except(drift.Feedback)];

    private readonly LaneBuffer force = new(workspace.Dimension, T.Count);
    private T timeScale;

    /// <summary>The lanes whose drift has been found to round its argument, and so needs long shifts.</summary>
    public int Coarse { get; set; }

    /// <summary>The drift at the state. The caller keeps it up to date.</summary>
    public Span<T> Force => force.As<T>();

    private T RelativeShift
    {
        [MethodImpl(Jit.Inline)]
        get => T.Select(T.Mask(Coarse), T.Of(SingleShift), T.Of(DoubleShift));
    }

    /// <summary>
    /// Sets the units. A component's size includes what the drift adds in the time 1/<paramref name="rate"/>. One without any size
    /// takes the largest.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void Begin(ReadOnlySpan<T> x, T rate)
    {
        Span<T> units = workspace.Units, inverses = workspace.InverseUnits;
        ReadOnlySpan<T> peaks = workspace.Peaks, f = Force;
        PlaceSpectators(x);
        timeScale = T.Of(1) / rate;
        if (units.Length == 1)
        {
            units[0] = inverses[0] = T.Of(1);
            return;
        }

        T largest = default;
        foreach (int i in indices)
        {
            T size = T.Max(peaks[i], T.Abs(x[i])) + (T.Abs(f[i]) * timeScale);
            units[i] = size & (size > T.Of(Negligible)) & (size < T.Of(double.MaxValue));
            largest = T.Max(largest, units[i]);
        }

        largest = T.Select(largest > default(T), largest, T.Of(1));
        foreach (int i in indices)
        {
            units[i] = T.Select(units[i] > default(T), units[i], largest);
            inverses[i] = T.Of(1) / units[i];
        }
    }

    /// <summary>Finds the lanes whose drift responds less to a tiny shift along v than to a long one.</summary>
    public void Calibrate(double t, ReadOnlySpan<T> x, ReadOnlySpan<T> v, int lanes)
    {
        Span<T> gains = [T.Of(TinyShift), T.Of(SingleShift)];
        foreach (ref T gain in gains)
        {
            Apply(t, x, v, gain, lanes);
            gain = default;
            foreach (int i in indices)
            {
                gain += workspace.Response[i] * workspace.Response[i];
            }
        }

        Coarse = (Coarse & ~lanes) | (lanes & T.Where(gains[0] < gains[1] * T.Of(Blindness)));
    }

    /// <summary>Leaves J·v/|v| in the workspace's response, and returns 1/|v|.</summary>
    [MethodImpl(Jit.Inline)]
    public T Apply(double t, ReadOnlySpan<T> x, ReadOnlySpan<T> v, int lanes) => Apply(t, x, v, RelativeShift, lanes);

    /// <summary>The derivative of a drift with one component, which is its eigenvalue.</summary>
    [MethodImpl(Jit.Inline)]
    public T SlopeOf(int only, double t, ReadOnlySpan<T> x, T rate, int lanes)
    {
        PlaceSpectators(x);
        T size = T.Abs(x[only]) + (T.Abs(Force[only]) / rate);
        T shift = T.Select(size > T.Of(Negligible), size, T.Of(1)) * RelativeShift;
        workspace.Probe[only] = x[only] + shift;
        drift.Evaluate(t, workspace.Probe, workspace.Response, lanes);
        return Finite((workspace.Response[only] - Force[only]) / shift);
    }

    [MethodImpl(Jit.Hot)]
    private T Apply(double t, ReadOnlySpan<T> x, ReadOnlySpan<T> v, T relativeShift, int lanes)
    {
        Span<T> w = workspace.Response, probe = workspace.Probe;
        ReadOnlySpan<T> f = Force, units = workspace.Units, inverses = workspace.InverseUnits;

        // The shift suits the present size of the components on which v lives, which may be far below their peaks.
        Totals<T> sums = workspace.Passes.Run<Sizes>(indices, new(v, x, f) { Weights = inverses }, new(timeScale));
        T size = sums.Sum1, inverseLength = T.Of(1) / T.Sqrt(sums.Sum2);
        T shift = T.Select(size > T.Of(Negligible), size * inverseLength, T.Of(1)) * relativeShift;
        workspace.Passes.Run<Shift>(indices, new(probe, x, v) { Weights = units }, new(shift * inverseLength));
        drift.Evaluate(t, probe, w, lanes);
        workspace.Passes.Run<Slope>(indices, new(w, f) { Weights = inverses }, new(T.Of(1) / shift));
        return inverseLength;
    }

    // The shift may leave the drift's domain, as at √0.
    [MethodImpl(Jit.Inline)]
    private static V Finite<V>(V slope)
        where V : unmanaged, ILanes<V> => slope & (V.Abs(slope) < V.Of(double.MaxValue));

    [MethodImpl(Jit.Inline)]
    private void PlaceSpectators(ReadOnlySpan<T> x)
    {
        foreach (int i in spectators)
        {
            workspace.Probe[i] = x[i];
        }
    }

    private readonly struct Sizes : IPass
    {
        [MethodImpl(Jit.Inline)]
        public static void At<V>(ref V v, ref V x, ref V force, ref V d, ref V e, V inverseUnit, in Numbers<V> time, ref Totals<V> totals)
            where V : unmanaged, ILanes<V>
        {
            totals.Sum1 += V.Abs(v) * (V.Abs(x) + (V.Abs(force) * time.First)) * inverseUnit;
            totals.Sum2 += v * v;
        }
    }

    private readonly struct Shift : IPass
    {
        public static bool HasFewSums => true;

        [MethodImpl(Jit.Inline)]
        public static void At<V>(ref V probe, ref V x, ref V v, ref V d, ref V e, V unit, in Numbers<V> along, ref Totals<V> totals)
            where V : unmanaged, ILanes<V> => probe = x + (along.First * v * unit);
    }

    private readonly struct Slope : IPass
    {
        public static bool HasFewSums => true;

        [MethodImpl(Jit.Inline)]
        public static void At<V>(ref V w, ref V force, ref V c, ref V d, ref V e, V inverseUnit, in Numbers<V> inverseShift, ref Totals<V> totals)
            where V : unmanaged, ILanes<V> => w = Finite((w - force) * inverseUnit * inverseShift.First);
    }
}
