using System.Xml.Linq;
using MskRock.Cli.Plots;
using SkiaSharp;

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
    public void OfManySpeciesThoseThatChangeMostAreShown()
    {
        File.WriteAllLines("many.ant", Enumerable.Range(0, 20).Select(i => $"S{i} => ; {i + 1}*S{i}/20; S{i} = 1"));
        Assert.Equal(Enumerable.Range(4, 16).Select(i => $"S{i}"), Texts("many.ant --no-noise").Where(text => text.StartsWith('S')));
    }

    [SkippableTheory]
    [InlineData("--paths 20")]
    [InlineData("--no-noise --sweep k=lin:1:2:2")]
    public void ConstantsGetALineAndNoPanel(string options)
    {
        string[] texts = Texts($"births.ant {options}");
        Assert.Contains("Constant: Y = 6, Z = 12.", texts);
        Assert.Equal(["X"], texts.Intersect(["X", "Y", "Z"]));
    }

    [SkippableFact]
    public void ADoseResponseHasTheSweepOnItsAxis()
    {
        string[] texts = Texts("births.ant --no-noise --sweep k=log:0.01:100:9");
        Assert.Empty(new[] { "0.01", "0.1", "1", "100", "k" }.Except(texts));
        Assert.DoesNotContain("time", texts);
        Assert.Contains("time", Texts("births.ant --no-noise --sweep k=log:0.01:100:9 --plot-against time"));
        Assert.DoesNotContain("time", Texts("births.ant --no-noise --sweep k=1,2 --plot-against sweep"));
    }

    [SkippableTheory]
    [InlineData("", "time (s)", "µmol")]
    [InlineData("--species [X]", "time (s)", "µmol/L")]
    [InlineData("--species X+Y --sweep X=lin:1:2:2", "X (µmol)", "µmol")]
    [InlineData("--species [Y] --sweep X=1,2 --sweep [Y]=1,2", "[Y] (µmol/L)", "µmol/L")]
    public void AxesCarryTheModelsUnits(string options, string axis, string unit)
    {
        File.WriteAllText("units.ant", """
            unit substance = 1e-6 mole; unit time_unit = second; unit volume = litre
            compartment cell = 2; species X in cell = 1, Y in cell = 0; X => Y; X
            """);
        string[] texts = Texts($"units.ant --no-noise {options}".TrimEnd());
        Assert.Contains(axis, texts);
        Assert.Contains(unit, texts);
    }

    // X ends at 0.63·k + 0.37·X₀, so brightness must rise from the lower left, to the upper left, the lower right and the upper right.
    [Fact]
    public void AHeatMapPutsEachRunInItsCell()
    {
        Run("run births.ant --until 1 --no-noise --sweep k=10,0 --sweep X=0,10 --plot plot.png");
        using var picture = SKBitmap.Decode("plot.png");
        SKColor At(int x, int y) => picture.GetPixel(picture.Width * x / 4, picture.Height * y / 4);
        SKColor[] corners = [At(1, 3), At(1, 1), At(3, 3), At(3, 1)];
        Assert.All(corners.Zip(corners.Skip(1)), pair => Assert.True(pair.First.Green + 30 < pair.Second.Green, $"{pair}"));
    }

    private static string[] Texts(string arguments)
    {
        Skip.IfNot(Figure.HasFonts, "This machine has no fonts.");
        Run($"run {arguments} --until 1 --plot plot.svg");
        return [.. XElement.Load("plot.svg").Descendants().Where(each => each.Name.LocalName == "text").Select(each => each.Value.Trim())];
    }
}
