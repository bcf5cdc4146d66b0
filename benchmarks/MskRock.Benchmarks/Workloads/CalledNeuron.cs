using System.Runtime.CompilerServices;

namespace MskRock.Benchmarks.Workloads;

/// <summary>
/// The <see cref="Neuron"/> as scalar code that calls <c>Math.Exp</c>. The generator does not translate a generic method, while
/// the JIT inlines one, so the detour costs nothing.
/// </summary>
[SdeProblem(Dimension = 4)]
internal sealed partial class CalledNeuron
{
    public static void Fast(ReadOnlySpan<double> x, Span<double> dx) => Untranslated<byte>.Fast(x, dx);

    public static void Slow(ReadOnlySpan<double> x, Span<double> dx) => Untranslated<byte>.Slow(x, dx);

    public static void Diffusion(ReadOnlySpan<double> x, Span<double> g) => Neuron.Diffusion(x, g);

    private static class Untranslated<T>
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static void Fast(ReadOnlySpan<double> x, Span<double> dx) => Neuron.Fast(x, dx);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static void Slow(ReadOnlySpan<double> x, Span<double> dx) => Neuron.Slow(x, dx);
    }
}
