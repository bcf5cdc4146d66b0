using MskRock.Cli.Compiling;
using MskRock.Cli.Files;

namespace MskRock.Cli.Tests;

public sealed class CacheTests : Workspace
{
    private readonly List<string> warnings = [];
    private int compilations;

    [Fact]
    public void AnEntryGoesByContentAndNotByName()
    {
        Get("cache", new("a.ant", "k = 1"u8.ToArray()));
        CompiledModel cached = Get("cache", new("b.ant", "k = 1"u8.ToArray()));
        Assert.Equal([1, 10, 3], cached.Image);
        Assert.Equal(["k"], cached.Outline.Properties.Keys);
        Assert.Equal(1, compilations);
        Get("cache", new("a.ant", "k = 2"u8.ToArray()));
        Assert.Equal(2, compilations);
    }

    [Fact]
    public void ADamagedEntryIsReplaced()
    {
        var file = ModelFile.Open("births.ant");
        Get("cache", file);
        string entry = Directory.GetFiles("cache").Single();
        byte[] whole = File.ReadAllBytes(entry);
        foreach (byte[] damaged in new byte[][] { [], whole[..10], whole[..^1], [.. whole[..^1], 4] })
        {
            File.WriteAllBytes(entry, damaged);
            Assert.Equal([1, 10, 3], Get("cache", file).Image);
            Assert.Equal(whole, File.ReadAllBytes(entry));
        }
    }

    [Fact]
    public void AFolderThatCannotBeWrittenIsOnlyAWarning()
    {
        Assert.Equal([1, 10, 3], Get("births.ant/cache", ModelFile.Open("births.ant")).Image);
        Assert.Contains("MSKROCK_CACHE", Assert.Single(warnings), StringComparison.Ordinal);
    }

    private CompiledModel Get(string folder, ModelFile file) => new ModelCache(folder, warnings.Add).Get(file, [], () =>
    {
        compilations++;
        return new CompiledModel(Translation.Of(file, []).Outline, [1, 10, 3]);
    });
}
