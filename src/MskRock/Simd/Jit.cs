// The drivers have many vector locals, and clearing them on each call would cost as much as their arithmetic.
[module: SkipLocalsInit]

namespace MskRock.Simd;

internal static class Jit
{
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>
    /// Skips the unoptimized first tier, in which vector code is over ten times slower. It also keeps the method apart: inlined,
    /// it would use up its caller's budget, and leave single lane operations as calls.
    /// </summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;
}
