using MskRock.Generator.Emit;
using MskRock.Generator.Tests.Harness;

namespace MskRock.Generator.Tests;

public class ReadabilityTests
{
    private static readonly Lazy<Build> Chain = new(() => new Build("""
        [SdeProblem] partial class Chain
        {
            int Dimension { get; } = 9;
            double Conductivity { get; } = 2;
            static double Square(double y) => y * y;
            void Fast(ReadOnlySpan<double> x, Span<double> dx)
            {
                if (Conductivity == 0) return;
                for (int i = 1; i < x.Length - 1; i++)
                {
                    double here = x[i];
                    dx[i] = Conductivity * (x[i - 1] - 2 * here + x[i + 1]) + 0.25 * Square(here) - 0.125 * Math.Max(
                        here, 0.5) + 1.5 * Math.Abs(here - 3);
                }
            }
            void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = x[1] > 0 ? x[0] : 0;
        }
        """));

    [Fact]
    public void LaneCodeKeepsTheShapeOfTheSource()
    {
        string text = Chain.Value.Text("Vector512");
        Assert.Contains("for (int i = 1; i < x.Length - 1; i++)", text, StringComparison.Ordinal);
        Assert.Contains("(here * here)", text, StringComparison.Ordinal);
        Assert.DoesNotContain("returned", text, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("if (x[0] < {0}) dx[0] = {0} * x[1]; else ")]
    [InlineData("if (x[0] < {0}) {{ dx[0] = {0}; return; }} ")]
    [InlineData("if (x[0] < {0}) ")]
    public void SourceIsInProportionToAChainOfBranches(string branch)
    {
        int Size(int count)
        {
            string chain = string.Concat(Enumerable.Range(0, count).Select(i => string.Format(null, branch, i)));
            var build = new Build($$"""
                [SdeProblem(Dimension = 2)] partial class Problem { void Slow(ReadOnlySpan<double> x, Span<double> dx) { {{chain}} dx[1] = 1; } }
                """);
            Assert.Empty(build.Findings);
            return build.Generated.Sum(tree => tree.Length);
        }

        (int half, int whole) = (Size(150), Size(300));
        Assert.InRange(whole, half, 2 * half);

        // Each branch is printed in up to nine methods.
        Assert.InRange(whole, 0, 300 * 9 * 500);
    }

    [Fact]
    public void TypeArgumentsStayOnOneLine()
    {
        const string Cast = "MemoryMarshal.Cast<double, Vector512<double>>(x)";
        string line = $"Call({string.Join(", ", Enumerable.Repeat($"Inner(Inner({Cast}))", 4))});";
        for (int indent = 0; indent < 60; indent++)
        {
            Assert.Equal(4, LineWrapper.Wrap(line, indent).Sum(part => part.Split(Cast).Length - 1));
        }

        Assert.Single(LineWrapper.Wrap(new string('a', 100) + " = " + Cast, 0));
    }

    [Fact]
    public void LongLinesAreWrapped() => Assert.DoesNotContain(
        Chain.Value.Text("Vector512").Split('\n'), line => line.Length > 140 && !line.TrimStart().StartsWith("//", StringComparison.Ordinal));
}
