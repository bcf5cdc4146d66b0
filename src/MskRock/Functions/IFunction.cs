namespace MskRock.Functions;

/// <summary>
/// A function as vector code for its ordinary arguments. All others, such as NaN or those that overflow, go to the library
/// lane by lane. Each polynomial in this folder interpolates a Taylor series at the Chebyshev points of its stated range.
/// </summary>
internal interface IFunction
{
    /// <summary>The mask of the lanes on which <see cref="Of"/> holds.</summary>
    static abstract T Covers<T>(T x)
        where T : unmanaged, IBitLanes<T>;

    static abstract T Of<T>(T x)
        where T : unmanaged, IBitLanes<T>;

    static abstract double OfLibrary(double x);
}
