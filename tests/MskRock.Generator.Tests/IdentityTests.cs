using MskRock.CompilerServices;
using MskRock.Generator.Tests.Harness;

namespace MskRock.Generator.Tests;

/// <summary>Checkpoints and shards outlive the generator that made them, whatever it could translate.</summary>
public class IdentityTests
{
    // The hash is what a generator that translated neither method gave for this source.
    [Fact]
    public void TranslatingAMethodLeavesItsIdentityAsItWas()
    {
        var build = new Build("""
            sealed class Matrix { readonly double[] values = [2]; public double Times(double y) => values[0] * y; }
            [SdeProblem(Dimension = 2)] partial class Problem
            {
                public double k = 3; readonly Matrix matrix = new();
                static double Loss(in double k, double y) => -k * y;
                void Fast(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = Loss(k, x[0]);
                void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[1] = matrix.Times(x[0]);
            }
            """);
        var identity = new ProblemIdentity();
        build.Problems()[0].Shape.Describe!(identity);

        Assert.Empty(build.Findings);
        Assert.Equal(["the problem", "the hash of the equations", "the parameter k"], identity.Facts.Select(fact => fact.Name));
        Assert.Equal("a5c2880b15e98b86", identity.Facts[1].Value);
        Assert.Equal(2, identity.Terms.Count);
    }
}
