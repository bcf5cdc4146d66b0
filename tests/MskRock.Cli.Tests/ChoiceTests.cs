namespace MskRock.Cli.Tests;

public sealed class ChoiceTests : Workspace
{
    private const string Line = "run births.ant --until 1 --points 2 --paths 16";

    [Theory]
    [InlineData("sk-rock", "by SkRock")]
    [InlineData("SecondOrder", "by SecondOrder")]
    public void TheNamedSchemeRuns(string word, string expected) => Assert.Contains(expected, Run($"{Line} --step 0.1 --method {word}").Output);

    [Theory]
    [InlineData("--noise-stream 1", "Give portable or fast.")]
    [InlineData("--method euler", "msk-rock or sk-rock")]
    public void AnUnknownWordIsRefusedWithTheKnownOnes(string flag, string expected) => Refuses($"{Line} {flag}", expected, status: 2);
}
