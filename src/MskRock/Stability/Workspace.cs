namespace MskRock.Stability;

/// <summary>
/// What a batch's estimates share, since they run one at a time: scratch vectors, and the size of each component.
/// Norms measure a component against its own peak, so that its units do not matter. The components of a large system are taken for
/// the nodes of a mesh, and form one group with one peak.
/// </summary>
internal sealed class Workspace<T>
    where T : unmanaged, ILanes<T>
{
    private readonly LaneBuffer probe, response, previous, units, inverseUnits, peaks, weights;
    private readonly int groupMask;

    public Workspace(Scheme scheme, StepPlan? plan = null)
    {
        (Passes, All) = (new(scheme.Team), scheme.All.Indices);
        (Dimension, MayRound) = (scheme.Shape.Dimension, scheme.Shape.MayUseSinglePrecision);
        (Groups, groupMask) = scheme.IsLarge ? (1, 0) : (Dimension, -1);

        // With one rate, no estimate takes a step, so the two can share their scratch memory.
        (probe, response) = scheme is { IsLarge: true, IsMultirate: false, Shape.Fast: null } && plan is not null && plan.Scratch is [var first, var second, ..]
            ? (first, second)
            : (new(Dimension, T.Count), new(Dimension, T.Count));
        previous = new(Dimension, T.Count);
        (units, inverseUnits) = (new(Groups, T.Count), new(Groups, T.Count));
        (peaks, weights) = (new(Groups, T.Count), new(Groups, T.Count));
    }

    public int Dimension { get; }

    public Passes<T> Passes { get; }

    public int[] All { get; }

    public int Groups { get; }

    /// <inheritdoc cref="ProblemShape.MayUseSinglePrecision"/>
    public bool MayRound { get; }

    public Span<T> Probe => probe.As<T>();

    public Span<T> Response => response.As<T>();

    public Span<T> Previous => previous.As<T>();

    /// <summary>The sizes in which the running power iteration measures each group.</summary>
    public Span<T> Units => units.As<T>();

    public Span<T> InverseUnits => inverseUnits.As<T>();

    /// <summary>The largest magnitude of each group after any accepted step.</summary>
    public Span<T> Peaks => peaks.As<T>();

    /// <summary>One over each group's peak, the steps being judged included, or zero for a group that has never moved.</summary>
    public Span<T> Weights => weights.As<T>();

    /// <summary>An entry of a fixed vector with none near zero and no structure, so that it lies in no likely kernel.</summary>
    [MethodImpl(Jit.Inline)]
    public static T Irregular(int component)
    {
        ulong bits = ComponentSet.Scramble(component);
        return T.Of((0.5 + ((long)(bits >> 40) / (double)(1 << 24))) * (1 - (long)((bits >> 38) & 2)));
    }

    [MethodImpl(Jit.Inline)]
    public static T WeightOf(T peak) => (T.Of(1) / peak) & (peak > T.Of(1 / double.MaxValue));

    /// <summary>Raises the peaks to a state.</summary>
    [MethodImpl(Jit.Inline)]
    public void Reach(ReadOnlySpan<T> x) => Raise(Peaks, x);

    /// <summary>Sets the weights for judging a single step that ends at a state.</summary>
    public void Weigh(ReadOnlySpan<T> end)
    {
        Peaks.CopyTo(Weights);
        Raise(Weights, end);
        foreach (ref T weight in Weights)
        {
            weight = WeightOf(weight);
        }
    }

    /// <summary>Raises all peaks to the largest, as for a mesh. Returns the lanes in which that changed any.</summary>
    public int ShareLargestPeak(int lanes)
    {
        (T largest, T changed) = (default, default);
        foreach (T peak in Peaks)
        {
            largest = T.Max(largest, peak & T.Mask(lanes));
        }

        foreach (ref T peak in Peaks)
        {
            (changed, peak) = (changed | (peak < largest), T.Max(peak, largest));
        }

        return T.Where(changed);
    }

    [MethodImpl(Jit.Inline)]
    public int GroupOf(int component) => component & groupMask;

    [MethodImpl(Jit.Hot)]
    private static void Raise(Span<T> highest, ReadOnlySpan<T> x)
    {
        for (int group = 0; group < highest.Length; group++)
        {
            highest[group] = T.MaxAbs(highest[group], highest.Length < x.Length ? LaneSet.Largest(x) : x[group]);
        }
    }
}
