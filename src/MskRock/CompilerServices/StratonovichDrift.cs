using System.Runtime.Intrinsics;

namespace MskRock.CompilerServices;

/// <summary>
/// The drift ½·Σ g_k′·g_k that turns a Stratonovich equation into Itô's, from differences of g along its own columns.
/// Taking g at x + ½·g·ΔW would be cheaper, but gives a stiff component neither its mean nor its neighbours their spread.
/// </summary>
internal sealed class StratonovichDrift(ProblemShape shape, int width)
{
    // Each group costs evaluations. The Wiener processes of one group get random signs, so that their cross terms have mean zero.
    private const int MostGroups = 16;

    // The share of a step's noise by which the state is moved: far from a root's edge, and yet well above a float's rounding.
    private const double Reach = 1.0 / (1 << 14);
    private readonly int groups = shape.NoiseIsPointwise ? 1 : Math.Min(shape.NoiseDimension, MostGroups);
    private readonly LaneBuffer signs = new(shape.NoiseDimension, width), drift = new(shape.Dimension, width);
    private readonly LaneBuffer here = new(shape.Dimension, width), there = new(shape.Dimension, width);
    private readonly LaneBuffer point = new(shape.Dimension, width);

    /// <summary>The drift at a state, for a step of length <paramref name="h"/>.</summary>
    [MethodImpl(Jit.Inline)]
    public ReadOnlySpan<T> At<TKernel, T>(ref TKernel kernel, double t, double h, ReadOnlySpan<T> x, ReadOnlySpan<T> dW)
        where TKernel : struct, IKernel
        where T : unmanaged
    {
        ReadOnlySpan<double> state = MemoryMarshal.Cast<T, double>(x), increments = MemoryMarshal.Cast<T, double>(dW);
        if (typeof(T) == typeof(double))
        {
            Compute<TKernel, OneLane>(ref kernel, t, h, state, increments);
        }
        else if (typeof(T) == typeof(Vector<double>))
        {
            Compute<TKernel, VectorLanes>(ref kernel, t, h, state, increments);
        }
        else if (typeof(T) == typeof(Pair<Vector<double>>))
        {
            Compute<TKernel, VectorPair>(ref kernel, t, h, state, increments);
        }
        else if (typeof(T) == typeof(Vector512<double>))
        {
            Compute<TKernel, WideLanes>(ref kernel, t, h, state, increments);
        }
        else
        {
            Compute<TKernel, WidePair>(ref kernel, t, h, state, increments);
        }

        return drift.As<T>();
    }

    /// <summary>The same in the runtime's own lanes.</summary>
    [MethodImpl(Jit.Hot)]
    public ReadOnlySpan<T> Compute<TKernel, T>(scoped ref TKernel kernel, double t, double h, ReadOnlySpan<double> state, ReadOnlySpan<double> increments)
        where TKernel : IKernel
        where T : unmanaged, ILanes<T>
    {
        ReadOnlySpan<T> x = MemoryMarshal.Cast<double, T>(state), dW = MemoryMarshal.Cast<double, T>(increments);
        Span<T> sign = signs.As<T>(), g = here.As<T>(), moved = there.As<T>(), y = point.As<T>(), sum = drift.As<T>();
        T distance = T.Of(Reach * Math.Sqrt(h)), scale = T.Of(0.5) / distance;
        bool isDiagonal = shape.NoiseIsDiagonal;
        for (int group = 0; group < groups; group++)
        {
            for (int k = 0, next = group; k < sign.Length; k++)
            {
                (sign[k], next) = k == next ? ((dW[k] & T.Of(-0.0)) | T.Of(1), next + groups) : (default, next);
            }

            if (group == 0 || !isDiagonal)
            {
                g.Clear();
                kernel.EvaluateDiffusion(t, state, signs.Flat, here.Flat);
            }

            for (int i = 0; i < y.Length; i++)
            {
                (y[i], moved[i]) = (x[i] + (distance * (isDiagonal ? sign[i] * g[i] : g[i])), default);
            }

            kernel.EvaluateDiffusion(t, point.Flat, signs.Flat, there.Flat);
            for (int i = 0; i < sum.Length; i++)
            {
                sum[i] = (group == 0 ? default : sum[i]) + ((isDiagonal ? sign[i] * scale : scale) * (moved[i] - g[i]));
            }
        }

        return sum;
    }
}
