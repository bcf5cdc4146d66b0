namespace MskRock.Cli.Tests;

public sealed class ChoiceTests : Workspace
{
    private const string Line = "run births.ant --until 1 --points 2 --paths 16";

    [Theory]
    [InlineData("sk-rock", "by SkRock")]
    [InlineData("linearly-implicit", "by LinearlyImplicit")]
    [InlineData("SecondOrder", "by SecondOrder")]
    public void TheNamedSchemeRuns(string word, string expected) => Assert.Contains(expected, Run($"{Line} --step 0.1 --method {word}").Output);

    [Fact]
    public void TheFastStreamGivesOtherPathsOfTheSameProcess()
    {
        const string line = "run births.ant --until 1 --points 2 --csv -";
        Reply fast = Run($"{line} --noise-stream fast");
        Assert.NotEqual(Run(line).Column("mean(X)")[1], fast.Column("mean(X)")[1]);
        Assert.Equal(100 * (1 - Math.Exp(-1)), fast.Column("mean(X)")[1], 0.63 + (4 * fast.Column("se(X)")[1]));
    }

    [Theory]
    [InlineData("--noise-stream 1", "Give portable or fast.")]
    [InlineData("--method euler", "msk-rock or sk-rock")]
    public void AnUnknownWordIsRefusedWithTheKnownOnes(string flag, string expected) => Refuses($"{Line} {flag}", expected, status: 2);
}
