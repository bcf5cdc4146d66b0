namespace MskRock.Stability;

/// <summary>A vector field whose stiffness is watched, on a batch of paths.</summary>
internal abstract class Drift<T>(ComponentSet components, DriftShape shape)
    where T : unmanaged, ILanes<T>
{
    /// <summary>The components that it reads or writes. Other entries of its arguments mean nothing.</summary>
    public ComponentSet Components { get; } = components;

    /// <summary>The components on which its Jacobian can have an eigenvalue other than zero.</summary>
    public int[] Feedback { get; } = shape.Feedback is { } known
        ? Array.FindAll(known, i => Array.BinarySearch(components.Indices, i) >= 0)
        : components.Indices;

    public DriftShape Shape { get; } = shape;

    /// <summary>What the outer stages must cover: Slow, or in a single-rate scheme the whole drift.</summary>
    public static Drift<T> Outer(LaneKernel<T> kernel) => kernel.Scheme switch
    {
        { IsMultirate: true } or { Shape.Fast: null } => new SlowDrift(kernel),
        { Shape.Slow: null } => new FastDrift(kernel),
        _ => new TotalDrift(new SlowDrift(kernel), new FastDrift(kernel)),
    };

    /// <summary>What the inner stages must cover, if there are any.</summary>
    public static Drift<T>? Inner(LaneKernel<T> kernel) => kernel.Scheme.IsMultirate ? new FastDrift(kernel) : null;

    public abstract void Evaluate(double t, ReadOnlySpan<T> x, Span<T> force, int lanes);

    private sealed class SlowDrift(LaneKernel<T> kernel)
        : Drift<T>(kernel.Scheme.All, kernel.Scheme.Shape.Slow ?? new DriftShape { HasConstantJacobian = true, Feedback = [] })
    {
        [MethodImpl(Jit.Hot)]
        public override void Evaluate(double t, ReadOnlySpan<T> x, Span<T> force, int lanes) => kernel.Slow(t, x, force, lanes);
    }

    private sealed class FastDrift(LaneKernel<T> kernel) : Drift<T>(kernel.Scheme.FastSet, kernel.Scheme.Shape.Fast!)
    {
        // The probe before the first step cannot see a stray write that begins later. Looking costs O(n), so look only now and then.
        private const int CallsBetweenChecks = 16;
        private int calls;

        [MethodImpl(Jit.Hot)]
        public override void Evaluate(double t, ReadOnlySpan<T> x, Span<T> force, int lanes)
        {
            if (kernel.Scheme.Forbidden.Length > 0 && (kernel.Scheme.BlockSteps > 1 || ++calls % CallsBetweenChecks == 0))
            {
                force.Clear();
                kernel.Fast(t, x, force, lanes);
                FastIndicesProbe.CheckWrites(kernel.Scheme, MemoryMarshal.Cast<T, double>(force), T.Count);
                return;
            }

            foreach (int i in Components.Indices)
            {
                force[i] = default;
            }

            kernel.Fast(t, x, force, lanes);
        }
    }

    private sealed class TotalDrift(Drift<T> slow, Drift<T> fast) : Drift<T>(slow.Components, Sum(slow.Shape, fast.Shape))
    {
        private readonly LaneBuffer fastForce = new(slow.Components.Indices.Length, T.Count);

        [MethodImpl(Jit.Hot)]
        public override void Evaluate(double t, ReadOnlySpan<T> x, Span<T> force, int lanes)
        {
            Span<T> part = fastForce.As<T>();
            slow.Evaluate(t, x, force, lanes);
            fast.Evaluate(t, x, part, lanes);
            foreach (int i in fast.Components.Indices)
            {
                force[i] += part[i];
            }
        }

        private static DriftShape Sum(DriftShape slow, DriftShape fast) => new()
        {
            Bound = slow.Bound is { } first && fast.Bound is { } second ? (t, x) => first(t, x) + second(t, x) : null,
            HasConstantJacobian = slow.HasConstantJacobian && fast.HasConstantJacobian,
            UsesTime = slow.UsesTime || fast.UsesTime,
        };
    }
}
