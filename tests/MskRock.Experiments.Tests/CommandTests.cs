using Experiments.Cli;

namespace Experiments.Tests;

public sealed class CommandTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    public void Dispose() => folder.Delete(recursive: true);

    [Theory]
    [InlineData("sinh --paths 16", "sinh.csv", 20)]
    [InlineData("dimerization --paths 8", "dimerization.csv", 14)]
    [InlineData("dimerization --paths 8 --finest 6", "dimerization.csv", 6)]
    [InlineData("stability", "stability.csv", 720)]
    [InlineData("channel --mesh-size 0.25 -k 6 0 6 --noise diagonal", "channel-diagonal-0.25.csv", 2)]
    public void WritesATableAndAPicture(string arguments, string table, int rows)
    {
        Assert.Equal((0, ""), Run(arguments));

        Assert.Equal(rows + 1, File.ReadAllLines(PathOf(table)).Length);
        Assert.Equal("PNG"u8.ToArray(), File.ReadAllBytes(Path.ChangeExtension(PathOf(table), "png"))[1..4]);
    }

    [Fact]
    public void DrawsTheChannel()
    {
        Assert.Equal((0, ""), Run("channel-pictures --mesh-size 0.25 --until 0.05"));

        Assert.True(File.Exists(PathOf("channel-pictures.png")));
    }

    [Fact]
    public void ResumeKeepsSavedWidthsAndMeasuresTheRest()
    {
        Run("channel --mesh-size 0.25 -k 1 2");
        string[] first = File.ReadAllLines(PathOf("channel-correlated-0.25.csv"));
        File.WriteAllText(PathOf("runs/channel-correlated-0.25-k2-seed1.json"), "{ \"Setup\":");

        Assert.Equal((0, ""), Run("channel --mesh-size 0.25 -k 1 2 3 --resume"));

        string[] second = File.ReadAllLines(PathOf("channel-correlated-0.25.csv"));
        Assert.Equal(first[1], second[1]);
        Assert.Equal(["1", "2", "3"], second[1..].Select(line => line.Split(',')[0]));
    }

    [Theory]
    [InlineData("sinh --paths 1", "--paths must be a number from 2")]
    [InlineData("channel --mesh-size 0", "--mesh-size must be a number from 0.005 to 0.25")]
    [InlineData("channel --mesh-size NaN", "--mesh-size must be a number from 0.005 to 0.25")]
    [InlineData("channel -k 3 16", "--exponents must be a number from 0 to 15, not '16'")]
    [InlineData("channel --noise 7", "--noise must be correlated or diagonal")]
    public void RefusesBadOptionsBeforeAnyWork(string arguments, string message)
    {
        (int code, string error) = Run(arguments);

        Assert.Equal(1, code);
        Assert.Contains(message, error);
        Assert.Empty(folder.GetFileSystemInfos());
    }

    [Fact]
    public void SaysWhenTheOutputIsNotAFolder()
    {
        File.WriteAllText(PathOf("taken"), "mine");

        (int code, string error) = Run("stability", PathOf("taken"));

        Assert.Equal(1, code);
        Assert.Contains("--output", error);
        Assert.Equal("mine", File.ReadAllText(PathOf("taken")));
    }

    private string PathOf(string file) => Path.Combine(folder.FullName, file);

    private (int Code, string Error) Run(string arguments, string? output = null)
    {
        using StringWriter text = new(), error = new();
        int code = Commands.Root().Parse([.. arguments.Split(' '), "-o", output ?? folder.FullName])
            .Invoke(new() { Output = text, Error = error });
        return (code, error.ToString());
    }
}
