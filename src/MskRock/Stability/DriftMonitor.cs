namespace MskRock.Stability;

/// <summary>
/// Follows one drift's spectral radius along each path. A user's bound or a constant Jacobian spares the power iteration,
/// but not a check against the secant between the ends of the last steps, along which any unstable mode soon dominates.
/// </summary>
internal sealed class DriftMonitor<T>(Drift<T> drift, LaneKernel<T> kernel, Workspace<T> workspace)
    where T : unmanaged, ILanes<T>
{
    /// <summary>Stages cover this much more than an estimate, which the iteration approaches from below.</summary>
    public const double Safety = 1.1;

    /// <summary>Enough iterations to confirm a mode that there is evidence of, or to expose a bound that is far too low.</summary>
    public const int FewIterations = 6;

    // An estimate by differences may exceed an exact bound by this factor. Stages are still stable that far past their limit.
    private const double Rounding = 1.002;

    // A radius that moved by more than this share is estimated after every step, since it could outrun the safety factor.
    private const double Steadiness = 0.04;
    private readonly PowerIteration<T> iteration = new(drift, workspace);
    private readonly int[] indices = drift.Components.Indices;
    private readonly RadiusBound? userBound = kernel.Forgiving(drift.Shape.Bound);
    private readonly bool alwaysIterates = drift.Shape is { Bound: null, HasConstantJacobian: false };
    private readonly double[] path = new double[T.Count > 1 && drift.Shape.Bound is not null ? workspace.Dimension : 0];
    private State state, initial;
    private (T Force, T State, T Along) secant;
    private T[] initialDirection = [], initialForce = [];

    public Drift<T> Drift => drift;

    public ref Spectrum<T> Spectrum => ref iteration.State.Spectrum;

    public ref T Evaluations => ref iteration.State.Evaluations;

    /// <summary>The best figure for the radius: the estimate, or the user's bound unless the estimate disproves it.</summary>
    public T Radius => state.Radius;

    /// <summary>The lanes in which <see cref="Radius"/> is a steady bound, and so needs no safety factor.</summary>
    public int Exact => state.Exact;

    /// <summary>The radius that stages must cover.</summary>
    public T SafeRadius
    {
        [MethodImpl(Jit.Inline)]
        get => state.Radius * T.Select(T.Mask(state.Exact), T.Of(1), T.Of(Safety));
    }

    /// <summary>The lanes in which the user's bound has been found too low.</summary>
    public int Disproved => state.Disproved;

    /// <summary>The lanes in which the estimate now stands in for that bound, although it may be too little higher to disprove it.</summary>
    public int Underrated => userBound is null ? 0 : state.Disproved | T.Where(state.Radius > state.Bound);

    /// <summary>|Δf|², |Δx|² and Δf·Δx over the last move, in the workspace's weights.</summary>
    public ref readonly (T Force, T State, T Along) Secant => ref secant;

    /// <summary>The drift at the present state, on its own components.</summary>
    public ReadOnlySpan<T> Force => iteration.Jacobian.Force;

    /// <summary>Replaces some lanes of a bound by what the user's function gives, or by NaN where that is no bound.</summary>
    [MethodImpl(Jit.Inline)]
    public static T Ask(RadiusBound function, double t, ReadOnlySpan<T> x, int lanes, T bound, double[] scratch)
    {
        ReadOnlySpan<double> batch = MemoryMarshal.Cast<T, double>(x);
        if (T.Count == 1)
        {
            return lanes == 0 ? bound : T.Of(Checked(function(t, batch)));
        }

        foreach (int lane in LaneSet.Each(lanes))
        {
            LaneSet.Gather(batch, T.Count, lane, scratch);
            LaneSet.At(ref bound, lane) = Checked(function(t, scratch));
        }

        return bound;

        [MethodImpl(Jit.Inline)]
        static double Checked(double value) => value is >= 0 and <= double.MaxValue ? value : double.NaN;
    }

    /// <summary>Estimates from the last direction, or takes the user's bound unchecked.</summary>
    [MethodImpl(Jit.Hot)]
    public void Estimate(double t, double h, ReadOnlySpan<T> x, int lanes)
    {
        if (userBound is null)
        {
            Resume(t, h, x, lanes);
        }
        else
        {
            Conclude(t, x, lanes, 0);
        }
    }

    /// <summary>Estimates with no history, and tests a bound against the estimate.</summary>
    public void Start(double t, double h, ReadOnlySpan<T> x, int lanes, int mostIterations = int.MaxValue, bool keepsDirection = false)
    {
        Evaluate(t, x, x, lanes);
        int iterations = Math.Min(iteration.ColdIterations, userBound is null || keepsDirection ? mostIterations : FewIterations);
        iteration.Start(t, h, x, lanes, iterations, keepsDirection);
        Conclude(t, x, lanes, lanes);
    }

    /// <summary>Estimates from the last direction, and tests a bound against the estimate.</summary>
    [MethodImpl(Jit.Hot)]
    public void Resume(double t, double h, ReadOnlySpan<T> x, int lanes)
    {
        Evaluate(t, x, x, lanes);
        iteration.Refine(t, h, x, lanes, 1);
        Conclude(t, x, lanes, lanes);
    }

    /// <summary>Moves past steps whose stages covered τ·ρ up to <paramref name="limit"/>, and renews the estimates that are due.</summary>
    [MethodImpl(Jit.Hot)]
    public void Advance(double t, double h, ReadOnlySpan<T> from, ReadOnlySpan<T> x, in T limit, int lanes, int due)
    {
        Evaluate(t, from, x, lanes);
        (T dfdf, T dxdx, T along, T step) = (secant.Force, secant.State, secant.Along, T.Of(h));
        T before = Spectrum.Radius;

        // Under a bound, nothing else would notice a mode that grows.
        int steep = lanes & (T.Where(step * step * dfdf > limit * limit * dxdx) | (userBound is null ? 0 : T.Where(step * along > dxdx)));
        if (steep != 0)
        {
            iteration.Steer(workspace.Response, steep);
            iteration.Refine(t, h, x, steep, FewIterations);
        }

        int routine = lanes & ~steep & ((alwaysIterates ? due | state.Restless : 0) | state.Watched);
        if (routine != 0)
        {
            iteration.Refine(t, h, x, routine, 1);
        }

        int estimated = steep | routine, steady = T.Where(T.Abs(Spectrum.Radius - before) <= before * T.Of(Steadiness));
        state.Restless = (state.Restless & ~estimated) | (estimated & ~steady);
        Conclude(t, x, lanes, estimated);
    }

    /// <summary>The share of the direction's squared length that lies on some components.</summary>
    public T WeightOn(int[] components)
    {
        T weight = default;
        ReadOnlySpan<T> direction = iteration.Direction;
        foreach (int i in components)
        {
            weight += direction[i] * direction[i];
        }

        return weight;
    }

    /// <summary>Remembers the present, which all paths of a run share at their start.</summary>
    public void Save()
    {
        (state.Iteration, state.Coarse) = (iteration.State, iteration.Jacobian.Coarse);
        (initial, initialDirection, initialForce) = (state, iteration.Direction.ToArray(), Force.ToArray());
    }

    /// <summary>Returns to what was saved, or else to the beginning.</summary>
    [MethodImpl(Jit.Hot)]
    public void Restore()
    {
        (state, iteration.State, iteration.Jacobian.Coarse) = (initial, initial.Iteration, initial.Coarse);
        initialDirection.CopyTo(iteration.Direction);
        initialForce.CopyTo(iteration.Jacobian.Force);
    }

    // Brings the force to x, and leaves its weighted change as the workspace's response.
    [MethodImpl(Jit.Hot)]
    private void Evaluate(double t, ReadOnlySpan<T> from, ReadOnlySpan<T> x, int lanes)
    {
        Span<T> force = iteration.Jacobian.Force, fresh = workspace.Response, weights = workspace.Weights;
        drift.Evaluate(t, x, fresh, lanes);
        Evaluations += T.Of(1) & T.Mask(lanes);
        Totals<T> sums = workspace.Passes.Run<Secants>(indices, new(fresh, force, x, from) { Weights = weights }, new(T.Mask(lanes)));
        (secant.Force, secant.State, secant.Along) = (sums.Sum1, sums.Sum2, sums.Sum3);
    }

    [MethodImpl(Jit.Inline)]
    private void Conclude(double t, ReadOnlySpan<T> x, int lanes, int estimated)
    {
        if (userBound is null)
        {
            state.Radius = Spectrum.Radius;
        }
        else
        {
            ApplyBound(userBound, kernel.Clamped(t), x, lanes, estimated);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void ApplyBound(RadiusBound function, double t, ReadOnlySpan<T> x, int lanes, int estimated)
    {
        T bound = Ask(function, t, x, lanes, state.Bound, path);

        // An estimate is evidence only if it came with an eigenvalue.
        T eigenvalue = T.Abs(Spectrum.Real) + Spectrum.Imaginary;
        int low = estimated & T.Where((Spectrum.Radius > bound * T.Of(Rounding)) & (eigenvalue > default(T)));
        int moved = state.Seen & ~T.Where(T.Abs(bound - state.Bound) <= default(T));
        int notable = low | Spectrum.Oscillating | T.Where(Spectrum.Real > default(T));
        state.Watched = (state.Watched & ~estimated) | (estimated & notable);
        state.Disproved |= low & T.Where(Spectrum.Radius > bound * T.Of(Safety));
        state.Exact = (state.Exact & ~lanes) | (lanes & ~low & ~moved);
        state.Radius = T.Select(T.Mask(lanes), T.Select(T.Mask(low), Spectrum.Radius, bound), state.Radius);
        (state.Bound, state.Seen) = (bound, state.Seen | lanes);
    }

    private struct State
    {
        public PowerIteration<T>.Memory Iteration;
        public T Radius, Bound;
        public int Restless, Seen, Watched, Exact, Disproved, Coarse;
    }

    private readonly struct Secants : IPass
    {
        public static bool HasFewSums => true;

        [MethodImpl(Jit.Inline)]
        public static void At<V>(ref V fresh, ref V force, ref V x, ref V from, ref V e, V weight, in Numbers<V> mask, ref Totals<V> totals)
            where V : unmanaged, ILanes<V>
        {
            V df = (fresh - force) * weight, dx = (x - from) * weight;
            (fresh, force) = (df, V.Select(mask.First, fresh, force));
            totals.Sum1 += df * df;
            totals.Sum2 += dx * dx;
            totals.Sum3 += df * dx;
        }
    }
}
