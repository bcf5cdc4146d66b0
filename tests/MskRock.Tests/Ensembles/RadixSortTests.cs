using MskRock.Ensembles;

namespace MskRock.Tests.Ensembles;

public class RadixSortTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(25)]
    [InlineData(1000)]
    [InlineData(20_000)]
    public void KeysOfAnySpreadEndAsTheLibrarySortsThem(int count)
    {
        var random = new Random(count);
        Func<long>[] kinds =
        [
            () => random.NextInt64(long.MinValue, long.MaxValue),
            () => random.Next(-3, 4),
            () => random.NextInt64(long.MinValue, long.MaxValue) >> random.Next(64),
            () => long.MaxValue - random.Next(100_000),
        ];
        Assert.All(kinds, next =>
        {
            long[] keys = [.. Enumerable.Range(0, count).Select(_ => next())], expected = [.. keys.Order()];
            RadixSort.Sort(keys, new long[count]);
            Assert.Equal(expected, keys);
        });
    }
}
