namespace MskRock.Tests.Noise;

/// <summary>What every stream must do.</summary>
public abstract class BrownianPathTests(NoiseStream stream)
{
    [Theory]
    [InlineData(0.1)]
    [InlineData(0.03)]
    [InlineData(1e-7)]
    [InlineData(3000)]
    public void IncrementsAreIndependentNormalsAtEveryScale(double stepSize)
    {
        // Components are independent too, so one wide path gives all the samples.
        const int samples = 100_000;
        double[] times = [.. new[] { 0, 1e-6, 0.004, 0.37, 1, 1.5, 2, 3, 17.25, 18, 700 }.Select(position => 5 + position * stepSize)];
        var path = new BrownianPath(1, 2, 5, stepSize, samples, stream);
        double[][] w = [.. times.Select(path.At)];
        double[][] normals = [.. Enumerable.Range(1, times.Length - 1)
            .Select(k => w[k].Zip(w[k - 1], (end, start) => (end - start) / Math.Sqrt(times[k] - times[k - 1])).ToArray())];
        double bound = 4.5 / Math.Sqrt(samples);
        foreach ((int k, double[] z) in normals.Index())
        {
            Assert.Equal(0, z.Average(), bound);
            Assert.Equal(1, z.Average(value => value * value), bound * Math.Sqrt(2));
            Assert.Equal(3, z.Average(value => Math.Pow(value, 4)), bound * Math.Sqrt(96));
            Assert.All(normals.Take(k), other => Assert.Equal(0, z.Zip(other, (a, b) => a * b).Average(), bound));
            Assert.All([1, 2, 4], lag => Assert.Equal(0, z.Zip(z.Skip(lag), (a, b) => a * b).Average(), bound));
        }
    }

    /// <summary>Two million increments. Neighbours in time, among components and among paths are where a weak generator would show.</summary>
    [Theory]
    [InlineData(2, 4096)]
    [InlineData(8, 1024)]
    public void IncrementsHaveNormalTailsAndIndependentSizes(int dimension, int steps)
    {
        const int paths = 256;
        var options = new SolverOptions { StepSize = 1, Seed = 11, NoiseStream = stream, SaveAt = [.. Enumerable.Range(0, steps).Select(k => (double)k)], KeepPaths = true };
        Ensemble ensemble = new Wiener(dimension).SolveEnsemble(new double[dimension], 0, steps, paths, options);
        double[] z = new double[paths * steps * dimension];
        for (int at = 0; at < z.Length; at++)
        {
            (int path, int k, int i) = (at / dimension / steps, at / dimension % steps, at % dimension);
            z[at] = ensemble.PathState(path, k + 1)[i] - ensemble.PathState(path, k)[i];
        }

        // P(Z > bound), from tables.
        foreach ((double bound, double chance) in new[] { (0, 0.5), (0.5, 0.308537539), (1, 0.158655254), (2, 0.022750132), (3, 1.349898e-3), (4, 3.167124e-5) })
        {
            double expected = chance * z.Length, error = 4.5 * Math.Sqrt(expected * (1 - chance));
            Assert.Equal(expected, z.Count(value => value > bound), error);
            Assert.Equal(expected, z.Count(value => value < -bound), error);
        }

        foreach (int lag in new[] { 1, 2, 3, dimension, 2 * dimension, 4 * dimension, steps * dimension }.Distinct())
        {
            (double products, double squares, int count) = (0, 0, z.Length - lag);
            for (int at = 0; at < count; at++)
            {
                (products, squares) = (products + (z[at] * z[at + lag]), squares + (((z[at] * z[at]) - 1) * ((z[at + lag] * z[at + lag]) - 1) / 2));
            }

            Assert.Equal(0, products / count, 4.5 / Math.Sqrt(count));
            Assert.Equal(0, squares / count, 4.5 / Math.Sqrt(count));
        }
    }

    [Fact]
    public void AProcessDoesNotDependOnHowManyThereAre()
    {
        double[] all = new BrownianPath(4, 5, 0, 0.1, 300, stream).At(7.77);
        Assert.All([1, 2, 3, 7, 131], count => Assert.Equal(all[..count], new BrownianPath(4, 5, 0, 0.1, count, stream).At(7.77)));
    }

    [Fact]
    public void TheOrderOfQueriesDoesNotMatter()
    {
        double[] times = [0.001, 0.3, 0.31234, 0.4, 2, 2.5, 100.05];
        var shared = new BrownianPath(9, 1, 0, 0.1, 3, stream);
        foreach (int k in new[] { 6, 0, 3, 2, 5, 1, 4, 2, 6 })
        {
            Assert.Equal(new BrownianPath(9, 1, 0, 0.1, 3, stream).At(times[k]), shared.At(times[k]));
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(17)]
    [InlineData(700)]
    public void TheSolverUsesThePublicPathAtEveryPowerOfTwoOfTheStep(int dimension)
    {
        var path = new BrownianPath(5, long.MaxValue - 9, 1, 0.3, dimension, stream);
        foreach (double stepSize in new[] { 4.8, 0.3, 0.15, 0.3 / 64 })
        {
            var options = new SolverOptions { StepSize = stepSize, Seed = 5, NoiseStream = stream, FirstPath = long.MaxValue - 9, SaveAt = [1.6, 1.777], KeepPaths = true };
            Ensemble ensemble = new Wiener(dimension).SolveEnsemble(new double[dimension], 1, 3, 9, options);
            foreach ((int k, double t) in ensemble.Times.Index())
            {
                Assert.All(path.At(t).Zip(ensemble.PathState(options.FirstPath, k).ToArray()), pair => Assert.Equal(pair.First, pair.Second, 1e-13));
            }
        }
    }

    [Fact]
    public void SeedsAndPathNumbersDoNotOverlap()
    {
        double[] ends = [.. from seed in Enumerable.Range(0, 50) from path in Enumerable.Range(0, 50) select new BrownianPath((ulong)seed, path, 0, 1, 1, stream).At(1)[0]];
        Assert.Equal(ends.Length, ends.Distinct().Count());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void MatrixNoiseHasTheCovarianceOfItsMatrix(int columns)
    {
        const int paths = 40_000;
        const double end = 2;
        double[,] g = columns == 1 ? new[,] { { 1.5 }, { -0.5 } } : new[,] { { 1, 2, 0 }, { -1, 0.5, 3 } };
        var options = new SolverOptions { StepSize = 0.25, NoiseStream = stream, Observables = [(t, x) => x[0] * x[0], (t, x) => x[0] * x[1], (t, x) => x[1] * x[1]] };
        Moments products = new MatrixNoise(g).SolveEnsemble([0, 0], 0, end, paths, options).Observables;
        foreach ((int k, (int i, int j)) in new[] { (0, 0), (0, 1), (1, 1) }.Index())
        {
            Assert.Equal(Covariance(i, j), products.Mean(^1)[k], 4 * Math.Sqrt((Covariance(i, i) * Covariance(j, j) + Math.Pow(Covariance(i, j), 2)) / paths));
        }

        double Covariance(int i, int j) => end * Enumerable.Range(0, columns).Sum(k => g[i, k] * g[j, k]);
    }
}
