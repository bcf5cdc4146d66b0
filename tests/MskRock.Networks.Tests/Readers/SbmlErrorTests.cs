using static MskRock.Networks.Tests.Harness.Sbml;

namespace MskRock.Networks.Tests.Readers;

public sealed class SbmlErrorTests
{
    private const string Delay = "<apply><csymbol definitionURL='http://www.sbml.org/sbml/symbols/delay'/><ci>S</ci><cn>1</cn></apply>";
    private const string Comp = "xmlns:c='http://www.sbml.org/sbml/level3/version1/comp/version1' c:required='true'";

    public static TheoryData<string, string, string> Models => new()
    {
        { Level3($"<listOfRules><algebraicRule>{Math("<cn>0</cn>")}</algebraicRule></listOfRules>"), "MSK103 line 3", "algebraic rules" },
        { Level3(Decay(Delay)), "MSK103 line 7", "delays" },
        { Level2("<listOfReactions><reaction id='J' fast='true'/></listOfReactions>"), "MSK103 line 3", "fast=\"true\"" },
        { Level3("", rootAttributes: Comp), "MSK103 line 1", "required SBML package 'comp'" },
        { Level3("<c:listOfSubmodels/>", rootAttributes: Comp.Replace("true", "false", StringComparison.Ordinal)),
            "MSK103 line 3", "'comp'" },
        { Level3(Decay(Apply("diff", "S"))), "MSK103 line 7", "'diff'" },
        { Level3(Decay("<cn base='16'>10</cn>")), "MSK103 line 7", "base other than 10" },
        { "<sbml level='1' version='2'/>", "MSK103 line 1", "Level '1'" },
        { "<?xml version='1.0'?>\n<!-- x -->\n<!DOCTYPE sbml [<!ENTITY a 'b'>]>" + Level3(""), "MSK103 line 3", "DTDs" },
        { Level3("<listOfSpecies>"), "MSK102 line 4", "not well-formed" },
        { Level3("") + "<sbml/>", "MSK102 line 4", "not well-formed" },
        { "<html/>", "MSK102 line 1", "not SBML" },
        { Level3(Decay("0,5")), "MSK102 line 7", "'0,5' is not a number" },
        { Level3(Decay("k", reference: "stoichiometery='2'")), "MSK104 line 6", "no attribute 'stoichiometery'" },
        { Level3("<listOfReaction/>"), "MSK104 line 3", "no element 'listOfReaction'" },
        { Level3(Decay("k", "constant='yes'")), "MSK104 line 4", "true or false" },
        { Level3(Decay("k", "initialConcentration='1'")), "MSK104 line 4", "both an initial amount and a concentration" },
        { Level3(Decay("k", "conversionFactor='C'")), "MSK104 line 4", "no parameter 'C'" },
        { Level3(Decay("kk")), "MSK104 line 7", "does not define 'kk'" },
        { Level3(Decay("<apply><times/>2<ci>k</ci></apply>")), "MSK104 line 7", "loose text" },
        { Level3(Decay(Apply("divide", "k"))), "MSK104 line 7", "takes 2 argument" },
        { Level3(Decay("k") + "\n<listOfParameters><parameter id='S'/></listOfParameters>"), "MSK104 line 8", "defined on line 4 too" },
        { Level3(Decay("k") + $"\n<listOfRules>{Rule("rate", "S", "1")}</listOfRules>"), "MSK104 line 6", "Both a rule and a reaction" },
        { Level3(Decay("k") + $"\n<listOfRules>{Rule("rate", "x", "1")}</listOfRules>"), "MSK104 line 8", "'x' is set here" },
        { Level3(Decay("k") + $"\n<listOfRules>{Rule("rate", "k", "1")}{Rule("assignment", "k", "1")}</listOfRules>"), "MSK104 line 8",
            "conflicts" },
        { Level3("<listOfParameters><parameter id='k; } class X { int y'/></listOfParameters>"), "MSK104 line 3", "not a valid id" },
        { Level3(Decay("k", reference: "")), "MSK105 line 6", "stoichiometry of 'S' in 'J'" },
        { Level3(Decay("J")), "MSK106 line 6", "J → J" },
        { Level3(Decay($"<apply>{RateOf}<ci>S</ci></apply>")), "MSK106 line 6", "J → rateOf(S) → J" },
    };

    [Theory]
    [MemberData(nameof(Models))]
    public void ErrorsNameTheirCauseAndLine(string model, string start, string message)
    {
        string error = Build.Error(model);
        Assert.StartsWith(start + ":", error, StringComparison.Ordinal);
        Assert.Contains(message, error, StringComparison.Ordinal);
    }

    [Fact]
    public void ErrorsPointIntoTheModelFile() =>
        Assert.Equal("/project/model.txt", Assert.Single(Build.Of(Level3(Decay("kk"))).Diagnostics).Location.GetLineSpan().Path);
}
