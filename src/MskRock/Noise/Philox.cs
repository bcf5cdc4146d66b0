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

    /// <summary>Takes the four words of the schedule from <paramref name="key"/> on. Two at a time spare most moves between registers.</summary>
    [MethodImpl(Jit.Inline)]
    public static void TwoRounds<T>(ref T a, ref T b, ref T c, ref T d, ref T key)
        where T : unmanaged, IBitLanes<T>
    {
        T first = T.MultiplyWords(a, T.OfBits(FirstMultiplier)), second = T.MultiplyWords(c, T.OfBits(SecondMultiplier));
        d = T.MultiplyWords((d ^ Unsafe.Add(ref key, 1)) ^ (first >>> 32), T.OfBits(SecondMultiplier));
        b = T.MultiplyWords((b ^ key) ^ (second >>> 32), T.OfBits(FirstMultiplier));
        a = (second ^ Unsafe.Add(ref key, 2)) ^ (d >>> 32);
        c = (first ^ Unsafe.Add(ref key, 3)) ^ (b >>> 32);
        (b, d) = (d, b);
    }
}
