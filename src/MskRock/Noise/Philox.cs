using System.Runtime.CompilerServices;
using MskRock.Simd;

namespace MskRock.Noise;

/// <summary>
/// Philox4x32-10 (Salmon, Moraes, Dror and Shaw, SC 2011), one block a lane. Each 32-bit word sits in the low half of
/// its lane; the high halves are left with garbage, which the multiplication ignores.
/// </summary>
internal static class Philox
{
    public const int Rounds = 10, BlockWords = 4;
    private const uint FirstMultiplier = 0xD2511F53, SecondMultiplier = 0xCD9E8D57;
    private const uint FirstKeyStep = 0x9E3779B9, SecondKeyStep = 0xBB67AE85;

    /// <summary>
    /// Encrypts blocks in place. A block's rounds are one long chain, so all blocks take two rounds before any takes the next two,
    /// and the processor overlaps them.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static void Encrypt<T>(Span<Block<T>> blocks, in T firstKey, in T secondKey)
        where T : unmanaged, IBitLanes<T>
    {
        T key0 = firstKey, key1 = secondKey, step0 = T.OfBits(FirstKeyStep), step1 = T.OfBits(SecondKeyStep);
        for (int round = 0; round < Rounds; round += 2)
        {
            T key2 = T.AddBits(key0, step0), key3 = T.AddBits(key1, step1);
            foreach (ref Block<T> block in blocks)
            {
                T first = T.MultiplyWords(block.A, T.OfBits(FirstMultiplier));
                T second = T.MultiplyWords(block.C, T.OfBits(SecondMultiplier));
                T third = T.MultiplyWords(T.Xor(second >>> 32, key0, block.B), T.OfBits(FirstMultiplier));
                T fourth = T.MultiplyWords(T.Xor(first >>> 32, key1, block.D), T.OfBits(SecondMultiplier));
                (block.A, block.B) = (T.Xor(fourth >>> 32, key2, second), fourth);
                (block.C, block.D) = (T.Xor(third >>> 32, key3, first), third);
            }

            (key0, key1) = (T.AddBits(key2, step0), T.AddBits(key3, step1));
        }
    }

    [MethodImpl(Jit.Inline)]
    public static T Join<T>(T low, T high)
        where T : unmanaged, IBitLanes<T> => (high << 32) | (low & T.OfBits(uint.MaxValue));

    /// <summary>The four words of a counter, or of what it is encrypted to.</summary>
    public struct Block<T>
    {
        public T A, B, C, D;
    }
}
