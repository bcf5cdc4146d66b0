namespace MskRock.Cli.Tests;

public sealed class ShardTests : Workspace
{
    private const string Whole = "run births.ant --until 2 --points 3 --paths 100 --species X,[X]";

    public ShardTests()
    {
        foreach (int k in new[] { 1, 2, 3 })
        {
            Run($"{Whole} --shard {k}/3 {(k == 2 ? "--save" : "--checkpoint")} {k}.mskrock");
        }
    }

    [Fact]
    public void MergedShardsAreTheWholeRunWithItsNames()
    {
        Reply whole = Run($"{Whole} --csv -"), merged = Run("merge *.mskrock --csv -");
        Assert.Equal(["time", "mean(X)", "sd(X)", "se(X)", "mean([X])", "sd([X])", "se([X])"], merged.Header);
        Assert.All(whole.Header.SelectMany(name => whole.Column(name).Zip(merged.Column(name))), each =>
            Assert.Equal(each.First, each.Second, tolerance: 1e-12 * each.First));
    }

    [Theory]
    [InlineData("2.mskrock 3.mskrock", "no file holds paths 0 to 32.")]
    [InlineData("1.mskrock 3.mskrock", "no file holds paths 33 to 65.")]
    [InlineData("1.mskrock 2.mskrock", "no file holds paths 66 to 99.")]
    [InlineData("*.mskrock 2.mskrock", "'2.mskrock' and '2.mskrock' overlap")]
    [InlineData("1.mskrock births.ant", "'births.ant' is not an MskRock ensemble")]
    public void AnythingButTheWholeSetIsRefused(string files, string expected) => Refuses($"merge {files} --csv -", expected);

    [Fact]
    public void AnotherRunIsRefusedByName()
    {
        Run($"{Whole} --seed 5 --shard 2/3 --save 2.mskrock");
        Refuses("merge *.mskrock", "--seed is 0 in '1.mskrock', but 5 in '2.mskrock'");
        Refuses($"{Whole} --set k=1 --shard 1/3 --checkpoint 1.mskrock", "Choose another --checkpoint");
    }

    [Theory]
    [InlineData("--points 20", "--points 30", "Give the same --points or --times.")]
    [InlineData("", "--concentrations", "Give the same --species and --concentrations.")]
    [InlineData("--species [X]", "--species total", "Give the same --species and --concentrations.")]
    [InlineData("--species X", "--species Y", "Give the same --species and --concentrations.")]
    [InlineData("", "--set X=1", "Give the same model file and --set.")]
    [InlineData("", "--set k=1", "Give the same model file and --set.")]
    [InlineData("--paths 4", "--paths 40", "Give the same --paths.")]
    [InlineData("", "--noise-stream fast", "--noise-stream is Portable in ")]
    [InlineData("--method sk-rock", "--method second-order", "--method is SkRock in ")]
    [InlineData("", "--system-size 5", "--system-size is 1 in ")]
    public void AMismatchNamesTheFlagToChange(string first, string second, string expected)
    {
        static string Shard(string options, int k, string file) =>
            $"run births.ant --until 1 --step 0.5 --shard {k}/2 --checkpoint {file} {options}".TrimEnd();
        Run(Shard(first, 1, "a"));
        Run(Shard(second, 2, "b"));
        Refuses("merge a b", expected);
        Refuses(Shard(second, 1, "a"), expected);
    }

    [Fact]
    public void AResumeWithOtherPathsNamesTheFlags() =>
        Refuses($"{Whole} --shard 2/3 --checkpoint 1.mskrock", "Give the same --paths and --shard.");

    [Fact]
    public void AnInterruptedShardIsRefusedUntilItIsFinished()
    {
        const string line = $"{Whole} --step 0.1 --checkpoint own";
        Reply stopped = Try(line, cancellation: new CancellationToken(canceled: true));
        Assert.Equal(130, stopped.Status);
        Refuses("merge own", "own: This shard has only 0 of its 100 paths");
        Assert.Equal(Run($"{Whole} --step 0.1 --csv -").Output, Run($"{line} --csv -").Output);
    }
}
