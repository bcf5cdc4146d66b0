namespace MskRock.Noise;

/// <summary>Random numbers that depend on the seed, the path and a purpose alone, apart from the Brownian motion. They must never change.</summary>
internal sealed class PathRandom(PathRandom.Purpose purpose) : Random(0)
{
    private ulong state;

    public enum Purpose
    {
        Start = 1,
        Ties = 2,
    }

    public PathRandom Reset(ulong seed, long path)
    {
        state = SplitMix.Start(seed + ((ulong)purpose * SplitMix.Golden), path);
        return this;
    }

    public override double NextDouble() => (NextBits() >> 11) * (1.0 / (1L << 53));

    public override float NextSingle() => (NextBits() >> 40) * (1f / (1 << 24));

    public override int Next() => Next(int.MaxValue);

    public override int Next(int maxValue) => (int)NextInt64(maxValue);

    public override int Next(int minValue, int maxValue) => (int)NextInt64(minValue, maxValue);

    public override long NextInt64() => NextInt64(long.MaxValue);

    public override long NextInt64(long maxValue)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(maxValue);
        return NextInt64(0, maxValue);
    }

    public override long NextInt64(long minValue, long maxValue)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(minValue, maxValue);
        ulong range = (ulong)(maxValue - minValue), offset, remainder;
        do
        {
            // Draws that would favour some values are thrown away.
            offset = Math.BigMul(NextBits(), range, out remainder);
        }
        while (remainder < range && remainder < (0 - range) % range);

        return minValue + (long)offset;
    }

    public override void NextBytes(byte[] buffer)
    {
        ArgumentNullException.ThrowIfNull(buffer);
        NextBytes(buffer.AsSpan());
    }

    public override void NextBytes(Span<byte> buffer)
    {
        foreach (ref byte each in buffer)
        {
            each = (byte)NextBits();
        }
    }

    protected override double Sample() => NextDouble();

    private ulong NextBits() => SplitMix.Mix(state += SplitMix.Golden);
}
