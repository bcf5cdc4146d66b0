extern alias generator;

using generator::MskRock.Generator.Networks.Description;
using generator::MskRock.Generator.Networks.Input;
using static MskRock.Networks.Tests.Harness.Sbml;

namespace MskRock.Networks.Tests.Equation;

public sealed class UnitTests
{
    private const string TwoUnits = """
        unit pmol = 1e-12 mole; unit cells = 1 item
        substanceOnly species T, L; T has cells; L has pmol; T = 100; L = 100

        """;

    [Fact]
    public void EachReactionsNoiseFollowsTheUnitOfWhatItChanges()
    {
        // T only catalyses the second reaction. One picomole is 6.02214076e11 molecules.
        INetwork model = Build.Network(TwoUnits + "=> T; 100\nT => T + L; 400");
        Close.To([10, 0], model.Noise(0, [0, 0], 2));
        Close.To([0, 20], [.. model.Noise(1, [0, 0], 2).Select(noise => noise * System.Math.Sqrt(6.02214076e11))]);
    }

    [Theory]
    [InlineData("T => L; T", "changes 'T', in items, and 'L', in units of 1E-12 mole")]
    [InlineData("=> T; 1; => L; 1; L has gram", "'L' is in grams and the model in items")]
    public void NoiseOfUnknownSizeIsRefused(string reactions, string expected)
    {
        INetwork model = Build.Network(TwoUnits + reactions);
        Solution Solve() => model.Solve(model.InitialState, 0, 1, new SolverOptions { StepSize = 0.1 });
        Assert.Contains(expected, Assert.Throws<InvalidOperationException>(Solve).Message, StringComparison.Ordinal);
        model.WithoutNoise();
        Assert.True(Solve().Final[1] > 100);
    }

    [Fact]
    public void ASpeciesThatNoReactionChangesDoesNotSetTheUnit() => Assert.Equal(1, ModelReader.Read(Level2($"""
        <listOfUnitDefinitions>
          <unitDefinition id="substance"><listOfUnits><unit kind="item"/></listOfUnits></unitDefinition>
        </listOfUnitDefinitions>
        <listOfSpecies><species id="M" compartment="C" initialAmount="1" substanceUnits="mole"/></listOfSpecies>
        {Decay("k")}
        """)).Substance.Molecules);

    [Theory]
    [InlineData("1e-6 mole/litre", "µmol/L")]
    [InlineData("1/(60 second)", "1/min")]
    [InlineData("1e-9 mole/(litre*3600 second)", "nmol/(L·h)")]
    [InlineData("1e-3 second", "ms")]
    [InlineData("(1e-6 metre)^2", "µm^2")]
    [InlineData("1e-15 litre", "fL")]
    [InlineData("7 item", "7 × item")]
    [InlineData("dimensionless", null)]
    public void UnitsHaveSymbols(string definition, string? symbol) =>
        Assert.Equal(symbol, ModelReader.Read($"unit u = {definition}\nk = 1; k has u").Quantities[0].Unit);

    [Fact]
    public void Level2HasDefaultUnitsAndLevel3HasNone()
    {
        static string[] Units(Network network) =>
            [network.TimeUnit, network.Quantities[0].Unit, network.Quantities[1].Unit, network.Quantities[1].ConcentrationUnit];
        Assert.Equal(["s", "L", "mol", "mol/L"], Units(ModelReader.Read(Level2(Decay("k")))));
        Assert.All(Units(ModelReader.Read(Level3(Decay("k")))), Assert.Null);
    }
}
