using static MskRock.Networks.Tests.Harness.Sbml;

namespace MskRock.Networks.Tests.Readers;

/// <summary>The meaning of SBML, against closed forms. It covers above all what the test suite's cases leave out.</summary>
public sealed class SbmlTests
{
    private const string Derivative =
        "<symbols xmlns='http://sbml.org/annotations/symbols' definition='http://en.wikipedia.org/wiki/Derivative'/>";

    private const string Growing = """
        <listOfCompartments><compartment id="C" size="2" constant="false"/></listOfCompartments>
        <listOfSpecies>
          <species id="Ruled" compartment="C" initialConcentration="3"/>
          <species id="Counted" compartment="C" initialAmount="3" hasOnlySubstanceUnits="true"/>
          <species id="Fixed" compartment="C" initialConcentration="3" constant="true"/>
        </listOfSpecies>
        <listOfParameters><parameter id="dilution" constant="false"/></listOfParameters>
        """;

    [Fact]
    public void MathMlHasItsSpecifiedMeaning()
    {
        (string Formula, double Value)[] table =
        [
            ("""<cn type="e-notation"> 1.1 <sep/> -3 </cn>""", 1.1e-3), ("""<cn type="rational">1<sep/>8</cn>""", 0.125),
            (Apply("plus"), 0), (Apply("times"), 1), (Apply("and"), 1), (Apply("or"), 0), (Apply("xor", "1", "1", "2"), 1),
            (Apply("lt", "1", "2", "2"), 0), (Apply("geq", "3", "3", "1"), 1), (Apply("eq", "2", "2", "3"), 0),
                (Apply("implies", "0", "0"), 1),
            (Apply("quotient", "-7", "2"), -3), (Apply("rem", "-7", "2"), -1), (Apply("quotient", "1", "0.1"), 9),
            (Apply("log", "100"), 2), (Apply("log", "<logbase><cn>2</cn></logbase>", "32"), 5), (Apply("root", "81"), 9),
            (Apply("root", "<degree><cn>4</cn></degree>", "81"), 3), (Apply("power", "-2", "3"), -8),
                (Apply("arccot", "-1"), -System.Math.PI / 4),
            (Apply("factorial", "0"), 1), (Apply("factorial", "12"), 479001600), (Apply("factorial", "170"), 7.257415615307999e306),
            (Apply("plus", Apply("gt", "2", "1"), "<true/>"), 2), ("<semantics><cn>4</cn><annotation>5</annotation></semantics>", 4),
            ("<piecewise><piece><cn>1</cn><false/></piece></piecewise>", double.NaN),
            ("<piecewise><piece><cn>1</cn><cn>0.5</cn></piece><piece><cn>2</cn><true/></piece></piecewise>", 1),
        ];
        INetwork network = Build.Network(Level3($"""
            <listOfParameters>{string.Concat(table.Select((_, index) => $"<parameter id='v{index}'/>"))}</listOfParameters>
            <listOfRules>{string.Concat(table.Select((row, index) => Rule("assignment", $"v{index}", row.Formula)))}</listOfRules>
            """));
        Assert.All(table, (row, index) => Close.To(row.Value, network.AtStart($"v{index}")));
    }

    [Theory]
    [InlineData("", "", -15)]
    [InlineData("hasOnlySubstanceUnits='true'", "", -30)]
    [InlineData("boundaryCondition='1'", "", 0)]
    [InlineData("conversionFactor='k'", "", -45)]
    [InlineData("", "<listOfLocalParameters><localParameter id='k' value='7'/></listOfLocalParameters>", -35)]
    [InlineData("", "<listOfLocalParameters><localParameter id='S' value='7'/></listOfLocalParameters>", -21)]
    public void LawsSeeConcentrationsAndLocalParameters(string species, string locals, double expected) =>
        Close.To([expected], Build.Network(Level3(Decay(Apply("times", "k", "S"), species, locals: locals))).Drift([10], 1));

    [Theory]
    [InlineData("rate", "2")]
    [InlineData("assignment", "<apply><plus/><cn>2</cn><apply><times/><cn>2</cn>" + Time + "</apply></apply>")]
    public void AGrowingCompartmentDilutesAmountsButNotRuledConcentrations(string kind, string size)
    {
        INetwork network = Build.Network(Level3($"""
            {Growing}
            <listOfRules>
              {Rule(kind, "C", size)}{Rule("rate", "Ruled", "1")}{Rule("rate", "Counted", "1")}
              {Rule("assignment", "dilution", $"<apply>{RateOf}<ci>Fixed</ci></apply>")}
            </listOfRules>
            """));

        (string Name, double Value)[] expected =
            [("C", 4), ("[Ruled]", 4), ("Ruled", 16), ("Counted", 4), ("[Fixed]", 1.5), ("dilution", -0.75)];
        Assert.All(expected, row => Close.To(row.Value, network.At(row.Name, 1), 1e-7));
    }

