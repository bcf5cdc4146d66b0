extern alias generator;

using generator::MskRock.Generator.Networks.Input;

namespace MskRock.Networks.Tests.Readers;

/// <summary>The corners of libAntimony's grammar, with the meaning that it gives them in SBML.</summary>
public sealed class AntimonyGrammarTests
{
    private const double Mole = 6.02214076e23;

    [Theory]
    [InlineData("2^3^2", 512, 1)]
    [InlineData("2^1^3^2", 2, 2)]
    [InlineData("2^-1^2", 0.5, 1)]
    [InlineData("-2^3^2", -512, 1)]
    [InlineData("(2^3)^2", 64, 0)]
    [InlineData("2^(3^2)", 512, 0)]
    [InlineData("2^3*2^2", 32, 0)]
    [InlineData("2^pow(3^1, 2)", 512, 0)]
    public void PowersGroupToTheRightWithAWarning(string formula, double expected, int warnings)
    {
        var model = new Model("k = 1\nx = " + formula);
        Assert.Equal(expected, model.Initial("x"));
        Assert.Equal(Enumerable.Repeat("MSK114 line 2", warnings), model.Warnings.Select(warning => warning.Split(':')[0]));
    }

    [Theory]
    [InlineData("x = True + TRUE + 4*False + 8*FALSE", 2)]
    [InlineData("x = NAN", double.NaN)]
    [InlineData("x = equals(2, 2) + 2*equals(2, 3)", 1)]
    [InlineData("x = (1<>2) + (1><2) + 4*(2 < > 2)", 2)]
    [InlineData("x = (1 = = 1) & & (0 | | 1)", 1)]
    [InlineData("x = !0^2 + 1", 2)]
    [InlineData("x = (1/2) mole + (-1/4) mole", 0.25)]
    [InlineData("x = 2*$k; k = 3", 6)]
    [InlineData("x = y; y : = 3", 3)]
    [InlineData("x = 1 + \\\n\n  \n 2", 3)]
    [InlineData("x = 1 + \\ 2 \\", 3)]
    [InlineData("x = 1 /* a\n b */ + 2", 3)]
    [InlineData("x is \"5\\\"\nx=5 // a 5\" disk", 5)]
    [InlineData("x is \"# not a comment\"; x = 5", 5)]
    [InlineData("function f(a) 2*a end function g(a) f(a) end model m x = g(2) end", 4)]
    [InlineData("x = sqr(3) + equals(1, 2)\nfunction sqr(a) a end\nfunction equals(a, b) b end", 5)]
    [InlineData("x = NAN; NAN -> B; 1; NAN = 7", 7)]
    [InlineData("function rateOf(a) NaN; end; y = 0; y' = 3; x = rateOf(y)", 3)]
    [InlineData("x = default_compartment", 1)]
    [InlineData("species x = 2; formula x", 2)]
    public void FormulasAndTextsHaveLibAntimonysMeaning(string text, double expected) =>
        Assert.Equal(expected, new Model(text).Initial("x"));

    [Theory]
    [InlineData("v2.13.2", "10/c", 10)]
    [InlineData("v2.13.2", "10", 20)]
    [InlineData("v2.13.2", "-10", -20)]
    [InlineData("v2.13.2", "10 mole", 20)]
    [InlineData("v2.13.2", "5*2", 10)]
    [InlineData("v2.13.2", "k/c", 5)]
    [InlineData("v2.13.2", "10/k", 1)]
    [InlineData("v3.0.0", "10/c", 10)]
    [InlineData("v3.1.0", "10/c", 5)]
    [InlineData("v3.1.0", "10", 10)]
    [InlineData("v3.10.0", "10*c", 20)]
    [InlineData("hand", "10/c", 5)]
    public void TheHeaderTellsHowASubstanceOnlySpeciesStarts(string version, string value, double amount) => Assert.Equal(
        amount,
        new Model($"// Created by libAntimony {version}\ncompartment c=2; substanceOnly species A in c; k=10; A={value}").Initial("A"));

    [Theory]
    [InlineData("default_compartment = 2\nA => B; A\nA=3", 6)]
    [InlineData("compartment default_compartment = 2; species A = 3", 6)]
    [InlineData("A => B; default_compartment*A; A = 3", 3)]
    [InlineData("default_compartment = 2; c = 5; A => B; A in c; A = 3", 15)]
    [InlineData("default_compartment := 1 + k; k = 1; species A = 3", 6)]
    [InlineData("// Created by libAntimony v2.8\ndefault_compartment = 2; substanceOnly A = 3", 6)]
    [InlineData("# Title\r\n//\u00A0Created\u00A0by libAntimony\u00A0v2.8\nc = 2; substanceOnly A in c = 3", 6)]
    [InlineData("c = 2; substanceOnly species A; species A in c = 3", 6)]
    [InlineData("c = 2; substanceOnly species A; const A in $c = 3", 3)]
    [InlineData("c = 2; J: => B; A; i in c: A -o J; A = 3", 6)]
    [InlineData("c = 2; J: => B; A; A -| J; in c; A = 3", 6)]
    public void SpeciesStartInTheirCompartment(string text, double amount) => Assert.Equal(amount, new Model(text).Initial("A"));

