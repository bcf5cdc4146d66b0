namespace MskRock.Stability;

/// <summary>
/// A nonlinear power iteration on each lane, which keeps its direction from one state to the next. A lane's result depends
/// on nothing but its own history.
/// </summary>
internal sealed class PowerIteration<T>(Drift<T> drift, Workspace<T> workspace)
    where T : unmanaged, ILanes<T>
{
    // The share of a fixed irregular vector that joins the direction after each estimate, so that no eigenvector is ever absent.
    // A larger one would inflate the estimate of a defective eigenvalue, by about its square root.
    private const double Mixing = 0.005;

    // An estimate has settled when it moves less than the stages' safety factor allows for, and J·v is within 4° of v.
    private const double Agreement = 0.03, Misalignment = 0.004;

    // A radius this far below 1/τ needs one stage whatever its exact value. A mode that needed more would show in a few iterations.
    private const double Harmless = 0.1;
    private const int HarmlessIterations = 4;

    // A gain this far above the radius shows that the components' own sizes are bad units, as in the tails of a bump on a mesh.
    private const double Imbalance = 100;
    private const int ExtraIterations = 24;
    private readonly int[] indices = drift.Feedback;
    private readonly LaneBuffer direction = new(workspace.Dimension, T.Count);
    private Memory memory;

    public Jacobian<T> Jacobian { get; } = new(drift, workspace);

    public Span<T> Direction => direction.As<T>();

    public ref Memory State => ref memory;

    /// <summary>Enough iterations for an eigenvalue 10 % above the rest to emerge from an irregular start.</summary>
    public int ColdIterations { get; } = drift.Feedback.Length <= 1 ? 1 : (int)(4 + (5 * Math.Log(drift.Feedback.Length)));

    /// <summary>Estimates with no history, but for a direction that is <paramref name="kept"/> because it points at what went wrong.</summary>
    public void Start(double t, double h, ReadOnlySpan<T> x, int lanes, int iterations, bool kept = false)
    {
        T mask = T.Mask(lanes), share = T.Of(1 / Math.Sqrt(indices.Length));
        Span<T> v = Direction;
        foreach (int i in indices)
        {
            v[i] = T.Select(mask, (kept ? v[i] : default) + (Workspace<T>.Irregular(i) * share), v[i]);
        }

        if (workspace.MayRound && indices.Length > 0)
        {
            Jacobian.Begin(x, T.Of(1 / h));
            Jacobian.Calibrate(t, x, v, lanes);
            memory.Evaluations += T.Of(2) & mask;
        }

        memory.Spectrum.Set(mask, default, default, default);
        Refine(t, h, x, lanes, iterations);

        // The first estimate tells how small the shift must be.
        Refine(t, h, x, lanes, 1);
    }

    /// <summary>
    /// Gives a change of the state that may hold a stiffer mode an equal share of the direction. It is added with the sign that cannot
    /// cancel the mode already found, or the iteration could settle on a lesser eigenvalue.
    /// </summary>
    public void Steer(ReadOnlySpan<T> towards, int lanes)
    {
        Span<T> v = Direction;
        Totals<T> products = workspace.Passes.Run<Products>(indices, new(towards, towards, v));
        (T squaredLength, T overlap) = (products.Sum1, products.Sum2);
        T mask = T.Mask(lanes) & (squaredLength > default(T)) & (squaredLength < T.Of(double.MaxValue));
        T scale = T.Select(overlap < default(T), T.Of(-1), T.Of(1)) / T.Sqrt(squaredLength);
        foreach (int i in indices)
        {
            v[i] = T.Select(mask, v[i] + (scale * towards[i]), v[i]);
        }
    }

    /// <summary>Iterates from the last direction until the estimate settles, and at least <paramref name="least"/> times.</summary>
    [MethodImpl(Jit.Hot)]
    public void Refine(double t, double h, ReadOnlySpan<T> x, int lanes, int least)
    {
        if (indices.Length == 0)
        {
            return;
        }

        T rate = T.Max(memory.Spectrum.Radius, T.Of(1 / h));
        if (indices is [int only])
        {
            T slope = Jacobian.SlopeOf(only, t, x, rate, lanes), active = T.Mask(lanes);
            memory.Spectrum.Set(active, T.Abs(slope), slope, default);
            memory.Evaluations += T.Of(1) & active;
            return;
        }

        Jacobian.Begin(x, rate);
        if (Iterate(t, h, x, lanes, least) is not 0 and int unbalanced && workspace.ShareLargestPeak(unbalanced) is not 0 and int changed)
        {
            Start(t, h, x, changed, ColdIterations);
        }
    }

    // Returns the lanes whose units are out of balance.
    [MethodImpl(Jit.Hot)]
    private int Iterate(double t, double h, ReadOnlySpan<T> x, int all, int least)
    {
        Span<T> v = Direction, w = workspace.Response, p = workspace.Previous;
        ref Spectrum<T> spectrum = ref memory.Spectrum;
        T rate = T.Of(1 / h), gain = spectrum.Radius, lastPair = gain, sign = default, largestGain = default;
        T wasReal = spectrum.Imaginary <= default(T);
        for (int iteration = 1, lanes = all; lanes != 0; iteration++)
        {
            T active = T.Mask(lanes), unit = Jacobian.Apply(t, x, v, all);
            memory.Evaluations += T.Of(1) & active;
            Totals<T> products = workspace.Passes.Run<Products>(indices, new(w, w, v));
            (T ww, T vw) = (products.Sum1, products.Sum2 * unit);
            T norm = T.Sqrt(ww), aligned = vw * vw >= ww * T.Of(1 - Misalignment);
            T harmless = T.Max(norm, gain) <= rate * T.Of(Harmless);
            T settled = wasReal & ((aligned & (T.Abs(norm - gain) <= norm * T.Of(Agreement))) | harmless);
            T usable = (ww > default(T)) & (ww < T.Of(double.MaxValue));
            int done = lanes & (T.Where(settled) | ~T.Where(usable));
            spectrum.Set(active, norm, vw & aligned, default);
            if (iteration > 1 && done != lanes)
            {
                done |= TryPair(lanes & ~done, gain * sign, unit, vw, ww, ref lastPair);
                wasReal = T.Select(active, spectrum.Imaginary <= default(T), wasReal);
            }

            done &= iteration >= least ? all : iteration >= HarmlessIterations ? T.Where(harmless) : 0;
            if (iteration >= least + ExtraIterations)
            {
                // Unsettled estimates alternate around the radius.
                spectrum.Set(T.Mask(lanes & ~done), T.Max(norm, gain), default, default);
                done = lanes;
            }

            // Keeping the sign makes the mixed-in vector add up over the steps, instead of cancelling.
            sign = T.Select(vw < default(T), T.Of(-1), T.Of(1));
            workspace.Passes.Apply<Turn>(indices, new(v, w, p), new(active & usable, unit, sign / norm));
            Mix(done & T.Where(usable));
            (largestGain, gain, lanes) = (T.Max(largestGain, norm & active), norm, lanes & ~done);
        }

        return all & T.Where(largestGain > T.Max(spectrum.Radius, rate) * T.Of(Imbalance));
    }

    [MethodImpl(Jit.Hot)]
    private void Mix(int lanes)
    {
        Span<T> v = Direction;
        T mask = T.Mask(lanes), share = T.Of(Mixing / Math.Sqrt(indices.Length));
        foreach (int i in lanes == 0 ? [] : indices)
        {
            v[i] = T.Select(mask, v[i] + (share * Workspace<T>.Irregular(i)), v[i]);
        }
    }

    // Returns the lanes that have settled on a pair of eigenvalues.
    [MethodImpl(Jit.Hot)]
    private int TryPair(int lanes, T gain, T unit, T vw, T ww, ref T lastPair)
    {
        Totals<T> products = workspace.Passes.Run<Products>(indices, new(workspace.Previous, Direction, workspace.Response));
        T fits = Spectrum<T>.FitPair(gain, products.Sum1 * unit, products.Sum2, vw, ww, out Spectrum<T> pair) & T.Mask(lanes);
        T agrees = T.Abs(pair.Radius - lastPair) <= pair.Radius * T.Of(Agreement);
        memory.Spectrum.Set(fits, pair.Radius, pair.Real, pair.Imaginary);
        lastPair = T.Select(fits, pair.Radius, lastPair);
        return T.Where(fits & agrees);
    }

    /// <summary>All that the iteration remembers, besides its vectors.</summary>
    public struct Memory
    {
        public Spectrum<T> Spectrum;

        /// <summary>Evaluations of the drift on each lane.</summary>
        public T Evaluations;
    }

    private readonly struct Products : IPass
    {
        public static bool HasFewSums => true;

        [MethodImpl(Jit.Inline)]
        public static void At<V>(ref V left, ref V first, ref V second, ref V d, ref V e, V weight, in Numbers<V> numbers, ref Totals<V> totals)
            where V : unmanaged, ILanes<V>
        {
            totals.Sum1 += left * first;
            totals.Sum2 += left * second;
        }
    }

    private readonly struct Turn : IPass
    {
        [MethodImpl(Jit.Inline)]
        public static void At<V>(ref V v, ref V w, ref V previous, ref V d, ref V e, V weight, in Numbers<V> numbers, ref Totals<V> totals)
            where V : unmanaged, ILanes<V>
        {
            (V mask, V unit, V scale) = numbers;
            (previous, v) = (v * unit, V.Select(mask, w * scale, v));
        }
    }
}
