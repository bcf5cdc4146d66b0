using MskRock.Corpus.Models;

namespace MskRock.Networks.Tests.Suites;

/// <summary>Curated models that a thousand even steps get over 10 % wrong, solved with no step size.</summary>
public sealed class CuratedModelTests
{
    // 73 and 145 oscillate, 625 is bistable, 247 and 409 have poles just below zero, 569 has a stiff transient, and 997 a delicate split.
    // In 547 a fast species slips through a pole without a sign of an error.
    [SkippableTheory]
    [InlineData(73)]
    [InlineData(145)]
    [InlineData(247)]
    [InlineData(409)]
    [InlineData(547)]
    [InlineData(569)]
    [InlineData(625)]
    [InlineData(997)]
    public void EveryVariableIsWithinOnePercentOfItsPeak(int id)
    {
        Folders.Suite("biomodels");
        Reference reference = Reference.ReadAll().Single(each => each.Id == id);
        INetwork network = Build.Network(CuratedFile.Read(reference.ModelPath)).WithoutNoise();
        Solution path = network.Solve(network.InitialState, 0, reference.T, new SolverOptions { SaveAt = reference.Times });
        Assert.True(path.Accuracy.Verdict == Verdict.Verified, path.Accuracy.ToString());
        foreach ((int variable, string name) in reference.Names.Index())
        {
            Assert.All(reference.Times.Index(), each => Assert.Equal(
                reference.Value(variable, each.Index),
                network.Evaluate(name, each.Item, path.State(each.Index)),
                0.01 * reference.Peaks[variable]));
        }
    }

    [Fact]
    public void ReactionsThatShareALawKeepTheirSum()
    {
        string decays = string.Concat(Enumerable.Range(0, 40).Select(i => $"X{i} => ; 0.1*X{i}; X{i} = 1\n"));
        INetwork network = Build.Network($"A=1; A=>; 2000*A; =>B; 2000*A; B=>; 20*B; =>A; 20*B\n{decays}").WithoutNoise();
        Solution path = network.Solve(network.InitialState, 0, 1, new SolverOptions { Tolerance = 1e-3 });
        Assert.Equal(100.0 / 101, network.Evaluate("B", 1, path.Final), 1e-3);
    }
}
