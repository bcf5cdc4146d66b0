namespace MskRock.CompilerServices;

#pragma warning disable CS1591 // Each is the method of double that has its name.

/// <summary>
/// Functions of T, a double or a vector of doubles, that give a lane the same bits at every width. The first group is our own vector
/// code, and the rest call the library lane by lane. The library's vector functions would not do: they differ from its scalar
/// ones in the last place, and choose their algorithm by looking at all lanes together.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static unsafe class LaneMath
{
    [MethodImpl(Jit.Inline)] public static T Exp<T>(T x) where T : unmanaged => Evaluation<Exp>.Of(x);
    [MethodImpl(Jit.Inline)] public static T Exp2<T>(T x) where T : unmanaged => Evaluation<Exp2>.Of(x);
    [MethodImpl(Jit.Inline)] public static T Log<T>(T x) where T : unmanaged => Evaluation<Log>.Of(x);
    [MethodImpl(Jit.Inline)] public static T Log2<T>(T x) where T : unmanaged => Evaluation<Log2>.Of(x);
    [MethodImpl(Jit.Inline)] public static T Log10<T>(T x) where T : unmanaged => Evaluation<Log10>.Of(x);
    [MethodImpl(Jit.Inline)] public static T Sin<T>(T x) where T : unmanaged => Evaluation<Sin>.Of(x);
    [MethodImpl(Jit.Inline)] public static T Cos<T>(T x) where T : unmanaged => Evaluation<Cos>.Of(x);
    [MethodImpl(Jit.Inline)] public static T Tan<T>(T x) where T : unmanaged => Evaluation<Tan>.Of(x);
    [MethodImpl(Jit.Inline)] public static T Sinh<T>(T x) where T : unmanaged => Evaluation<Sinh>.Of(x);
    [MethodImpl(Jit.Inline)] public static T Cosh<T>(T x) where T : unmanaged => Evaluation<Cosh>.Of(x);
    [MethodImpl(Jit.Inline)] public static T Tanh<T>(T x) where T : unmanaged => Evaluation<Tanh>.Of(x);
    [MethodImpl(Jit.Inline)] public static T Pow<T>(T x, T y) where T : unmanaged => Power.Of(x, y);

    public static T Log<T>(T x, T y) where T : unmanaged => Map(&double.Log, x, y);
    public static T Cbrt<T>(T x) where T : unmanaged => Map(&double.Cbrt, x);
    public static T Asin<T>(T x) where T : unmanaged => Map(&double.Asin, x);
    public static T Acos<T>(T x) where T : unmanaged => Map(&double.Acos, x);
    public static T Atan<T>(T x) where T : unmanaged => Map(&double.Atan, x);
    public static T Atan2<T>(T x, T y) where T : unmanaged => Map(&double.Atan2, x, y);
    public static T Asinh<T>(T x) where T : unmanaged => Map(&double.Asinh, x);
    public static T Acosh<T>(T x) where T : unmanaged => Map(&double.Acosh, x);
    public static T Atanh<T>(T x) where T : unmanaged => Map(&double.Atanh, x);
    public static T SinPi<T>(T x) where T : unmanaged => Map(&double.SinPi, x);
    public static T CosPi<T>(T x) where T : unmanaged => Map(&double.CosPi, x);
    public static T Exp10<T>(T x) where T : unmanaged => Map(&double.Exp10, x);
    public static T ExpM1<T>(T x) where T : unmanaged => Map(&double.ExpM1, x);
    public static T LogP1<T>(T x) where T : unmanaged => Map(&double.LogP1, x);
    public static T Hypot<T>(T x, T y) where T : unmanaged => Map(&double.Hypot, x, y);
    public static T MinMagnitude<T>(T x, T y) where T : unmanaged => Map(&double.MinMagnitude, x, y);
    public static T MaxMagnitude<T>(T x, T y) where T : unmanaged => Map(&double.MaxMagnitude, x, y);
    public static T Ieee754Remainder<T>(T x, T y) where T : unmanaged => Map(&double.Ieee754Remainder, x, y);
    public static T Sign<T>(T x) where T : unmanaged => Map(&Lanes.Sign, x);
    public static T Clamp<T>(T x, T y, T z) where T : unmanaged => Map(&double.Clamp, x, y, z);
    public static T Remainder<T>(T x, T y) where T : unmanaged => Map(&Modulo, x, y);

    private static double Modulo(double left, double right) => left % right;

    [MethodImpl(Jit.Hot)]
    private static T Map<T>(delegate*<double, double> function, T argument)
        where T : unmanaged
    {
        // Functions of the time see the same argument on most lanes.
        double last = LaneSet.At(ref argument, 0), value = function(last);
        for (int lane = 0; lane < Unsafe.SizeOf<T>() / sizeof(double); lane++)
        {
            ref double slot = ref LaneSet.At(ref argument, lane);
            if (BitConverter.DoubleToInt64Bits(slot) != BitConverter.DoubleToInt64Bits(last))
            {
                value = function(last = slot);
            }

            slot = value;
        }

        return argument;
    }

    [MethodImpl(Jit.Hot)]
    private static T Map<T>(delegate*<double, double, double> function, T first, T second)
        where T : unmanaged
    {
        for (int lane = 0; lane < Unsafe.SizeOf<T>() / sizeof(double); lane++)
        {
            LaneSet.At(ref first, lane) = function(LaneSet.At(ref first, lane), LaneSet.At(ref second, lane));
        }

        return first;
    }

    [MethodImpl(Jit.Hot)]
    private static T Map<T>(delegate*<double, double, double, double> function, T first, T second, T third)
        where T : unmanaged
    {
        for (int lane = 0; lane < Unsafe.SizeOf<T>() / sizeof(double); lane++)
        {
            LaneSet.At(ref first, lane) = function(LaneSet.At(ref first, lane), LaneSet.At(ref second, lane), LaneSet.At(ref third, lane));
        }

        return first;
    }
}
