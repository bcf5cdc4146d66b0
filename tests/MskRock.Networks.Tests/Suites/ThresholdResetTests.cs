namespace MskRock.Networks.Tests.Suites;

/// <summary>
/// Stochastic case 33, in which dimers fall apart once P2 > 30. Whole molecules first pass that at 31, and continuous amounts at 30,
/// so the Langevin equation resets sooner than the jump process.
/// </summary>
public sealed class ThresholdResetTests
{
    private const int Paths = 4000;

    // Chance takes one of a hundred comparisons past this many standard errors under 1 % of the time.
    private const double Errors = 4;

    // How closely continuous amounts can stand for whole ones.
    private const double HalfAMolecule = 0.5;

    [SkippableFact]
    public void AsWrittenItMatchesTheLangevinEquation()
    {
        var one = new SuiteCase(Folders.Suite("stochastic"), "00033");
        var random = new Random(1);
        double[][] expected = [.. Enumerable.Range(0, Paths).Select(_ => Dimers(random, one.Times.Length - 1))];
        foreach ((int time, double[] sample) in Solve(one, File.ReadAllText(one.File.Path)).Index())
        {
            var (actual, reference) = (new Estimate(sample), new Estimate([.. expected.Select(path => path[time])]));
            Assert.Equal(reference.Mean, actual.Mean, Errors * double.Hypot(reference.MeanError, actual.MeanError));
            Assert.Equal(reference.Spread, actual.Spread, Errors * double.Hypot(reference.SpreadError, actual.SpreadError));
        }
    }

    [SkippableFact]
    public void WithTheThresholdOfWholeMoleculesItMatchesTheJumpProcess()
    {
        var one = new SuiteCase(Folders.Suite("stochastic"), "00033");
        foreach ((int time, double[] sample) in Solve(one, File.ReadAllText(one.File.Path).Replace("> 30 <", "> 31 <")).Index())
        {
            var actual = new Estimate(sample);
            Assert.Equal(one["P2-mean"][time + 1], actual.Mean, HalfAMolecule + (Errors * actual.MeanError));
            Assert.Equal(one["P2-sd"][time + 1], actual.Spread, HalfAMolecule + (Errors * actual.SpreadError));
        }
    }

    /// <summary>The dimers of every path, at each time but the first.</summary>
    private static IEnumerable<double[]> Solve(SuiteCase one, string model)
    {
        INetwork network = Build.Network(model);
        Ensemble ensemble = network.SolveEnsemble(
            network.InitialState, 0, one.Times[^1], Paths, one.Options(2000) with { Seed = 1, KeepPaths = true });
        int dimers = network.Species().IndexOf("P2");
        return ensemble.Times.Select((_, time) =>
            Enumerable.Range(0, Paths).Select(path => ensemble.PathState(path, time)[dimers]).ToArray());
    }

    // Euler's method, with the Brownian bridge's chance of having crossed inside a step.
    private static double[] Dimers(Random random, int seconds)
    {
        const double step = 0.02, threshold = 30;
        double[] saved = new double[seconds];
        double dimers = 0;
        for (int second = 0; second < seconds; saved[second++] = dimers)
        {
            for (int k = 0; k < 1 / step; k++)
            {
                double monomers = 100 - (2 * dimers), bind = 0.001 * monomers * (monomers - 1) / 2, part = 0.01 * dimers;
                double normal = Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * double.CosPi(2 * random.NextDouble());
                double variance = (bind + Math.Max(part, 0)) * step;
                double next = dimers + ((bind - part) * step) + (Math.Sqrt(variance) * normal);
                dimers = random.NextDouble() < Math.Exp(-2 * (threshold - dimers) * (threshold - next) / variance) ? 0 : next;
            }
        }

        return saved;
    }

    private sealed class Estimate(double[] sample)
    {
        public double Mean { get; } = sample.Average();

        public double Spread => Math.Sqrt(Moment(2));

        public double MeanError => Spread / Math.Sqrt(Paths);

        public double SpreadError => Math.Sqrt((Moment(4) - (Moment(2) * Moment(2))) / Paths) / (2 * Spread);

        private double Moment(int order) => sample.Average(value => Math.Pow(value - Mean, order));
    }
}
