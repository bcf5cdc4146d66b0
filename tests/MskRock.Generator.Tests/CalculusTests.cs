using MskRock.Generator.Tests.Harness;

namespace MskRock.Generator.Tests;

public class CalculusTests
{
    [Fact]
    public void OnlyStratonovichsReadingChangesTheFingerprint()
    {
        Assert.Equal(Identity(""), Identity(", Calculus = Calculus.Ito"));
        Assert.NotEqual(Identity(""), Identity(", Calculus = Calculus.Stratonovich"));

        static string Identity(string setting) => new Build($$"""
            [SdeProblem(Dimension = 1{{setting}})] partial class Growth
            {
                void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[0] = x[0];
            }
            """).Text("Identity");
    }
}
