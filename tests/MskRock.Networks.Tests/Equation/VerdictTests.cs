using MskRock.Networks.Tests.Suites;

namespace MskRock.Networks.Tests.Equation;

public sealed class VerdictTests
{
    private static readonly SolverOptions Options = new() { Seed = 1, OnWarning = _ => { } };

    [Fact]
    public void ANetworkIsHeldToItsChemistry()
    {
        // P is a Poisson count with a mean of 500. Steps that resolved the clipping of X would give it a spread of 37.5.
        const int paths = 2000;
        INetwork network = Build.Network("=> X; 100; X => P; 5000*X; X => Q; 5000*X; X=0; P=0; Q=0");
        Ensemble ensemble = network.SolveEnsemble(network.InitialState, 0, 10, paths, Options);
        Assert.Equal(1, ensemble.StandardDeviation(^1)[ensemble.Names.ToList().IndexOf("P")] / Math.Sqrt(500), 0.05 + 4 / Math.Sqrt(2 * paths));
        Assert.True(ensemble.Accuracy.Verdict == Verdict.Verified, ensemble.Accuracy.ToString());
        Assert.Contains("Where X had a spread under one molecule", ensemble.Accuracy.ToString());
    }

    [Fact]
    public void AWindowInTheStateIsFoundWhereverItLies()
    {
        INetwork network = Build.Network("c=0; c'=1; from=31\n=> C; piecewise(1000, c > from && c < from + 0.1, 0); C => ; 0.01*C; C=10").WithoutNoise();
        foreach ((double from, double tolerance) in Enumerable.Range(0, 12).Select(k => (31 + 4.37 * k, k == 1 ? 1e-4 : 0.01)))
        {
            double exact = 10 * Math.Exp(-1) + 1e5 * (Math.Exp(0.001) - 1) * Math.Exp(-0.01 * (100 - from));
            Solution path = network.With("from", from).Solve(network.InitialState, 0, 100, Options with { Tolerance = tolerance });
            Assert.Equal(exact, network.Evaluate("C", 100, path.Final), tolerance * exact);
            Assert.Equal(Verdict.Verified, path.Accuracy.Verdict);
        }
    }

    [Fact]
    public void APathWithoutNoiseIsTheSameOnItsGrid()
    {
        // The plan hands over the path that it has solved, also where the rounding of times could tell the two apart.
        foreach (string inflow in (string[])["3", "3 + sin(0.7*time)"])
        {
            INetwork network = Build.Network($"=> A; {inflow}; A + A => B; 1e4*A*A; B => ; 0.3*B; A = 1; B = 0").WithoutNoise();
            Solution path = network.Solve(network.InitialState, 0, 7.3, Options);
            Assert.Equal(path.Final, network.Solve(network.InitialState, 0, 7.3, Options with { Grid = path.Grid }).Final);
        }
    }

    [Fact]
    public void RecrossingsOfAThresholdBuyNoSteps()
    {
        INetwork network = Build.Network("=> C; 1000; C => ; 0.9*C; C=1000; flag=0\nat C > 1100: flag = 1");
        Ensemble ensemble = network.SolveEnsemble(network.InitialState, 0, 5, 200, Options);
        Assert.True(ensemble.Accuracy.Verdict == Verdict.Verified, ensemble.Accuracy.ToString());
        Assert.InRange(ensemble.Grid.Steps, 1, 5000);
    }

    [Fact]
    public void ATriggerThatStartsOnItsThresholdFiresAtOnce()
    {
        INetwork network = Build.Network("A=10; B=0; d=0; A=>B; A\nat B>0: d=1").WithoutNoise();
        Solution path = network.Solve(network.InitialState, 0, 2, Options);
        Assert.Equal(0, Assert.Single(path.Events).Time, 1e-9);
        Assert.Equal(Verdict.Verified, path.Accuracy.Verdict);
        Assert.InRange(path.Grid.Steps, 1, 5000);
    }

    // By 1500 paths of Gillespie's direct method. The linear noise approximation gives 0.00017 ± 0.00024 and 0.0083 ± 0.0089.
    [SkippableTheory]
    [InlineData(157, 6, 11_600, "x", 0.00131, 0.00477)]
    [InlineData(815, 200, 65_100, "y_Immune_System", 0.0141, 0.0187)]
    public void ASkewedSpeciesHasTheMomentsOfExactJumps(int id, double end, double size, string name, double mean, double spread)
    {
        // The standard error of a spread allows for a kurtosis of 40.
        INetwork network = Build.Network(CuratedFile.Read(Path.Combine(Folders.Suite("biomodels"), $"{id:D4}.xml.gz"))).With("SystemSize", size);
        Ensemble ensemble = network.SolveEnsemble(network.InitialState, 0, end, 4000, Options);
        (int i, double error) = (network.Species().IndexOf(name), spread * Math.Sqrt(1.0 / 1500 + 1.0 / 4000));
        Assert.Equal(mean, ensemble.Mean(^1)[i], 0.01 * spread + 4 * error);
        Assert.Equal(spread, ensemble.StandardDeviation(^1)[i], 0.05 * spread + 3 * Math.Sqrt(39.0 / 4) * error);
    }

    // In 9, a few molecules of each enzyme decide the spread. In 35, a path can run away; exact jumps give R = 461 ± 55.
    [SkippableTheory]
    [InlineData(9, 100, 2e15, 200, "PP_K", 3.9e-12, 1.07e-12)]
    [InlineData(35, 200, 1, 100, "R", 461, 550)]
    public void APublishedModelIsNotVerifiedWithAWrongAnswer(int id, double end, double size, int paths, string name, double mean, double spread)
    {
        INetwork network = Build.Network(CuratedFile.Read(Path.Combine(Folders.Suite("biomodels"), $"{id:D4}.xml.gz"))).With("SystemSize", size);
        Ensemble ensemble = network.SolveEnsemble(network.InitialState, 0, end, paths, Options);
        int i = network.Species().IndexOf(name);
        bool isRight = Math.Abs(ensemble.Mean(^1)[i] - mean) < 0.5 * spread && Math.Abs(ensemble.StandardDeviation(^1)[i] / spread - 1) < 0.5;
        Assert.True(isRight || (ensemble.Accuracy.Verdict != Verdict.Verified && ensemble.Warnings.Count > 0), ensemble.Accuracy.ToString());
    }
}
