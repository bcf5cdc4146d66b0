using static MskRock.Functions.LaneOperations;

namespace MskRock.Functions;

/// <summary>½ (u + u / (u + 1)), where u = e^|x| − 1.</summary>
internal readonly struct Sinh : IFunction
{
    [MethodImpl(Jit.Inline)]
    public static T Covers<T>(T x) where T : unmanaged, IBitLanes<T> => Exponential.Covers(x);

    [MethodImpl(Jit.Inline)]
    public static T Of<T>(T x) where T : unmanaged, IBitLanes<T>
    {
        T u = Exponential.LessOne(T.Abs(x));
        return (T.Of(0.5) * (u + (u / (u + T.Of(1))))) | SignOf(x);
    }

    public static double OfLibrary(double x) => double.Sinh(x);
}

internal readonly struct Cosh : IFunction
{
    [MethodImpl(Jit.Inline)]
    public static T Covers<T>(T x) where T : unmanaged, IBitLanes<T> => Exponential.Covers(x);

    [MethodImpl(Jit.Inline)]
    public static T Of<T>(T x) where T : unmanaged, IBitLanes<T>
    {
        T growth = Exp.Of(T.Abs(x));
        return Fma(growth, T.Of(0.5), T.Of(0.5) / growth);
    }

    public static double OfLibrary(double x) => double.Cosh(x);
}

/// <summary>u / (u + 2), where u = e^2|x| − 1.</summary>
internal readonly struct Tanh : IFunction
{
    [MethodImpl(Jit.Inline)]
    public static T Covers<T>(T x) where T : unmanaged, IBitLanes<T> => T.Abs(x) >= default(T);

    [MethodImpl(Jit.Inline)]
    public static T Of<T>(T x) where T : unmanaged, IBitLanes<T>
    {
        // From here on the result rounds to 1.
        const double Saturated = 20;
        T size = T.Min(T.Abs(x), T.Of(Saturated)), u = Exponential.LessOne(size + size);
        return (u / (u + T.Of(2))) | SignOf(x);
    }

    public static double OfLibrary(double x) => double.Tanh(x);
}
