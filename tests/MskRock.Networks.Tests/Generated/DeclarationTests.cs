using System.Globalization;
using Microsoft.CodeAnalysis;

namespace MskRock.Networks.Tests.Generated;

public sealed class DeclarationTests
{
    private const string Model = "J1: A => B; 0.5*A; A = 1.5";

    [Theory]
    [InlineData("""[ReactionNetwork("models/cell.xml")] partial class Cell;""", "MSK100", """<AdditionalFiles Include="models/cell.xml" />""")]
    [InlineData("""[ReactionNetwork("odel.ant")] partial class Cell;""", "MSK100", "odel.ant")]
    [InlineData("""[ReactionNetwork("twice.ant")] partial class Cell;""", "MSK101", "matches both")]
    [InlineData("""[ReactionNetwork("")] partial class Cell;""", "MSK101", "Give the attribute the path")]
    [InlineData("""[ReactionNetwork("model.ant", FastReactions = ["j1"])] partial class Cell;""", "MSK101", "Write 'J1'")]
    [InlineData("""[ReactionNetwork("model.ant", FastReactions = ["A"])] partial class Cell;""", "MSK101", "ids are: J1")]
    [InlineData("""[ReactionNetwork("model.ant", SystemSize = 0)] partial class Cell;""", "MSK101", "must be positive")]
    [InlineData("""[ReactionNetwork("model.ant"), SdeProblem] partial class Cell;""", "MSK101", "Remove one")]
    [InlineData("""[ReactionNetwork("model.ant")] class Cell;""", "MSK0", "partial")]
    [InlineData("""[ReactionNetwork("model.ant")] partial class Cell { int Species => 0; }""", "MSK0", "Species")]
    public void MistakesAreReportedOnTheDeclaration(string declaration, string id, string message)
    {
        var build = new Build(
            "using MskRock;\n" + declaration, new("/project/model.ant", Model), new("/a/twice.ant", Model), new("/b/twice.ant", Model));
        Assert.Matches($"^{id}[0-9]* line 2: ", Build.Describe(Assert.Single(build.Diagnostics)));
        Assert.Contains(message, Build.Describe(build.Diagnostics[0]), StringComparison.Ordinal);
        Assert.Empty(build.GeneratedCode);
    }

    [Theory]
    [InlineData("cell.ant", "beside")]
    [InlineData("./Models/cell.ant", "below")]
    [InlineData(@"models\CELL.ant", "below")]
    [InlineData("../data/cell.ant", "above")]
    [InlineData("/data/cell.ant", "above")]
    [InlineData("other.ant", "elsewhere")]
    public void PathsAreRelativeToTheSourceFileOrElseAnEnding(string path, string expected)
    {
        var build = new Build(
            $"""[MskRock.ReactionNetwork(@"{path}")] partial class Cell;""",
            new("/project/Models/cell.ant", "below = 1"),
            new("/project/../data/cell.ant", "above = 1"),
            new("/project/cell.ant", "beside = 1"),
            new("/far/other.ant", "elsewhere = 1"));
        Assert.Contains($"public double {expected} ", build.GeneratedCode, StringComparison.Ordinal);
    }

    [Fact]
    public void OnlyAnEditToTheModelCompilesItAgain()
    {
        const string source = """[MskRock.ReactionNetwork("model.ant")] partial class Cell;""";
        (ModelFile model, ModelFile other) = (new("/project/model.ant", Model), new("/project/other.ant", Model));
        GeneratorDriver driver = new Build(source, model, other).Driver;
        IncrementalStepRunReason Reason() =>
            driver.GetRunResult().Results[0].TrackedSteps["CompiledNetwork"].Single().Outputs.Single().Reason;

        driver = driver.ReplaceAdditionalText(other, new ModelFile(other.Path, "k = 1"))
            .RunGenerators(Toolchain.Compile("class Unrelated;\n" + source));
        Assert.Equal(IncrementalStepRunReason.Cached, Reason());
        driver = driver.ReplaceAdditionalText(model, new ModelFile(model.Path, "k = 1")).RunGenerators(Toolchain.Compile(source));
        Assert.Equal(IncrementalStepRunReason.Modified, Reason());
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    [InlineData("sv-SE")]
    public void TheBuildsCultureDoesNotMatter(string name)
    {
        const string model = Model + "\n0.5 B => ; min(B, sin(-1.5))";
        (string invariant, CultureInfo before) = (Build.Of(model).GeneratedCode, CultureInfo.CurrentCulture);
        CultureInfo.CurrentCulture = new CultureInfo(name);
        try
        {
            Assert.Equal(invariant, Build.Of(model).GeneratedCode);
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }
}
