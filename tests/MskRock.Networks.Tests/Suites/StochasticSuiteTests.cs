using Xunit.Abstractions;

namespace MskRock.Networks.Tests.Suites;

/// <summary>The Discrete Stochastic Model Test Suite, whose expected values are the exact moments of the jump process.</summary>
public sealed class StochasticSuiteTests(ITestOutputHelper output)
{
    private const int Paths = 10_000;

    /// <summary>With linear rates and populations away from zero, the Langevin equation has the same mean and variance.</summary>
    public static TheoryData<int> Exact => Folders.Cases(1, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23);

    /// <summary>
    /// These are nonlinear or come close to zero. The equation only approximates them, but too closely for this test to tell.
    /// </summary>
    public static TheoryData<int> Approximate => Folders.Cases(3, 25, 27, 29, 31, 35, 37, 39);

    [SkippableTheory]
    [MemberData(nameof(Exact))]
    [MemberData(nameof(Approximate))]
    public void MomentsMatchWithinSamplingError(int number)
    {
        Discrepancy worst = Run($"{number:D5}");

        // The cases make about 2200 comparisons, and chance takes one of so many past 4.5 standard errors under 2 % of the time.
        Assert.InRange(worst.MeanInErrors, 0, 4.5);
        Assert.InRange(worst.SpreadInErrors, 0, 4.5);
    }

    private Discrepancy Run(string number)
    {
        var one = new SuiteCase(Folders.Suite("stochastic"), number);
        INetwork network = Build.Of([one.File]).Create();

        // The bias of a first-order step must stay below the standard error, which in these two is a tiny part of the mean.
        int steps = number is "00023" or "00031" ? 20_000 : 5000;
        Ensemble ensemble =
            network.SolveEnsemble(network.InitialState, 0, one.Times[^1], Paths, one.Options(steps) with { Seed = 1, KeepPaths = true });
        Assert.Equal(0, ensemble.FailedPaths);

        List<Discrepancy> all = [];
        foreach (string variable in one.Variables)
        {
            all.AddRange(Enumerable.Range(1, one.Times.Length - 1).Select(row => Compare(
                [.. Enumerable.Range(0, Paths)
                    .Select(path => network.Evaluate(variable, one.Times[row], ensemble.PathState(path, row - 1)))],
                one[variable + "-mean"][row],
                one[variable + "-sd"][row])));
        }

        var worst =
            new Discrepancy(all.Max(d => d.Mean), all.Max(d => d.Spread), all.Max(d => d.MeanInErrors), all.Max(d => d.SpreadInErrors));
        output.WriteLine($"{number}: {worst}");
        return worst;
    }

    private static Discrepancy Compare(double[] sample, double mean, double spread)
    {
        if (spread == 0)
        {
            Assert.All(sample, value => Assert.Equal(mean, value));
            return new Discrepancy(0, 0, 0, 0);
        }

        double average = sample.Average();
        double variance = sample.Sum(value => Math.Pow(value - average, 2)) / (Paths - 1);
        double errorOfVariance = Math.Sqrt((sample.Average(value => Math.Pow(value - average, 4)) - (variance * variance)) / Paths);
        return new Discrepancy(
            Math.Abs((average / mean) - 1),
            Math.Abs((Math.Sqrt(variance) / spread) - 1),
            Math.Abs(average - mean) / (spread / Math.Sqrt(Paths)),
            Math.Abs(variance - (spread * spread)) / errorOfVariance);
    }

    /// <summary>Relative errors, and the same in standard errors.</summary>
    private sealed record Discrepancy(double Mean, double Spread, double MeanInErrors, double SpreadInErrors);
}
