using System.IO.Compression;
using System.Text;

namespace MskRock.Cli.Tests;

public sealed class InputTests : Workspace
{
    private const string Formats = "http://identifiers.org/combine.specifications/";

    private static string Sbml(int value) => $"""
        <sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2"><model name="café">
        <listOfParameters><parameter id="k" value="{value}" constant="true"/></listOfParameters></model></sbml>
        """;

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void EachEncodingIsReadAlsoGzipped(string name, bool hasMark)
    {
        var encoding = Encoding.GetEncoding(name);
        foreach (string text in new[] { Sbml(42), "# café\r\nk = 42" })
        {
            File.WriteAllBytes("model", Gzip([.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)]));
            Assert.Matches(@"\nk +42", Run("describe model").Output);
        }
    }

    [Fact]
    public void ATruncatedGzipFileIsRefused()
    {
        File.WriteAllBytes("model.gz", Gzip("k = 42"u8.ToArray())[..^9]);
        Refuses("describe model.gz", "model.gz: The file cannot be unpacked");
    }

    [Fact]
    public void TheUnpackedSizeIsLimited()
    {
        File.WriteAllBytes("model.gz", [.. Enumerable.Repeat(Gzip(new byte[1_000_000]), 257).SelectMany(member => member)]);
        Refuses("describe model.gz", "limit of 256 MB");
    }

    [Theory]
    [InlineData("sed-ml", "sbml.level-3.version-2", "", 2)]
    [InlineData("sbml", "sbml", "master='true'", 2)]
    [InlineData("sbml", "cellml", "master='true'", 1)]
    public void TheManifestChoosesTheModel(string first, string second, string master, int expected)
    {
        Archive($"<content location='a.xml' format='{Formats}{first}'/>"
            + $"<content location='./in/b%20b.xml' format='{Formats}{second}' {master}/>");
        Assert.Matches($@"\nk +{expected}", Run("describe model.omex").Output);
    }

    [Theory]
    [InlineData("", "lists no SBML")]
    [InlineData($"<content location='a.xml' format='{Formats}sbml'/><content location='c' format='{Formats}sbml'/>", "a.xml, c.")]
    [InlineData($"<content location='../births.ant' format='{Formats}sbml'/>", "not in the archive")]
    [InlineData("<content", "model.omex/manifest.xml:1:")]
    public void AnArchiveWithoutOneModelIsRefused(string contents, string expected)
    {
        Archive(contents);
        Refuses("describe model.omex", expected);
    }

    [Fact]
    public void AChangedDigitInAnArchiveIsFound()
    {
        Archive($"<content location='a.xml' format='{Formats}sbml'/>");
        byte[] bytes = File.ReadAllBytes("model.omex");
        bytes[bytes.AsSpan().IndexOf("1\" constant"u8)] = (byte)'7';
        File.WriteAllBytes("model.omex", bytes);
        Refuses("describe model.omex", "'a.xml' is damaged");
    }

    [Fact]
    public void AMistakeHasItsFileLineAndNearestId()
    {
        File.WriteAllText("typo.ant", "decay = 1\nX => ; deacy*X\n");
        Refuses("run typo.ant --until 1", "typo.ant:2:8: 'deacy' has no value. Add 'deacy = …'. Did you mean 'decay'?");
        Refuses("describe birth.ant", "birth.ant: There is no such file. Did you mean 'births.ant'?");
    }

    [Fact]
    public void DescribeShowsTheModelAsItWasRead()
    {
        File.WriteAllText("[red].ant", "bind: 2 A -> B; k*(A - (B - 1))/(1 + A)^2\nA = 5; k = 2^3^2\nlevel := -(A + B)");
        string text = Run("describe [red].ant").Output;
        Assert.StartsWith("[red].ant", text, StringComparison.Ordinal);
        Assert.Matches(@"\nA +5", text);
        Assert.Matches(@"\nk +512 += 2\^\(3\^2\)", text);
        Assert.Matches(@"\nbind +slow +2 A <=> B +k\*\(A - \(B - 1\)\)/\(1 \+ A\)\^2", text);
        Assert.Contains("level := -(A + B)", text, StringComparison.Ordinal);
        Assert.Contains("warning: [red].ant:2:", text, StringComparison.Ordinal);
    }

    private static byte[] Gzip(byte[] content)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(content);
        }

        return packed.ToArray();
    }

    private static void Archive(string contents)
    {
        using ZipArchive archive = ZipFile.Open("model.omex", ZipArchiveMode.Create);
        string manifest = $"<omexManifest xmlns='{Formats}omex-manifest'>"
            + $"<content location='.' format='{Formats}omex'/>{contents}</omexManifest>";
        foreach ((string name, string text) in new[] { ("a.xml", Sbml(1)), ("in/b b.xml", Sbml(2)), ("manifest.xml", manifest) })
        {
            using var writer = new StreamWriter(archive.CreateEntry(name, CompressionLevel.NoCompression).Open());
            writer.Write(text);
        }
    }
}
