namespace MskRock.Simd;

/// <summary>SplitMix64 (Steele, Lea and Flood, 2014). Stored results hold its hashes and name its draws by seed, so it must never change.</summary>
internal static class SplitMix
{
    /// <summary>The distance from one state to the next.</summary>
    public const ulong Golden = 0x9E3779B97F4A7C15;

    private const ulong First = 0xBF58476D1CE4E5B9, Second = 0x94D049BB133111EB;

    /// <summary>The draw of a state. It is a bijection.</summary>
    [MethodImpl(Jit.Inline)]
    public static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * First;
        bits = (bits ^ (bits >> 27)) * Second;
        return bits ^ (bits >> 31);
    }

    [MethodImpl(Jit.Inline)]
    public static Vector<ulong> Mix(Vector<ulong> bits)
    {
        bits = (bits ^ (bits >>> 30)) * Vector.Create(First);
        bits = (bits ^ (bits >>> 27)) * Vector.Create(Second);
        return bits ^ (bits >>> 31);
    }

    /// <summary>The first state of a path's draws.</summary>
    public static ulong Start(ulong seed, long path) => Mix(Mix(seed) ^ Mix((ulong)path + Golden));
}
