namespace MskRock.Networks.Tests.Suites;

public sealed class IncompleteModelTests
{
    [SkippableTheory]
    [InlineData("0325")]
    [InlineData("0349")]
    [InlineData("0369")]
    public void CuratedModelsWithoutACompartmentSizeRun(string number)
    {
        string text = CuratedFile.Read(Path.Combine(Folders.Suite("biomodels-refused"), number + ".xml.gz"));
        var build = Build.Of(text, ", SystemSize = double.PositiveInfinity");
        Assert.Contains("1 is assumed", Build.Describe(Assert.Single(build.Diagnostics, d => d.Id == "MSK115")), StringComparison.Ordinal);

        INetwork network = build.Create();
        double[] end = network.Solve(network.InitialState, 0, 1, new SolverOptions { StepSize = 1e-3 }).Final.ToArray();
        Assert.All(end, value => Assert.True(double.IsFinite(value)));
        Assert.NotEqual(network.InitialState.ToArray(), end);
    }
}
