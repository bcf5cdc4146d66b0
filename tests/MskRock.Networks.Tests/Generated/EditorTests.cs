extern alias generator;

using generator::MskRock.Generator.Networks;
using generator::MskRock.Generator.Networks.Emit;
using generator::MskRock.Generator.Networks.Equations;
using generator::MskRock.Generator.Networks.Input;
using generator::MskRock.Generator.Networks.Splitting;
using Microsoft.CodeAnalysis;

namespace MskRock.Networks.Tests.Generated;

/// <summary>What an editor needs of the generator, which it runs at every keystroke.</summary>
public sealed class EditorTests
{
    private const string Model = "A => B; k*A\nB => ; B\nA = 1; k = 100";

    [Theory]
    [InlineData("void Typed() { }", IncrementalStepRunReason.Cached, "k")]
    [InlineData("int k;", IncrementalStepRunReason.Modified, "k_")]
    public void TypingInTheClassStudiesNoModelAgain(string member, IncrementalStepRunReason emitted, string property)
    {
        static string Source(string body) => $$"""[MskRock.ReactionNetwork("model.ant")] partial class Cell { {{body}} }""";
        GeneratorRunResult result = new Build(Source(""), new ModelFile("/project/model.ant", Model)).Driver
            .RunGenerators(Toolchain.Compile(Source(member))).GetRunResult().Results[0];
        IncrementalStepRunReason Reason(string step) => result.TrackedSteps[step].Single().Outputs.Single().Reason;
        Assert.Equal((IncrementalStepRunReason.Cached, emitted), (Reason("Study"), Reason("CompiledNetwork")));
        Assert.Contains(result.GeneratedSources, source =>
            source.SourceText.ToString().Contains($"public double {property} ", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("read")]
    [InlineData("equation")]
    [InlineData("split")]
    [InlineData("emit")]
    public void EveryStageStopsOnceCancelled(string stage)
    {
        StudiedNetwork model = NetworkCompiler.Study(ModelReader.Read(Model), new EquationOptions(1), null);
        var host = new NetworkHost(new(null, ["partial class Cell"], "global::Cell", "Cell", "Cell", []), false, [], "");
        using var source = new CancellationTokenSource();
        object Work()
        {
            source.Cancel();
            return stage switch
            {
                "read" => ModelReader.Read(Model),
                "equation" => EquationBuilder.Build(model.Network, 1, []),
                "split" => AutomaticSplit.Choose(model.Equation, NetworkEmitter.Damping),
                _ => NetworkCompiler.Emit(model, host),
            };
        }

        Assert.Throws<OperationCanceledException>(() => DeepStack.Run(Work, source.Token));
    }
}
