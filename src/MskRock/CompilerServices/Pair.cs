using System.Diagnostics.CodeAnalysis;

namespace MskRock.CompilerServices;

/// <summary>
/// One number of each of two vectors of paths. A small problem's step is a chain of dependent operations, so its kernel takes
/// both at once, and each fills the time that the other waits.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[StructLayout(LayoutKind.Sequential)]
[SuppressMessage("Design", "CA1051", Justification = "Kernels assign to one half in place.")]
public struct Pair<T>
    where T : unmanaged
{
    /// <summary>The paths with the lower numbers.</summary>
    public T Low;

    /// <summary>Those that follow them.</summary>
    public T High;
}
