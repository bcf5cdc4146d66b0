using System.Text.RegularExpressions;
using MskRock.Generator.Tests.Harness;

namespace MskRock.Generator.Tests;

/// <summary>A function of what the inner stages do not move is called before them.</summary>
public class FrozenValueTests
{
    // Slow moves component 1 but not 2, the noise moves neither, and the damping keeps the time still.
    [Theory]
    [InlineData("Math.Exp(x[2])", 2, 0)]
    [InlineData("Math.Exp(x[2])", 9, 0)]
    [InlineData("Math.Exp(x[1])", 2, 1)]
    [InlineData("Math.Exp(t)", 2, 1)]
    [InlineData("(x[0] > 0 ? Math.Exp(x[2] * x[0]) : Math.Exp(x[2]))", 2, 5)]
    public void OnlyWhatMovesStaysInTheStages(string rate, int spectators, int recurrencesWithCalls)
    {
        var build = new Build($$"""
            [SdeProblem(Dimension = {{3 + spectators}})] partial class Problem
            {
                void Fast(double t, ReadOnlySpan<double> x, Span<double> dx) => dx[0] = {{rate}} * (1 - x[0] * x[0]);
                void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[1] = x[0];
                void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[0] = 1;
            }
            """);
        Assert.All(Enumerable.Range(1, 4), seed => Agreement.Check(build.Problems()[0], seed));
        IEnumerable<string> recurrences = Regex.Matches(build.Text("Scalar"), @"double (u|v|vBar|w|wBar)(Value|Weight)\w+ = [^;]*Exp\(")
            .Select(match => match.Groups[1].Value);
        Assert.Equal(recurrencesWithCalls, recurrences.Distinct().Count());
    }
}
