namespace MskRock.Baselines.Tests;

internal static class Agreement
{
    /// <summary>Each component within a relative tolerance, which is an absolute one below 1.</summary>
    public static void AssertClose(double[] expected, double[] actual, double tolerance)
    {
        Assert.Equal(expected.Length, actual.Length);
        for (int i = 0; i < expected.Length; i++)
        {
            double error = Math.Abs(actual[i] - expected[i]) / Math.Max(1, Math.Abs(expected[i]));
            Assert.True(error <= tolerance, $"Component {i} is {actual[i]}, not {expected[i]}: an error of {error:E1}.");
        }
    }

    /// <summary>A mean and a spread of some paths against known ones, within 4.5 standard errors of a normal sample.</summary>
    public static void AssertSampleOf(double mean, double spread, double sampleMean, double sampleSpread, double paths)
    {
        double bound = 4.5 * spread / Math.Sqrt(paths);
        Assert.InRange(sampleMean, mean - bound, mean + bound);
        Assert.InRange(sampleSpread, spread - (bound / Math.Sqrt(2)), spread + (bound / Math.Sqrt(2)));
    }

    /// <summary>The moments of a standard normal, and no correlation between lanes or along them.</summary>
    public static void AssertNormal(double[] z)
    {
        double bound = 4.5 / Math.Sqrt(z.Length);
        Assert.Equal(0, z.Average(), bound);
        Assert.Equal(1, z.Average(value => value * value), Math.Sqrt(2) * bound);
        Assert.Equal(3, z.Average(value => Math.Pow(value, 4)), Math.Sqrt(96) * bound);
        Assert.All([1, 8, 16, 32], lag => Assert.Equal(0, z.Zip(z.Skip(lag), (a, b) => a * b).Average(), bound));
    }
}
