namespace MskRock.Tests.Noise;

public class BrownianPathTests
{
    /// <summary>Stored results depend on these. They were computed apart from the library, from the construction in docs/method.md.</summary>
    [Theory]
    [InlineData(0, 0.092359992460, 0.129601976097, 0.250131182537, 0.083013823746)]
    [InlineData(1, 0.177301443238, 0.272965782420, -0.043877479817, -0.245209754823)]
    [InlineData(2, -0.015687181007, 0.509088529335, 0.521746301522, 0.899347027237)]
    [InlineData(5, -0.526356140657, -0.547068637785, 0.096350312926, -0.153904174188)]
    public void TheFirstIncrementsOfASeedArePinned(int component, double first, double second, double third, double fourth)
    {
        var path = new BrownianPath(seed: 42, path: 7, t0: 0, stepSize: 0.1, dimension: 6);
        foreach ((int k, double expected) in new[] { first, second, third, fourth }.Index())
        {
            Assert.Equal(expected, path.At((k + 1) * 0.1)[component] - path.At(k * 0.1)[component], 1e-10);
        }
    }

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
        var path = new BrownianPath(1, 2, 5, stepSize, samples);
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

    [Fact]
    public void TheOrderOfQueriesDoesNotMatter()
    {
        double[] times = [0.001, 0.3, 0.31234, 0.4, 2, 2.5, 100.05];
        var shared = new BrownianPath(9, 1, 0, 0.1, 3);
        foreach (int k in new[] { 6, 0, 3, 2, 5, 1, 4, 2, 6 })
        {
            Assert.Equal(new BrownianPath(9, 1, 0, 0.1, 3).At(times[k]), shared.At(times[k]));
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(17)]
    [InlineData(700)]
    public void TheSolverUsesThePublicPathAtEveryPowerOfTwoOfTheStep(int dimension)
    {
        var path = new BrownianPath(5, long.MaxValue - 9, 1, 0.3, dimension);
        foreach (double stepSize in new[] { 4.8, 0.3, 0.15, 0.3 / 64 })
        {
            var options = new SolverOptions { StepSize = stepSize, Seed = 5, FirstPath = long.MaxValue - 9, SaveAt = [1.6, 1.777], KeepPaths = true };
            Ensemble ensemble = new Wiener(dimension).SolveEnsemble(new double[dimension], 1, 3, 9, options);
            foreach ((int k, double t) in ensemble.Times.Index())
            {
                Assert.All(path.At(t).Zip(ensemble.PathState(options.FirstPath, k).ToArray()), pair => Assert.Equal(pair.First, pair.Second, 1e-13));
            }
        }
    }

    /// <summary>The values are those of the first release, which drew one step at a time.</summary>
    [Theory]
    [InlineData(1, 0.01, 1.0271548908847623)]
    [InlineData(2, 3.0, -1.84667916812427)]
    [InlineData(5, 0.01, 1.9996334233854047)]
    [InlineData(61, 3.0, -4.502843916323448)]
    [InlineData(700, 0.01, -0.3205331548083169)]
    public void BlocksOfStepsKeepEveryBitOfThePath(int dimension, double h, double expected)
    {
        var options = new SolverOptions { StepSize = h, Seed = 7, SaveAt = [2.5 * h, 77 * h], KeepPaths = true };
        Assert.Equal(expected, new Wiener(dimension).SolveEnsemble(new double[dimension], 0, 80 * h, 5, options).PathState(3, 1)[^1]);
        Assert.Equal(expected, new Wiener(dimension).Solve(new double[dimension], 0, 80 * h, options with { FirstPath = 3 }).State(1)[^1]);
    }

    [Fact]
    public void SeedsAndPathNumbersDoNotOverlap()
    {
        double[] ends = [.. from seed in Enumerable.Range(0, 50) from path in Enumerable.Range(0, 50) select new BrownianPath((ulong)seed, path, 0, 1).At(1)[0]];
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
        var options = new SolverOptions { StepSize = 0.25, Observables = [(t, x) => x[0] * x[0], (t, x) => x[0] * x[1], (t, x) => x[1] * x[1]] };
        Moments products = new MatrixNoise(g).SolveEnsemble([0, 0], 0, end, paths, options).Observables;
        foreach ((int k, (int i, int j)) in new[] { (0, 0), (0, 1), (1, 1) }.Index())
        {
            Assert.Equal(Covariance(i, j), products.Mean(^1)[k], 4 * Math.Sqrt((Covariance(i, i) * Covariance(j, j) + Math.Pow(Covariance(i, j), 2)) / paths));
        }

        double Covariance(int i, int j) => end * Enumerable.Range(0, columns).Sum(k => g[i, k] * g[j, k]);
    }
}
