using MskRock.Ensembles;

namespace MskRock.Tests.Tolerance;

public class PairedSumsTests
{
    [Fact]
    public void MergedSumsGiveTheTwoPassFigures()
    {
        var random = new Random(2);
        (double A, double B)[] pairs = [.. Enumerable.Range(0, 500).Select(_ => random.NextDouble()).Select(u => (1e6 + u * u, 1e6 + 5 + u + 0.1 * random.NextDouble()))];
        var all = new PairedSums(new([1], [0], 0, 0));
        foreach ((double A, double B)[] chunk in pairs.Chunk(37))
        {
            var part = new PairedSums(new([1], [0], 0, 0));
            Array.ForEach(chunk, pair => part.Add(0, 0, pair.A, pair.B));
            all.Add(part);
        }

        (PairedFigure mean, PairedFigure spread) = all.Of(0, 0);
        (double a, double b) = (pairs.Average(pair => pair.A), pairs.Average(pair => pair.B));
        (double spreadA, double spreadB) = (Deviation(pair => pair.A), Deviation(pair => pair.B));
        Assert.All(
            new[]
            {
                (a, mean.Value), (b, mean.Twin), (spreadA, spread.Value), (spreadB, spread.Twin),
                (Deviation(pair => pair.A - pair.B) / Math.Sqrt(500), mean.Error),
                (Deviation(pair => Math.Pow(pair.A - a, 2) - Math.Pow(pair.B - b, 2)) / Math.Sqrt(500) / (spreadA + spreadB), spread.Error),
            },
            each => Assert.Equal(each.Item1, each.Item2, 1e-8));

        double Deviation(Func<(double A, double B), double> value)
        {
            double average = pairs.Average(value);
            return Math.Sqrt(pairs.Sum(pair => Math.Pow(value(pair) - average, 2)) / 499);
        }
    }
}
