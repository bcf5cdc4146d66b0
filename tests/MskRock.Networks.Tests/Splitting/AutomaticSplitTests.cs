namespace MskRock.Networks.Tests.Splitting;

public sealed class AutomaticSplitTests
{
    // Thirty slow conversions in a ring, which make the slow drift worth sparing.
    private static readonly string Ring =
        string.Concat(Enumerable.Range(0, 30).Select(i => $"X{i} => X{(i + 1) % 30}; X{i}; X{i} = 100\n"));

    [Theory]
    [InlineData("on: A => B; 1e6*A\noff: B => A; 1e6*B\nA = 100", "on off")]
    [InlineData("both: A -> X0; 1e6*(A - X0)", "both")]
    [InlineData("on: A => B; 3*A\noff: B => A; 3*B\nA = 100", "")]
    public void ACheapStiffPartIsFast(string reactions, string expected) => Assert.Equal(expected, Chosen(Ring + reactions));

    [Fact]
    public void StiffnessThatBuildsUpLaterIsFound() =>
        Assert.Equal("bind", Chosen(Ring + "=> E; 1e4\nE => ; E\n=> S; 50\nbind: E + S => E; 100*E*S"));

    /// <summary>A + B is conserved at 1, and the balance 2000·A = 20·B leaves B = 100/101.</summary>
    [Theory]
    [InlineData("lose: A => ; 2000*A\ngain: => B; 2000*A", "lose gain")]
    [InlineData("lose: A => ; 2000*A\ngain: => 2 B; 1000*A", "lose gain")]
    [InlineData("lose: A => ; 2000*A\ngain: => B; 2000*A*(1 + 1e-6*X0)", "")]
    public void ReactionsThatBalanceEachOtherAreNotParted(string reactions, string expected)
    {
        string decays = string.Concat(Enumerable.Range(0, 40).Select(i => $"X{i} => ; 0.1*X{i}; X{i} = 1\n"));
        INetwork network = Build.Network($"A = 1\n{reactions}\nB => ; 20*B\n=> A; 20*B\n{decays}").WithoutNoise();
        Assert.Equal(expected, string.Join(' ', network.FastReactions()));
        Solution path = network.Solve(network.InitialState, 0, 10, new SolverOptions { StepSize = 0.01 });
        Close.To(100.0 / 101, network.Evaluate("B", 10, path.Final), 1e-3);
    }

    [Fact]
    public void ASplitDoesNotPayWhereTheSlowPartIsCheapToo() =>
        Assert.Equal("", Chosen("A => B; 1e6*A\nB => A; 1e6*B\nB => C; B\nA = 100"));

    [Fact]
    public void ASplitDoesNotPayWhereStiffnessHasNoGap() =>
        Assert.Equal("", Chosen(string.Concat(Enumerable.Range(0, 30).Select(i => $"X{i} => X{i + 1}; 1e6*1.1^{i}*X{i}; X{i} = 100\n"))));

    [Fact]
    public void TheGeneratedFileStatesTheChoiceAndIsTheSameEveryTime()
    {
        string code = Build.Of([Folders.Sample("heat-shock.ant")]).GeneratedCode;
        Assert.Contains("The fast ones are R5, R17, R15. The generator chose them", code, StringComparison.Ordinal);
        Assert.Equal(code, Build.Of([Folders.Sample("heat-shock.ant")]).GeneratedCode);
    }

    [Theory]
    [InlineData("[]", "")]
    [InlineData("[\"off\", \"on\", \"off\"]", "off on")]
    [InlineData("[\"on\", \"off\", \"out\"]", "on off out")]
    public void AnySplitByHandSolvesTheSameEquation(string list, string expected)
    {
        INetwork network =
            Build.Network("on: A => B; 1e7*A\noff: B => A; 1e7*B\nout: B => ; 2*B\nA = 50; B = 50", $", FastReactions = {list}");
        Assert.Equal(expected, string.Join(' ', network.FastReactions()));
        Close.To(100 / Math.E, network.At("A", 1) + network.At("B", 1), 1e-3);
    }

    private static string Chosen(string model) => string.Join(' ', Build.Network(model).FastReactions());
}
