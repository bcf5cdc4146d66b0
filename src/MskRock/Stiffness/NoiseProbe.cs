using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MskRock.CompilerServices;
using MskRock.Runs;
using MskRock.Simd;

namespace MskRock.Stiffness;

/// <summary>Measures the undamped noise g(x)·ΔW of the step being judged.</summary>
internal abstract class NoiseProbe<T>
    where T : unmanaged, ILanes<T>
{
    public abstract T SquaredSize(double t, ReadOnlySpan<T> x, ReadOnlySpan<double> dW, LaneBuffer scratch);
}

internal sealed class NoiseProbe<TKernel, T>(TKernel kernel, Scheme scheme) : NoiseProbe<T>
    where TKernel : struct, IKernel
    where T : unmanaged, ILanes<T>
{
    [MethodImpl(Jit.Hot)]
    public override T SquaredSize(double t, ReadOnlySpan<T> x, ReadOnlySpan<double> dW, LaneBuffer scratch)
    {
        scratch.Flat.Clear();
        kernel.EvaluateDiffusion(t, MemoryMarshal.Cast<T, double>(x), dW, scratch.Flat);
        ReadOnlySpan<T> g = scratch.As<T>(), increments = MemoryMarshal.Cast<double, T>(dW);
        T sum = default;
        for (int i = 0; i < g.Length; i++)
        {
            T noise = scheme.Shape.NoiseIsDiagonal ? g[i] * increments[i] : g[i];
            sum += noise * noise;
        }

        return sum;
    }
}
