namespace MskRock.Cli.Tests;

/// <summary>A value that is set acts like a value in the file.</summary>
public sealed class ValueTests : Workspace
{
    // The small models are independent, so one build serves them all.
    private const string Premised = """
        => X; (b - d)*X
        A -> B; 10*A - 10*B^n
        => Y; 0.5; Y => ; Y; => P; 10*Y^m; P => ; P
        S + I => 2 I; 0.5*S*I/(K + S + I); S => ; S; I => ; I
        => V; 10; V => ; 0.001*V*V
        X = 1000; A = 100; B = 100; Y = 1; P = 0; S = 5; I = 5; V = v0
        b = 2; d = 1; n = 0; m = 2; K = 1; v0 = 1

        """;

    private const string OwnParameter = """
        <sbml xmlns="http://www.sbml.org/sbml/level2/version4" level="2" version="4"><model>
          <listOfCompartments><compartment id="c" size="1"/></listOfCompartments>
          <listOfSpecies><species id="A" compartment="c" initialAmount="100"/></listOfSpecies>
          <listOfParameters><parameter id="k" value="1"/></listOfParameters>
          <listOfReactions><reaction id="J" reversible="false">
            <listOfReactants><speciesReference species="A"/></listOfReactants>
            <kineticLaw>
              <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>k</ci><ci>one</ci><ci>A</ci></apply></math>
              <listOfParameters><parameter id="k" value="1"/><parameter id="one" value="1"/></listOfParameters>
            </kineticLaw>
          </reaction></listOfReactions>
        </model></sbml>
        """;

    private const string Quiet = "--until 1 --times 1 --no-noise --tolerance 1e-4 --csv -";

    [Fact]
    public void ValuesThatChangeTheEquationsFormGiveTheEditedFilesResult()
    {
        const string options = "--until 10 --times 1,2,10 --step 0.002 --paths 2000 --csv -";
        File.WriteAllText("model.ant", Premised);
        File.WriteAllText("edited.ant", Premised + "d = 3; n = 1; m = 1; K = 0; v0 = -50");
        Reply reply = Run($"run model.ant {options} --set d=3 --set n=1 --set m=1 --set K=0 --set v0=-50");
        Assert.Equal(Run($"run edited.ant {options}").Output, reply.Output);

        // Four standard errors of 2000 paths: 6.4 % of a spread, and 9 % of the spread in a mean.
        Assert.Equal(Math.Sqrt(1000 * Math.Exp(-1) * (1 - Math.Exp(-1))), reply.Column("sd(X)")[0], 0.064 * 15.25);
        Assert.Equal(Math.Sqrt(50), reply.Column("sd(A)")[1], 0.064 * 7.1);
        Assert.Equal(5.00, reply.Column("mean(P)")[2], 0.09 * reply.Column("sd(P)")[2]);
        Assert.Equal(100 * Math.Tanh(0.1 + Math.Atanh(-0.5)), reply.Column("mean(V)")[0], 0.09 * reply.Column("sd(V)")[0]);
        Assert.Equal(reply.Column("sd(S)")[0] / Math.Sqrt(2000), reply.Column("se(S)")[0], 1e-12);
    }

    [Fact]
    public void ASweepAndAStartingAmountMayCrossZero()
    {
        File.WriteAllText("model.ant", "=> V; 10; V => ; 0.01*V^2; V = 1");
        Reply reply = Run("run model.ant --until 1 --times 1 --system-size 1e6 --paths 8 --step 0.001 --sweep V=-20,0,-10 --csv -");
        double limit = Math.Sqrt(1000);
        Assert.All(reply.Column("value(V)").Zip(reply.Column("mean(V)")), each =>
            Assert.Equal(limit * Math.Tanh((0.01 * limit) + Math.Atanh(each.First / limit)), each.Second, 0.01));
    }

    [Fact]
    public void ALawsOwnParameterIsListedSetAndSwept()
    {
        File.WriteAllText("model.xml", OwnParameter);
        Assert.Matches(@"\nJ\.k +1\b", Run("describe model.xml").Output);
        Reply set = Run($"run model.xml {Quiet} --set J.k=2");
        Assert.Equal(100 * Math.Exp(-2), set.Column("mean(A)")[0], 0.01);
        Assert.DoesNotContain("Setting", set.Error, StringComparison.Ordinal);
        Assert.Equal(100 * Math.Exp(-3), Run($"run model.xml {Quiet} --sweep J.k=2,3").Column("mean(A)")[1], 0.01);

        Assert.Contains(
            "k has no effect on this run. The reaction J uses its own k", Run($"run model.xml {Quiet} --set k=2").Error, StringComparison.Ordinal);
        Refuses($"run model.xml {Quiet} --set one=2", "set 'J.one'", status: 2);

        Run("run model.xml --until 1 --step 0.1 --paths 4 --shard 1/2 --save 1.mskrock");
        Run("run model.xml --until 1 --step 0.1 --paths 4 --shard 2/2 --save 2.mskrock --set J.k=2");
        Refuses("merge 1.mskrock 2.mskrock", "--set");
    }

    [Fact]
    public void AValueThatTheFileLeavesOutCanBeSupplied()
    {
        File.WriteAllText("model.ant", "A => ; kd*A; A = 100");
        Refuses($"run model.ant {Quiet}", "--set kd=");
        Assert.Equal(100 * Math.Exp(-2), Run($"run model.ant {Quiet} --set kd=2").Column("mean(A)")[0], 0.01);
        Assert.Equal(100 * Math.Exp(-3), Run($"run model.ant {Quiet} --sweep kd=2,3").Column("mean(A)")[1], 0.01);
    }

