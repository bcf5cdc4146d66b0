extern alias generator;

using generator::MskRock.Generator.Networks.Input;

namespace MskRock.Networks.Tests.Readers;

public sealed class NameTests
{
    [Theory]
    [InlineData("A => ; A; A is \"Alpha\"")]
    [InlineData("A => ; A\n/*\nA is \"Old\"\n*/\nA is \"Alpha\"")]
    [InlineData("model one\nA => ; A\nA is \"First\"\nend\nmodel two\nA => ; A\nA is \"Alpha\"\nend")]
    [InlineData("A => ; A\rA is \"Alpha\"\r")]
    [InlineData("species A is \"Alpha\"\nA => ; A")]
    [InlineData("A is \"Old\"\nA => ; A\n$A is \"Alpha\"")]
    public void AntimonyNamesAreReadAsTheModelIs(string text) => Assert.Equal("Alpha", ModelReader.Read(text).Quantities[0].Name);
}
