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

    /// <summary>
    /// The suite holds Z = √n·(mean − μ)/σ to ±3, and Y = √(n/2)·(S²/σ² − 1) to ±5. An exact simulator misses 0.27 % of the first by chance,
    /// and more of the second where tails are heavy, as Y then has a variance of (kurtosis − 1)/2. Misses come in runs, since the
    /// times share their paths. So each statistic is held to the number of its own standard errors that chance hardly ever takes any past.
    /// </summary>
    [SkippableFact]
    public void ExactJumpsPassByTheSuitesOwnStatistics()
    {
        SuiteCase[] cases = [.. SuiteCase.All(Folders.Suite("stochastic"))
            .Where(one => Folders.RunsWholeSuites || one.Number is "00003" or "00025" or "00029" or "00031" or "00033" or "00039")];
        Build build = Build.Of([.. cases.Select(one => one.File)], Toolchain.Jumps);
        Assert.All(cases.Index(), each =>
        {
            List<Discrepancy> all = Discrepancies(each.Item, build.Create(each.Index), steps: 1);
            output.WriteLine($"{each.Item.Number}: of {all.Count}, {all.Count(d => d.MeanInErrors > 3)} miss in Z and {all.Count(d => d.Y > 5)} in Y; "
                + $"at most {all.Max(d => d.MeanInErrors):F2} and {all.Max(d => d.SpreadInErrors):F2} standard errors.");
            Assert.InRange(all.Max(d => Math.Max(d.MeanInErrors, d.SpreadInErrors)), 0, 4.5);
        });
    }

    private Discrepancy Run(string number)
    {
        var one = new SuiteCase(Folders.Suite("stochastic"), number);

        // The bias of a first-order step must stay below the standard error, which in these two is a tiny part of the mean.
        List<Discrepancy> all = Discrepancies(one, Build.Of([one.File]).Create(), number is "00023" or "00031" ? 20_000 : 5000);
        var worst = new Discrepancy(
            all.Max(d => d.Mean), all.Max(d => d.Spread), all.Max(d => d.MeanInErrors), all.Max(d => d.SpreadInErrors), all.Max(d => d.Y));
        output.WriteLine($"{number}: {worst}");
        return worst;
    }

    private static List<Discrepancy> Discrepancies(SuiteCase one, INetwork network, int steps)
    {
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

        return all;
    }

    private static Discrepancy Compare(double[] sample, double mean, double spread)
    {
        if (spread == 0)
        {
            Assert.All(sample, value => Assert.Equal(mean, value));
            return new Discrepancy(0, 0, 0, 0, 0);
        }

        double average = sample.Average();
        double variance = sample.Sum(value => Math.Pow(value - average, 2)) / (Paths - 1);
        double errorOfVariance = Math.Sqrt((sample.Average(value => Math.Pow(value - average, 4)) - (variance * variance)) / Paths);
        return new Discrepancy(
            Math.Abs((average / mean) - 1),
            Math.Abs((Math.Sqrt(variance) / spread) - 1),
            Math.Abs(average - mean) / (spread / Math.Sqrt(Paths)),
            Math.Abs(variance - (spread * spread)) / errorOfVariance,
            Math.Sqrt(Paths / 2.0) * Math.Abs((sample.Average(value => Math.Pow(value - mean, 2)) / (spread * spread)) - 1));
    }

    /// <summary>Relative errors, the same in standard errors, and the size of the suite's Y.</summary>
    private sealed record Discrepancy(double Mean, double Spread, double MeanInErrors, double SpreadInErrors, double Y);
}