    [Theory]
    [InlineData("--set k=2", "")]
    [InlineData("--set k=2 --set fast=1", "k")]
    [InlineData("--set gain=2", "gain")]
    [InlineData("--set gain=2 --species signal", "")]
    public void ASettingWithNoEffectSaysSo(string options, string idle)
    {
        File.WriteAllText("model.ant", "A => ; fast*A; A = 1; fast = 2*k; k = 1; signal := gain*A; gain = 1");
        IEnumerable<string> warnings = Run($"run model.ant {Quiet} {options}").Error.Split('\n')
            .Where(line => line.Contains("no effect", StringComparison.Ordinal));
        Assert.Equal(idle, string.Concat(warnings.Select(line => line.Split(' ')[2])));
    }

    [Fact]
    public void ASizeThatIsSetDecidesWhatTheNumbersOfItsSpeciesMean()
    {
        File.WriteAllText("model.ant", "species A = 3; default_compartment = 1");
        Assert.Equal([6], Run($"run model.ant {Quiet} --set default_compartment=2").Column("mean(A)"));
    }

    [Fact]
    public void EachSpeciesHasTheNoiseOfItsOwnUnit()
    {
        const string model = """
            unit pmol = 1e-12 mole; unit cells = 1 item
            substanceOnly species T, L; T has cells; L has pmol
            => T; 100; T => ; T; => L; 100; L => ; L; T = 100; L = 100

            """;
        File.WriteAllText("model.ant", model);
        Reply reply = Run("run model.ant --until 10 --times 10 --step 0.01 --csv -");

        // Both are Poisson. Four standard errors of 1000 paths are 9 % of a spread.
        Assert.Equal(1, reply.Column("sd(T)")[0] / 10, 0.09);
        Assert.Equal(1, reply.Column("sd(L)")[0] / Math.Sqrt(100 / 6.02214076e11), 0.09);
        File.WriteAllText("model.ant", model + "T => L; T");
        Refuses("run model.ant --until 1", "a conversion factor. Or turn the noise off with --no-noise");
    }

    [Fact]
    public void ASpeciesInMolesThatNeverReactsLeavesTheNoiseOfTheOthers()
    {
        File.WriteAllText("model.xml", """
            <sbml xmlns="http://www.sbml.org/sbml/level2/version4" level="2" version="4"><model>
              <listOfUnitDefinitions>
                <unitDefinition id="substance"><listOfUnits><unit kind="item"/></listOfUnits></unitDefinition>
              </listOfUnitDefinitions>
              <listOfCompartments><compartment id="c" size="1"/></listOfCompartments>
              <listOfSpecies>
                <species id="M" compartment="c" initialAmount="1" substanceUnits="mole"/><species id="A" compartment="c" initialAmount="0"/>
              </listOfSpecies>
              <listOfReactions><reaction id="J" reversible="false">
                <listOfProducts><speciesReference species="A"/></listOfProducts>
                <kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML"><cn>100</cn></math></kineticLaw>
              </reaction></listOfReactions>
            </model></sbml>
            """);
        Assert.Equal(10, Run("run model.xml --until 1 --times 1 --step 0.1 --csv -").Column("sd(A)")[0], 0.9);
    }

    [Fact]
    public void ATimeMayStartAsInfinity()
    {
        File.WriteAllText("model.ant", "A = 10; A => ; A; off = inf; k = 0\nat A < 5: off = time + 1\nat time > off: k = 1");
        Assert.Equal([0, 1, 1], Run("run model.ant --until 3 --times 1.68,1.71,3 --no-noise --csv -").Column("mean(k)"));
    }

    [Theory]
    [InlineData(1, 5)]
    [InlineData(2, 0)]
    public void EventsThatTieMakeAnEnsembleEvenWithoutNoise(int priority, double expected)
    {
        File.WriteAllText(
            "model.ant", "x = 0; A = 0; => A; x; p = 1\nE1: at time >= 1, priority = 1: x = 0\nE2: at time >= 1, priority = p: x = 10");
        Reply reply = Run($"run model.ant --until 2 --times 2 --no-noise --set p={priority} --csv -");

        // Half of 1000 paths reach 10, so the standard error is 0.16.
        Assert.Equal(expected, reply.Column("mean(A)")[0], 0.64);
        Assert.Equal(priority == 1, reply.Error.Contains("this is an ensemble", StringComparison.Ordinal));
        Assert.Matches(priority == 1 ? "t = 2 +mean +sd" : "t = 2 +value", reply.Error);
    }

    [Fact]
    public void AFormulaIsReportedLikeASpecies()
    {
        // The sum is conserved on every path, so its spread is not that of its terms.
        File.WriteAllText("model.ant", "compartment c = 2; species G in c = 50, C in c = 0; G => C; c*G");
        const string line = "run model.ant --until 1 --times 1 --step 0.01 --paths 50 --csv - --species";
        Reply reply = Run($"{line} G,G+C,[G]+[C],[2*G]");
        Assert.Equal(100, reply.Column("mean(G+C)")[0], 1e-9);
        Assert.Equal(0, reply.Column("sd(G+C)")[0], 1e-9);
        Assert.Equal(50, reply.Column("mean([G]+[C])")[0], 1e-9);
        Assert.Equal(reply.Column("sd(G)")[0], reply.Column("sd([2*G])")[0], 1e-9);
        Refuses($"{line} G+D", "The model has no 'D'", status: 2);
        Refuses($"{line} G+", "neither an id nor a formula", status: 2);
    }
}
