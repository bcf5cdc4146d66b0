using System.Text;
using System.Text.RegularExpressions;
using static MskRock.Networks.Tests.Harness.Sbml;

namespace MskRock.Networks.Tests.Readers;

/// <summary>However a file was saved, it gives the same code.</summary>
public sealed class SavedFileTests
{
    private const string Antimony = "# Größe in µm³\nJ: S => ; k*S // décroissance\nS = 10\nk = 3\n";

    private static readonly string Xml = Level3(Decay(Apply("times", "k", "S"), "name='Größe in µm³'"));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("iso-8859-1", false)]
    [InlineData("windows-1252", false)]
    [InlineData("shift_jis", false)]
    public void EncodingsDoNotMatter(string name, bool hasMark)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        byte[] Saved(string text) => [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)];
        Assert.Equal(Code(Antimony), Code(Saved(Antimony + "# 表示ソ\n")));
        Assert.Equal(Code(Xml), Code(Saved($"<?xml version='1.0' encoding='{name}'?><!-- 表示ソ -->{Xml}")));
    }

    [Theory]
    [InlineData("\r\n")]
    [InlineData("\r")]
    [InlineData(" \t\n")]
    public void LineEndsChangeNeitherTheModelNorItsLineNumbers(string end)
    {
        Assert.Equal(Code(Antimony), Code(Antimony.ReplaceLineEndings(end)));
        Assert.Equal(Code(Xml), Code(Xml.ReplaceLineEndings(end)));
        Assert.StartsWith("MSK103 line 5", Build.Error((Antimony + "y := delay(S, 1)").ReplaceLineEndings(end)), StringComparison.Ordinal);
        Assert.StartsWith("MSK104 line 7", Build.Error(Level3(Decay("kk")).ReplaceLineEndings(end)), StringComparison.Ordinal);
    }

    [Fact]
    public void NamespacePrefixesDoNotMatter()
    {
        string prefixed = Regex.Replace(Xml, "<(/?)(math|apply|times|ci)\\b", "<$1m:$2");
        prefixed = Regex.Replace(prefixed, "<(/?)(?!/|m:)", "<$1s:")
            .Replace("<m:math xmlns=", "<m:math xmlns:m=", StringComparison.Ordinal)
            .Replace("<s:sbml xmlns=", "<s:sbml xmlns:s=", StringComparison.Ordinal);
        Assert.Equal(Code(Xml), Code(prefixed));
    }

    [Fact]
    public void AnnotationsMayBeLargeAndDeepAndLookLikeAnything()
    {
        static string Many(string tag) => string.Concat(Enumerable.Repeat(tag, 50_000));
        string deep = Many("<event>") + new string('x', 5_000_000) + Many("</event>");
        string annotated =
            Xml.Replace("<listOfSpecies>", $"<annotation>{deep}</annotation><listOfSpecies><notes><p/></notes>", StringComparison.Ordinal);
        Assert.Equal(Code(Xml), Code(annotated.Replace("<ci>k</ci>", "<ci> <!-- rate --><![CDATA[k]]>\n</ci>", StringComparison.Ordinal)));
    }

    [Fact]
    public void AnArchiveIsNotReadAsText() =>
        Assert.Contains("unpack", Build.Error("PK\u0003\u0004\u0014\0\0\0\b\0model.xml"), StringComparison.Ordinal);

    private static string Code(string text) => Code(Encoding.UTF8.GetBytes(text));

    private static string Code(byte[] bytes)
    {
        var build = Build.Of([new ModelFile("/project/model.txt", bytes)]);
        Assert.Empty(build.Diagnostics);
        return build.GeneratedCode;
    }
}
