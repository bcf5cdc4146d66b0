using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MskRock.CompilerServices;
using MskRock.Runs;
using MskRock.Simd;

namespace MskRock.Stiffness;

/// <summary>A vector field whose stiffness is watched, on a batch of paths.</summary>
internal abstract class Drift(ComponentSet components, DriftShape shape)
{
    /// <summary>The components that it reads or writes. Other entries of its arguments mean nothing.</summary>
    public ComponentSet Components { get; } = components;

    /// <summary>The components on which its Jacobian can have an eigenvalue other than zero.</summary>
    public int[] Feedback { get; } = shape.Feedback is { } known
        ? Array.FindAll(known, i => Array.BinarySearch(components.Indices, i) >= 0)
        : components.Indices;

    public DriftShape Shape { get; } = shape;

    public abstract void Evaluate(double t, ReadOnlySpan<double> x, Span<double> force);
}

internal sealed class SlowDrift<TKernel>(TKernel kernel, Scheme scheme) : Drift(scheme.All, scheme.Shape.Slow!)
    where TKernel : struct, IKernel
{
    [MethodImpl(Jit.Hot)]
    public override void Evaluate(double t, ReadOnlySpan<double> x, Span<double> force)
    {
        force.Clear();
        kernel.EvaluateSlow(t, x, force);
    }
}

internal sealed class FastDrift<TKernel, T>(TKernel kernel, Scheme scheme) : Drift(scheme.FastSet, scheme.Shape.Fast!)
    where TKernel : struct, IKernel
    where T : unmanaged, ILanes<T>
{
    private int calls;

    [MethodImpl(Jit.Hot)]
    public override void Evaluate(double t, ReadOnlySpan<double> x, Span<double> force)
    {
        // The probe before the first step cannot see a stray write that begins later. Looking costs O(n), so look only now and then.
        if (scheme.Forbidden.Length > 0 && ++calls % 16 == 0)
        {
            force.Clear();
            kernel.EvaluateFast(t, x, force);
            FastIndicesProbe.CheckWrites(scheme, force, T.Count);
            return;
        }

        Span<T> lanes = MemoryMarshal.Cast<double, T>(force);
        foreach (int i in Components.Indices)
        {
            lanes[i] = default;
        }

        kernel.EvaluateFast(t, x, force);
    }
}

/// <summary>Fast + Slow, for the single-rate scheme.</summary>
internal sealed class TotalDrift<T>(Drift slow, Drift fast) : Drift(slow.Components, Sum(slow.Shape, fast.Shape))
    where T : unmanaged, ILanes<T>
{
    private readonly LaneBuffer fastForce = new(slow.Components.Indices.Length, T.Count);

    [MethodImpl(Jit.Hot)]
    public override void Evaluate(double t, ReadOnlySpan<double> x, Span<double> force)
    {
        slow.Evaluate(t, x, force);
        fast.Evaluate(t, x, fastForce.Flat);
        Span<T> sum = MemoryMarshal.Cast<double, T>(force), part = fastForce.As<T>();
        foreach (int i in fast.Components.Indices)
        {
            sum[i] += part[i];
        }
    }

    private static DriftShape Sum(DriftShape slow, DriftShape fast) => new()
    {
        Bound = slow.Bound is { } first && fast.Bound is { } second ? (t, x) => first(t, x) + second(t, x) : null,
        HasConstantJacobian = slow.HasConstantJacobian && fast.HasConstantJacobian,
        UsesTime = slow.UsesTime || fast.UsesTime,
    };
}
