using System.Xml.Linq;
using MskRock.Cli.Plots;

namespace MskRock.Cli.Tests;

public sealed class PresentationTests : Workspace
{
    private const string Antimony = "x13 => ; k*x13\nx13 = 100; k = 1\nx13 is \"[red]ERK<P>\"\n";

    private const string Sbml = """
        <sbml xmlns="http://www.sbml.org/sbml/level2/version4" level="2" version="4"><model>
          <listOfCompartments><compartment id="c" size="1"/></listOfCompartments>
          <listOfSpecies><species id="x13" name="[red]ERK&lt;P&gt;&#10;" compartment="c" initialAmount="100"/></listOfSpecies>
          <listOfParameters><parameter id="k" value="1"/></listOfParameters>
          <listOfReactions><reaction id="r" reversible="false">
            <listOfReactants><speciesReference species="x13"/></listOfReactants>
            <kineticLaw>
              <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>k</ci><ci>x13</ci></apply></math>
              <listOfParameters><parameter id="k" name="local" value="1"/></listOfParameters>
            </kineticLaw>
          </reaction></listOfReactions>
        </model></sbml>
        """;

    [SkippableTheory]
    [InlineData(Antimony)]
    [InlineData(Sbml)]
    public void NamesStandBesideTheirIdsAsText(string model)
    {
        File.WriteAllText("named", model);
        string description = Run("describe named").Output;
        Assert.Matches(@"x13 +\[red\]ERK<P> +100", description);
        Assert.DoesNotContain("local", description, StringComparison.Ordinal);
        Assert.Matches(@"\[x13\] +\[red\]ERK<P> +3[67]\.", Run("run named --until 1 --no-noise --concentrations").Output);
        Refuses("run named --until 1 --species [red]ERK<P>", "That is the name of 'x13'", status: 2);
        Refuses("run named --until 1 --set [red]ERK<P>=1", "That is the name of 'x13'", status: 2);

        Skip.IfNot(Figure.HasFonts, "This machine has no fonts.");
        Run("run named --until 1 --no-noise --plot plot.svg");
        Assert.Contains("[red]ERK<P> (x13)", XElement.Load("plot.svg").Descendants().Select(each => each.Value.Trim()));
    }

    [SkippableTheory]
    [InlineData("\u202E", "a<U+202E>b")]
    [InlineData("\u2067", "a<U+2067>b")]
    [InlineData("\u200B", "a<U+200B>b")]
    public void LettersThatReorderOrHideTextAreEscaped(string letter, string expected)
    {
        string file = $"a{letter}b.ant";
        File.WriteAllText(file, $"X => ; X; X = 1\nX is \"a{letter}b\"\n");
        Skip.IfNot(Figure.HasFonts, "This machine has no fonts.");
        Reply run = Run($"run {file} --until 1 --no-noise --sweep X=lin:1:2:2 --plot plot.svg");
        string plot = XElement.Load("plot.svg").Value;
        Assert.All([run.Output, Run($"describe {file}").Output, Try($"describe no{file}").Error, plot], text =>
        {
            Assert.Contains(expected, text, StringComparison.Ordinal);
            Assert.DoesNotContain(letter, text, StringComparison.Ordinal);
        });
    }

    [Theory]
    [InlineData("--paths 20", "mean sd se")]
    [InlineData("--paths 1", "value")]
    [InlineData("--no-noise", "value")]
    public void TheTableHasOnlyColumnsThatSaySomething(string options, string expected)
    {
        string heading = Run($"run births.ant --until 1 --step 0.1 {options}").Output.Split('\n')[0];
        Assert.Equal($"At t = 1 {expected}", string.Join(' ', heading.Split([' ', '\r'], StringSplitOptions.RemoveEmptyEntries)));
    }

    [Theory]
    [InlineData("--system-size 6e23", true)]
    [InlineData("--system-size 6e23 --paths 1", false)]
    [InlineData("--system-size 100", false)]
    [InlineData("--no-noise", false)]
    public void NoiseThatNoPlotWouldShowIsPointedOut(string options, bool expected) => Assert.Equal(
        expected, Run($"run births.ant --until 1 --step 0.1 {options}").Error.Contains("noise is negligible", StringComparison.Ordinal));
}
