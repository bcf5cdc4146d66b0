using MskRock.Samples.HeatShock;
using static MskRock.Samples.HeatShock.HeatShockNetwork;

namespace MskRock.Tests.Accuracy;

public class HeatShockTests
{
    private static readonly SolverOptions Options = new() { StepSize = StepSize, Seed = 1, OnWarning = _ => { } };

    [Fact]
    public void TheAveragedDampingMatchesTheReferenceFromAColdStart()
    {
        const int paths = 1024;
        Ensemble ensemble = new PaperHeatShock().SolveEnsemble(InitialState, 0, EndTime, paths, Options with { KeepPaths = true });
        Assert.Equal((paths, 0), (ensemble.Paths, ensemble.FailedPaths));
        Assert.Empty(ensemble.Warnings);
        foreach ((int i, Reference reference) in Reference.Load().Index().Where(each => each.Item.Mean > 50))
        {
            Assert.Equal(reference.Mean, ensemble.Mean(^1)[i], 0.02 * reference.Mean);
            Assert.Equal(reference.StandardDeviation, ensemble.StandardDeviation(^1)[i], 0.12 * reference.StandardDeviation);
        }

        Assert.All(Enumerable.Range(0, paths), path => Assert.Equal(Conserved(InitialState), Conserved(ensemble.PathState(path, ^1)), 0.01));

        static double Conserved(ReadOnlySpan<double> x) => x[S6] + x[S7] + x[S8] + x[S9];
    }

    [Fact]
    public void ThePapersDampingLosesNoPathAndInflatesS8()
    {
        Ensemble ensemble = new PaperHeatShock().SolveEnsemble(InitialState, 0, EndTime, 256, Options with { NoiseDamping = NoiseDamping.Chebyshev });
        Assert.Equal(0, ensemble.FailedPaths);
        Assert.InRange(ensemble.Statistics.RetriedSteps, 0, 25);
        Assert.InRange(ensemble.StandardDeviation(^1)[S8] / Reference.Load()[S8].StandardDeviation, 3, 5.5);
    }

    [Theory]
    [InlineData(Method.MskRock)]
    [InlineData(Method.SkRock)]
    public void TheSampleIsTheTabulatedNetwork(Method method)
    {
        var options = new SolverOptions { Method = method, Stages = new(3, 4), NoiseDamping = NoiseDamping.Chebyshev };
        var random = new Random(4);
        double[] typed = [.. InitialState.Select(_ => 10 * random.NextDouble() - 2)], tabulated = [.. typed];
        double[] dW = [.. Enumerable.Range(0, 61).Select(_ => 0.01 * random.NextDouble())];
        new PaperHeatShock().CreateStepper(options).Step(0, 1e-4, typed, dW);
        new TabulatedHeatShock("R5", "R17", "R15").CreateStepper(options).Step(0, 1e-4, tabulated, dW);
        Assert.All(typed.Zip(tabulated), pair => Assert.Equal(pair.Second, pair.First, 1e-12));
    }

    [Fact]
    public void TheCheckFlagsS8UnderThePapersDampingOnly()
    {
        AccuracyReport paper = new PaperHeatShock().CheckAccuracy(InitialState, 0, 2, 64, Options with { NoiseDamping = NoiseDamping.Chebyshev });
        Assert.False(paper.Passed);
        Assert.True(paper.StandardDeviationDiscrepancy[S8] > 1, paper.ToString());
        Assert.Contains("NoiseDamping.Averaged", paper.ToString());
        Assert.Contains($"Component {S8}:", paper.ToString());

        AccuracyReport averaged = new PaperHeatShock().CheckAccuracy(InitialState, 0, 2, 64, Options);
        Assert.All(
            Reference.Load().Index().Where(each => each.Item.Mean > 50),
            each => Assert.InRange(Math.Max(averaged.MeanDiscrepancy[each.Index], averaged.StandardDeviationDiscrepancy[each.Index]), 0, 0.05));
        Assert.DoesNotContain("NoiseDamping.Averaged", averaged.ToString());
    }

    [Theory]
    [InlineData(NoiseDamping.Chebyshev)]
    [InlineData(NoiseDamping.Averaged)]
    public void TheCheckFlagsABadSplit(NoiseDamping damping)
    {
        var model = new TabulatedHeatShock("R5", "R17", "R15", "R46", "R13", "R11", "R53");
        AccuracyReport report = model.CheckAccuracy(InitialState, 0, 2, 32, Options with { NoiseDamping = damping });
        Assert.False(report.Passed);
        Assert.True(report.StandardDeviationDiscrepancy[S14] > 0.05, report.ToString());
        Assert.True(report.ToString().Contains("split"), report.ToString());
        Assert.Contains(model.SolveEnsemble(InitialState, 0, EndTime, 8, Options with { NoiseDamping = damping }).Warnings, warning => warning.Contains("redone"));
    }
}
