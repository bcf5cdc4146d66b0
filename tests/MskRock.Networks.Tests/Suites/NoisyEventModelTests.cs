namespace MskRock.Networks.Tests.Suites;

/// <summary>Published cell cycles, whose events watch species that noise takes back and forth across their thresholds.</summary>
public sealed class NoisyEventModelTests
{
    [SkippableTheory]
    [InlineData("0007", 300, "")]
    [InlineData("0111", 300, "")]
    [InlineData("0007", 300, Toolchain.Hybrid)]
    public void EveryPathFiresAndFinishes(string id, double end, string kinetics)
    {
        string path = Path.Combine(Folders.Suite("biomodels-refused"), id + ".xml.gz");
        INetwork network = Build.Network(CuratedFile.Read(path), ", SystemSize = 1e4" + kinetics);
        var options = new SolverOptions { StepSize = end / 5000, Seed = 1, OnWarning = _ => { } };
        Ensemble ensemble = network.SolveEnsemble(network.InitialState, 0, end, kinetics == "" ? 8 : 1, options);
        Assert.True(ensemble.FailedPaths == 0, ensemble.ToString());
        Assert.NotEmpty(network.Solve(network.InitialState, 0, end, options).Events);
    }
}