    [Theory]
    [InlineData("model m($A, B)\nA => B; 1\nend", "B")]
    [InlineData("model m($A)\nA => B; 1; var A\nend", "A B")]
    [InlineData("var species $A, B; A => B; 1", "A B")]
    [InlineData("species A, $B; A => B; 1", "A")]
    [InlineData("const species A, B; var $B; A => B; 1", "B")]
    [InlineData("A => B; 2*$A", "B")]
    [InlineData("A => B; f(A)\nfunction f($A) $A end", "A B")]
    [InlineData("$n A => n $B; 1; n = 2", "A")]
    [InlineData("J:=> B; 1", "B")]
    public void ADollarMakesABoundaryUnlessADeclarationOverrulesIt(string text, string reacting) =>
        Assert.Equal(reacting, new Model(text).Reacting);

    [Theory]
    [InlineData("J: A => B; 1\nI: E -o J; A*E", 6)]
    [InlineData("I: E -| J + K; A*E\nJ: A => B;\nK: B => A;", 6)]
    [InlineData("J: A => B; 1\nE -( J; ;", 1)]
    [InlineData("J: A => B; k\nE -o J; k = 4", 4)]
    [InlineData("J: A => B; 1\nE -o J; A -o J", 1)]
    public void AFormulaAfterAnInteractionIsItsTargetsLaw(string text, double rate) =>
        Assert.Equal(rate, new Model(text + "\nA = 2; E = 3; x = J").Initial("x"));

    [Fact]
    public void TheLongArrowIsReversible() => Assert.True(Assert.Single(ModelReader.Read("A <==> B; A - B").Reactions).IsReversible);

    [Fact]
    public void ConversionFactorsScaleWhatReactionsDo()
    {
        var model = new Model("A => B; 1; model.conversionFactor = m; B.conversionFactor = n; m = 2; n = 5; a = rateOf(A); b = rateOf(B)");
        Assert.Equal([-2, 5], [model.Initial("a"), model.Initial("b")]);
    }

    [Theory]
    [InlineData("k has mole/(litre*second); k has 1/second^-2; A in c is \"A\"")]
    [InlineData("foo created.year 2019; model created.month 5; A creator2.name \"B\"")]
    [InlineData("A.charge = -2; A.formula = \"CH4\"; A.chemicalFormula is \"CH4\"; geneProduct G, H; J.gpa = G && H")]
    [InlineData("J.kineticLaw.sboTerm = 42; J.kineticLaw identity \"a\",\n\"b\"; $B notes ```x\ny```")]
    [InlineData("J.A.arc2.b1 = {1,\n2}; J.--.position = {1, 2}; J.A.end = {1, 2}; A.position.J = {1, 2}; species.color = blue")]
    [InlineData("A.confidenceInterval = {1, max(2, 3)}; A.distribution is \"uri\"; model.layout.align_top = {A, B}")]
    public void DescriptionsChangeNothing(string statements)
    {
        var model = new Model($"J: A => $B; k*A; k = 1; A = 2\n{statements}; A = 3");
        Assert.Equal((3, "A"), (model.Initial("A"), model.Reacting));
        Assert.Empty(model.Warnings);
    }

    [Theory]
    [InlineData("unit substance = (1e-9 mole)", 1e-9 * Mole)]
    [InlineData("unit substance = mole/1000", 1e-3 * Mole)]
    [InlineData("unit substance = 10^-6 moles", 1e-6 * Mole)]
    [InlineData("unit substance = 2 nmols; unit nmol = 1e-9*mole", 2e-9 * Mole)]
    [InlineData("unit extent = 100 items; unit substance = mole", 100.0)]
    [InlineData("unit mM = 1e-3 mole/litre; A = 1 mM", 1e-3 * Mole)]
    [InlineData("unit mM = 1e-3 mole/litre; B has mM; unit volume = 1e-6 liter", 1e-9 * Mole)]
    [InlineData("A has mole/litre; A in c; c = 2 fl; unit fl = (1e-6 metre)^3", 1e-15 * Mole)]
    [InlineData("substanceOnly A has 1e-6 mole", 1e-6 * Mole)]
    [InlineData("A has item/litre", 1.0)]
    [InlineData("unit mM = 1e-3 mole/litre; k = 1 mM; species $C = 1 mM", null)]
    [InlineData("unit substance = a; unit a = substance", null)]
    public void UnitsGiveTheMoleculesInAnAmount(string units, double? molecules) =>
        Close.To(molecules ?? 0, ModelReader.Read("A => B; A\n" + units).Substance?.Molecules ?? 0);

    [Fact]
    public void TheBuildReportsTheReadersWarnings() => Assert.Equal(
        ["MSK114", "MSK111"],
        Build.Of("unit mM = 1e-3 mole/litre; A => B; 2^3^2*A; A = 1 mM").Diagnostics.Select(diagnostic => diagnostic.Id));
}
