using System.Runtime.Intrinsics;

namespace MskRock.Functions;

/// <summary>
/// Runs a function on a double or a vector of them. A double takes the vector code too, which costs no more and gives the same
/// bits. Each function stays a call, so that a long body cannot use up the budget for inlining its operations.
/// </summary>
internal static class Evaluation<TFunction>
    where TFunction : struct, IFunction
{
    [MethodImpl(Jit.Hot)]
    public static T Of<T>(T x)
        where T : unmanaged
    {
        if (typeof(T) == typeof(double))
        {
            double scalar = Unsafe.BitCast<T, double>(x);
            VectorLanes lanes = VectorLanes.Of(scalar);
            return Unsafe.BitCast<double, T>(VectorLanes.Where(TFunction.Covers(lanes)) != 0
                ? LaneOperations.FirstLane(TFunction.Of(lanes))
                : TFunction.OfLibrary(scalar));
        }

        return typeof(T) == typeof(Vector512<double>)
            ? Unsafe.BitCast<WideLanes, T>(OfLanes(Unsafe.BitCast<T, WideLanes>(x)))
            : Unsafe.BitCast<VectorLanes, T>(OfLanes(Unsafe.BitCast<T, VectorLanes>(x)));
    }

    [MethodImpl(Jit.Inline)]
    private static T OfLanes<T>(T x)
        where T : unmanaged, IBitLanes<T>
    {
        T values = TFunction.Of(x);
        int others = T.Where(TFunction.Covers(x)) ^ LaneSet.First(T.Count);
        return others == 0 ? values : WithLibrary(x, values, others);
    }

    [MethodImpl(Jit.Hot)]
    private static T WithLibrary<T>(T x, T values, int lanes)
        where T : unmanaged
    {
        foreach (int lane in LaneSet.Each(lanes))
        {
            LaneSet.At(ref values, lane) = TFunction.OfLibrary(LaneSet.At(ref x, lane));
        }

        return values;
    }
}
