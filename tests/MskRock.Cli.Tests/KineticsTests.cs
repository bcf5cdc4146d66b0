namespace MskRock.Cli.Tests;

public sealed class KineticsTests : Workspace
{
    [Theory]
    [InlineData(1, 5000, "--kinetics hybrid suits, as G starts with only 1 molecule(s), and P with 5000.")]
    [InlineData(1, 20, "--kinetics jump suits")]
    [InlineData(500, 5000, "langevin suits")]
    public void DescribeSaysWhichSuits(int genes, int proteins, string advice)
    {
        File.WriteAllText("gene.ant", $"G => ; G; G => G + P; G; G = {genes}; P = {proteins}");
        Assert.Contains(advice, Run("describe gene.ant").Output);
    }

    [Fact]
    public void ShardsOfOtherKineticsAreRefusedByThatName()
    {
        Run("run births.ant --until 1 --paths 4 --shard 1/2 --save a");
        Run("run births.ant --until 1 --paths 4 --shard 2/2 --save b --kinetics jump");
        Refuses("merge a b", "--kinetics");
    }

    [Fact]
    public void AWarningOfRareSpeciesNamesTheFlags()
    {
        File.WriteAllText("few.ant", "S = 5; => S; 5; S => ; 10*S/(0.2 + S)");
        Assert.Contains("use --kinetics jump, or --kinetics hybrid if", Run("run few.ant --until 10 --step 0.02").Error);
    }
}
