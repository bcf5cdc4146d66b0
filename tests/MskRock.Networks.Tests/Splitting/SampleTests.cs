using System.Globalization;
using Xunit.Abstractions;

namespace MskRock.Networks.Tests.Splitting;

/// <summary>The paper's two networks with the automatic split, against the linear noise approximation.</summary>
public sealed class SampleTests(ITestOutputHelper output)
{
    [Fact]
    public void HeatShockHasTheReferenceMeansAndSpreads()
    {
        INetwork network = Build.Of([Folders.Sample("heat-shock.ant")]).Create();
        Ensemble ensemble = network.SolveEnsemble(network.InitialState, 0, 10, 1024, new SolverOptions { StepSize = 10.0 / 4096, Seed = 1 });
        Assert.Equal(0, ensemble.FailedPaths);

        var abundant = File.ReadLines(Path.Combine(Repository.Root, "samples", "HeatShock", "reference.tsv")).Skip(1)
            .Select(line => line.Split('\t'))
            .Select(cells => (Index: network.Species().IndexOf(cells[0]), Mean: Parse(cells[1]), Spread: Parse(cells[2])))
            .Where(species => species.Mean > 50)
            .ToList();
        double mean = abundant.Max(species => Math.Abs((ensemble.Mean(^1)[species.Index] / species.Mean) - 1));
        double spread = abundant.Max(species => Math.Abs((ensemble.StandardDeviation(^1)[species.Index] / species.Spread) - 1));
        output.WriteLine($"{abundant.Count} species: means within {mean:P2}, spreads within {spread:P1}. {ensemble}");
        Assert.Equal(20, abundant.Count);
        Assert.InRange(mean, 0, 0.02);
        Assert.InRange(spread, 0, 0.12);
    }

    [Fact]
    public void DimerizationLosesNoPath()
    {
        INetwork network = Build.Of([Folders.Sample("dimerization.ant")]).Create();
        Ensemble ensemble =
            network.SolveEnsemble(network.InitialState, 0, 10, 100_000, new SolverOptions { StepSize = 10.0 / 512, Seed = 1 });
        output.WriteLine($"{ensemble} {ensemble.Mean(^1)[2]} {ensemble.StandardDeviation(^1)[2]} {ensemble.Mean(^1)[4]}");
        Assert.Equal(0, ensemble.FailedPaths);
        Close.To(76.478, ensemble.Mean(^1)[network.Species().IndexOf("X3")], 0.02);
    }

    private static double Parse(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
