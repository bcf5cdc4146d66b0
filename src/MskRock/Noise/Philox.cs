using System.Runtime.CompilerServices;
using MskRock.Simd;

namespace MskRock.Noise;

/// <summary>
/// Philox4x32-10 (Salmon, Moraes, Dror and Shaw, SC 2011), one block a lane. Each 32-bit word sits in the low half of
/// its lane; the high halves are left with garbage, which the multiplication ignores.
/// </summary>
internal static class Philox
{
    public const int Rounds = 10;
    private const uint FirstMultiplier = 0xD2511F53, SecondMultiplier = 0xCD9E8D57;
    private const uint FirstKeyStep = 0x9E3779B9, SecondKeyStep = 0xBB67AE85;

    /// <summary>Writes the two words of the key for one round after another.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Schedule<T>(T first, T second, Span<T> keys)
        where T : unmanaged, IBitLanes<T>
    {
        for (int word = 0; word < keys.Length; word += 2)
        {
            (keys[word], keys[word + 1]) = (first, second);
            (first, second) = (T.AddBits(first, T.OfBits(FirstKeyStep)), T.AddBits(second, T.OfBits(SecondKeyStep)));
        }
    }

    [MethodImpl(Jit.Inline)]
    public static void Round<T>(ref T a, ref T b, ref T c, ref T d, T firstKey, T secondKey)
        where T : unmanaged, IBitLanes<T>
    {
        T first = T.MultiplyWords(a, T.OfBits(FirstMultiplier));
        T second = T.MultiplyWords(c, T.OfBits(SecondMultiplier));
        a = (second >>> 32) ^ b ^ firstKey;
        c = (first >>> 32) ^ d ^ secondKey;
        b = second;
        d = first;
    }
}
