using static MskRock.Networks.Tests.Harness.Sbml;

namespace MskRock.Networks.Tests.Readers;

public sealed class OmittedValueTests
{
    [Theory]
    [InlineData("S", "initialAmount='10'")]
    [InlineData("k", "initialConcentration='10'")]
    [InlineData("C", "initialAmount='10' hasOnlySubstanceUnits='true'")]
    public void ACompartmentWithoutASizeHasSizeOne(string law, string species)
    {
        var model = new Model(Unsized(law, species));
        Assert.Equal(10, model.Initial("S"));
        Assert.StartsWith(
            "MSK115 line 3: The compartment 'C' has no size, so 1 is assumed", Assert.Single(model.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void ASizeOfNaNIsNoSize() => Assert.Equal(3, new Model("compartment c = NaN; species S in c = 3").Initial("S"));

    [Fact]
    public void ASizeThatNothingNeedsGetsNoWarning() =>
        Assert.Empty(new Model(Unsized("S", "initialAmount='10' hasOnlySubstanceUnits='true'")).Warnings);

    [Fact]
    public void AVariableThatNothingReadsStartsAtZero()
    {
        var sbml = new Model(Level3(Decay("k").Replace("initialAmount=\"10\"", "", StringComparison.Ordinal)));
        var antimony = new Model("k = 1\nS' = k");
        Assert.All([sbml, antimony], model =>
        {
            Assert.Equal(0, model.Initial("S"));
            Assert.Matches("^MSK115 .* 'S' has no initial value .* 0 is assumed", Assert.Single(model.Warnings));
        });
    }

    [Fact]
    public void AVariableThatIsReadNeedsAValue()
    {
        string sbml = Level3(Decay("S").Replace("initialAmount=\"10\"", "", StringComparison.Ordinal));
        Assert.StartsWith("MSK105 line 4", Build.Error(sbml), StringComparison.Ordinal);
        Assert.StartsWith("MSK105 line 1", Build.Error("S' = -S"), StringComparison.Ordinal);
    }

    private static string Unsized(string law, string species) => Level3(Decay(law)
        .Replace("size=\"2\"", "", StringComparison.Ordinal)
        .Replace("initialAmount=\"10\"", species, StringComparison.Ordinal));
}