    [Fact]
    public void ASpeciesReferenceCanFollowARateRule()
    {
        INetwork network = Build.Network(
            Level3(Decay("1", reference: "id='n' stoichiometry='1'") + $"<listOfRules>{Rule("rate", "n", "2")}</listOfRules>"));
        Assert.Equal(["S", "n"], network.Species());
        Close.To(10 - 2 - 4, network.At("S", 2), 1e-7);
    }

    [Fact]
    public void InitialAssignmentsSeeRatesAndEachOtherInAnyOrder()
    {
        INetwork network = Build.Network(Level3($"""
            <listOfFunctionDefinitions><functionDefinition id="slope">
              {Math($"<lambda><bvar><ci>k</ci></bvar><apply>{RateOf}<ci>k</ci></apply></lambda>")}
            </functionDefinition></listOfFunctionDefinitions>
            {Decay(Apply("times", "k", "S"))}
            <listOfParameters><parameter id="flux"/><parameter id="change"/></listOfParameters>
            <listOfInitialAssignments>
              {Initially("flux", "J")}{Initially("change", "<apply><ci>slope</ci><ci>S</ci></apply>")}
              {Initially("C", "S")}{Initially("S", "4")}
              <initialAssignment symbol="k"/>
            </listOfInitialAssignments>
            """));

        Assert.Equal([16, 12, -3], [network.InitialState[0], network.AtStart("flux"), network.AtStart("change")]);
    }

    [Theory]
    [InlineData("rateOf", Derivative)]
    [InlineData("rateOf_1", "<other xmlns='urn:tool'><deep/></other>" + Derivative)]
    [InlineData("rateOf", "")]
    public void Level2WritesRateOfAsAnAnnotatedFunction(string id, string annotation) =>
        Assert.Equal(-7.5, new Model(Placeholder(id, annotation)).Initial("x"));

    [Fact]
    public void AnyOtherPlaceholderIsRefusedWhereItIsNeeded()
    {
        const string draw = "<distribution xmlns='http://sbml.org/annotations/distribution' definition='urn:poisson'/>";
        Assert.Contains("'draw' stands for 'urn:poisson'", Build.Error(Placeholder("draw", draw)), StringComparison.Ordinal);
    }

    [Fact]
    public void TheDerivativeOfEveryFunctionMatchesADifferenceQuotient()
    {
        string[] formulas =
        [
            .. "abs exp ln log10 sqrt factorial sin cos tan sec sinh cosh tanh asin acos atan asinh atanh asech".Split(' ')
                .Select(name => name + "(u)"),
            "u^2.5", "2^u", "1/u", "-u*u", "min(u, 2)", "max(2*u, u)", "5 % u", "7*u % 2", "piecewise(u, u < 1, ln(-u))",
        ];
        INetwork network =
            Build.Network("u := time/2\n" + string.Concat(formulas.Select((text, i) => $"f{i} := {text}; d{i} := rateOf(f{i})\n")));
        double Value(string name, double t) => network.Evaluate(name, t, network.InitialState);
        Assert.All(formulas, (_, i) => Close.To((Value($"f{i}", 0.70001) - Value($"f{i}", 0.69999)) / 2e-5, Value($"d{i}", 0.7), 1e-6));
    }

    [Fact]
    public void OptionalPackagesAreIgnored()
    {
        const string layout = "xmlns:layout='http://www.sbml.org/sbml/level3/version1/layout/version1' layout:required='false'";
        string model =
            Level3(Decay("k") + "<layout:listOfLayouts><layout:layout layout:id='x'/></layout:listOfLayouts>", rootAttributes: layout);
        Close.To([-3], Build.Network(model).Drift([10], 1));
    }

    /// <summary>A model in which x starts at the value that a function without a formula gives for S.</summary>
    private static string Placeholder(string id, string annotation) => Level2($"""
        <listOfFunctionDefinitions><functionDefinition id="{id}"><annotation>{annotation}</annotation>
          {Math("<lambda><bvar><ci>a</ci></bvar><notanumber/></lambda>")}
        </functionDefinition></listOfFunctionDefinitions>
        {Decay(Apply("times", "k", "S"))}
        <listOfParameters><parameter id="x" constant="false"/></listOfParameters>
        <listOfInitialAssignments>{Initially("x", $"<apply><ci>{id}</ci><ci>S</ci></apply>")}</listOfInitialAssignments>
        <listOfRules>{Rule("rate", "x", "0")}</listOfRules>
        """);
}
