using System.ComponentModel;
using System.Runtime.InteropServices;

namespace MskRock.CompilerServices;

/// <summary>One stage of a Chebyshev recurrence: increment = Momentum·increment + Weight·step·force.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[StructLayout(LayoutKind.Sequential)]
public readonly struct Stage<T>
    where T : unmanaged
{
    /// <summary>−κ_j, or κ_1 in the first stage.</summary>
    public T Momentum { get; }

    /// <summary>μ_j or α_j.</summary>
    public T Weight { get; }

    /// <summary>The fraction of the step at which the force is evaluated.</summary>
    public T Time { get; }

    /// <summary>All ones in the lanes that take this stage.</summary>
    public T Live { get; }
}

/// <summary>The consecutive components from <paramref name="Start"/> up to, but not including, <paramref name="End"/>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly record struct ComponentRun(int Start, int End);
