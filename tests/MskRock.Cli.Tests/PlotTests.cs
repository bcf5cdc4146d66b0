using System.Xml.Linq;
using MskRock.Cli.Output;

namespace MskRock.Cli.Tests;

public sealed class PlotTests : Workspace
{
    [SkippableTheory]
    [InlineData("--paths 100", "Mean ± standard deviation of 100 paths.")]
    [InlineData("--paths 3", "3 paths.")]
    [InlineData("--paths 1 --times 1 --concentrations", "1 path.")]
    [InlineData("--no-noise --sweep k=1,2,2.5", "2.5")]
    public void AnSvgNamesWhatItShows(string options, string expected)
    {
        File.Move("births.ant", "a&b;[c].ant");
        string[] texts = Texts($"a&b;[c].ant {options}");
        Assert.Contains("a&b;[c].ant", texts);
        Assert.Contains(expected, texts);
    }

    [SkippableFact]
    public void OfManySpeciesThoseThatChangeAreShown()
    {
        File.WriteAllLines("many.ant", Enumerable.Range(0, 20).Select(i => $"species S{i} = 1").Append("S19 => ; S19"));
        string[] texts = Texts("many.ant --no-noise");
        Assert.Equal(16, texts.Count(text => text.StartsWith('S')));
        Assert.Contains("S19", texts);
    }

    private static string[] Texts(string arguments)
    {
        Skip.IfNot(Figure.HasFonts, "This machine has no fonts.");
        Run($"run {arguments} --until 1 --plot plot.svg");
        return [.. XElement.Load("plot.svg").Descendants().Where(each => each.Name.LocalName == "text").Select(each => each.Value.Trim())];
    }
}
