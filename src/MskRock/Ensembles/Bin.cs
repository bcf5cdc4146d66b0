namespace MskRock.Ensembles;

/// <summary>So many values, by the keys of the lowest and the highest. Keys are integers in the order of the values.</summary>
internal readonly record struct Bin(long LowKey, long HighKey, long Count)
{
    private const long NotANumber = long.MaxValue;

    public double Low => ValueOf(LowKey);

    public double High => ValueOf(HighKey);

    public bool IsFinite => double.IsFinite(Low) && double.IsFinite(High);

    [MethodImpl(Jit.Inline)]
    public static Bin Of(double value)
    {
        long bits = BitConverter.DoubleToInt64Bits(value), sign = bits >> 63;
        long key = double.IsNaN(value) ? NotANumber : ((bits & long.MaxValue) ^ sign) - sign;
        return new(key, key, 1);
    }

    private static double ValueOf(long key) => key < 0 ? -BitConverter.Int64BitsToDouble(-key) : BitConverter.Int64BitsToDouble(key);
}
