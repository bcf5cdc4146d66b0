using System.Xml.Linq;
using MskRock.Cli.Plots;

namespace MskRock.Cli.Tests;

public sealed class SensitivityTests : Workspace
{
    private const string Line = "run life.ant --until 1 --points 2";

    // The mean of X is b/d + (X₀ − b/d)·exp(−d·t).
    public SensitivityTests() => File.WriteAllText("life.ant", "born: => X; b\ndie: X => ; d*X\nX = 30; b = 200; d = 0.5; idle = 0\n");

    [Theory]
    [InlineData("--kinetics langevin")]
    [InlineData("--kinetics jump")]
    [InlineData("--kinetics hybrid --system-size 1e4")]
    [InlineData("--no-noise")]
    public void DerivativesMatchTheClosedForm(string options)
    {
        Reply reply = Run($"{Line} {options} --sensitivity X,d,b --species X,die --csv -");
        double half = Math.Exp(-0.5), byDeath = (1170 * half) - 800;
        (string Name, double Exact)[] cases =
            [("d(X)/d(X)", half), ("d(X)/d(b)", 2 * (1 - half)), ("d(X)/d(d)", byDeath), ("d(die)/d(d)", 400 - (370 * half) + (0.5 * byDeath))];
        Assert.All(cases, each =>
        {
            double stated = (3 * reply.Column("se_" + each.Name)[1]) + reply.Column("bias_" + each.Name)[1];
            Assert.Equal(each.Exact, reply.Column(each.Name)[1], stated + (1e-12 * Math.Abs(each.Exact)));
            Assert.InRange(stated, 0, Math.Abs(each.Exact) / 2);
        });
        Assert.Matches(@"\nb +(X|die) +200 +0\.\d+ .*\nd +die .*\nX ", reply.Error);
    }

    // The mean of P is k·b·(1 − (1 + t)·exp(−t)). Its error is small only if both sides share their jumps.
    [Fact]
    public void AHybridDerivativeGoesThroughARareSpeciesToAnAbundantOne()
    {
        File.WriteAllText("gene.ant", "=> M; b\nM => ; M\nM => M + P; k*M\nP => ; P\nb = 3; k = 1e6\n");
        Reply reply = Run("run gene.ant --until 4 --points 2 --kinetics hybrid --sensitivity b --species P --csv -");
        (double exact, double error) = (1e6 * (1 - (5 * Math.Exp(-4))), reply.Column("se_d(P)/d(b)")[1]);
        Assert.Equal(exact, reply.Column("d(P)/d(b)")[1], (3 * error) + reply.Column("bias_d(P)/d(b)")[1]);
        Assert.InRange(error, 0, 0.1 * exact);
        Assert.Contains("by jumps and Langevin steps", reply.Error);
    }

    [SkippableFact]
    public void AllLeavesOutZerosAndIsPlotted()
    {
        Skip.IfNot(Figure.HasFonts, "This machine has no fonts.");
        Assert.Contains("idle = 0", Run($"{Line} --no-noise --sensitivity all --sensitivity-plot s.svg").Error);
        string[] texts = [.. XElement.Load("s.svg").Descendants().Select(each => each.Value.Trim())];
        Assert.Equal(["b", "d"], new[] { "b", "d", "idle" }.Intersect(texts));
    }

    [Fact]
    public void AParameterThatMovesABreakpointNeedsAFixedStep()
    {
        File.WriteAllText("life.ant", "born: => X; piecewise(b, time < stop, 0)\nX = 0; b = 2; stop = 0.5\n");
        Reply reply = Run($"{Line} --no-noise --sensitivity all --csv -");
        Assert.Matches("no derivative for stop.*Set --step", reply.Error);
        Assert.Equal((double.NaN, 0.5), (reply.Column("d(X)/d(stop)")[1], Math.Round(reply.Column("d(X)/d(b)")[1], 9)));
        Assert.Equal(2, Run($"{Line} --no-noise --step 0.1 --sensitivity stop --csv -").Column("d(X)/d(stop)")[1], 1e-6);
    }

    // The mean is X₀·exp((b − d)·t). Lowering b or raising d turns the reaction round, which needs another build.
    [Fact]
    public void TheBuildForOneParameterDoesNotLeakItsValueToTheNext()
    {
        File.WriteAllText("life.ant", "=> X; (b - d)*X\nX = 1000; b = 1; d = 1\n");
        Reply reply = Run($"{Line} --paths 16 --system-size 1e6 --sensitivity b,d --csv -");
        Assert.Equal(1000, reply.Column("d(X)/d(b)")[1], 1.0);
        Assert.Equal(-1000, reply.Column("d(X)/d(d)")[1], 1.0);
    }

    [Fact]
    public void AStartThatIsRoundedToMoleculesIsNoted()
    {
        File.WriteAllText("life.ant", "die: X => ; X\nX = n; n = 10\n");
        Assert.Contains("Moving n moves a start by a part of a molecule", Run($"{Line} --kinetics jump --paths 8 --sensitivity n").Error);
    }

    [Fact]
    public void ALawsOwnParameterAndAConcentrationCanBeMoved()
    {
        File.WriteAllText("life.xml", """
            <sbml xmlns="http://www.sbml.org/sbml/level2/version4" level="2" version="4"><model>
            <listOfCompartments><compartment id="V" size="2"/></listOfCompartments>
            <listOfSpecies><species id="X" compartment="V" initialAmount="10"/></listOfSpecies>
            <listOfReactions><reaction id="J" reversible="false"><listOfReactants><speciesReference species="X"/></listOfReactants><kineticLaw>
            <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>k</ci><ci>X</ci></apply></math>
            <listOfParameters><parameter id="k" value="2"/></listOfParameters></kineticLaw></reaction></listOfReactions></model></sbml>
            """);

        // The amount is V·[X]₀·exp(−k·t/V).
        Reply reply = Run("run life.xml --until 1 --points 2 --no-noise --tolerance 1e-4 --sensitivity J.k,[X] --csv -");
        Assert.All(new (string Id, double Exact)[] { ("J.k", -5), ("[X]", 2) }, each =>
            Assert.Equal(each.Exact / Math.E, reply.Column($"d(X)/d({each.Id})")[1], reply.Column($"bias_d(X)/d({each.Id})")[1]));
    }

    [Theory]
    [InlineData("--sensitivity bb", "no global parameter, species or compartment 'bb'")]
    [InlineData("--sensitivity idle", "Give them another value with --set.")]
    [InlineData("--sensitivity b --sweep d=1,2", "cannot go with --sweep")]
    [InlineData("--sensitivity-plot s.png", "Add --sensitivity")]
    public void MistakesAreRefusedBeforeTheRun(string options, string expected) => Refuses($"{Line} {options}", expected, status: 2);
}
