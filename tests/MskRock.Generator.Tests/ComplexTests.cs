using System.Numerics;
using MskRock.CompilerServices;
using MskRock.Generator.Tests.Harness;

namespace MskRock.Generator.Tests;

/// <summary>Translated arithmetic on <see cref="Complex"/> has the library's bits, at its special values too.</summary>
public class ComplexTests
{
    private static readonly double[] Parts = [0, -0.0, 0.3, -1.7, 1e300, double.PositiveInfinity, double.NaN];

    [Fact]
    public void ArithmeticHasTheLibrarysBits() => Compare(
        ["z + w", "z + k", "k + z", "z - w", "z - k", "k - z", "-z", "z * w", "z * k", "k * z", "z / w", "z / k", "k / z", "Conjugate(z)", "Abs(z)", "z.Phase"],
        (expected, actual) => double.IsNaN(expected) ? double.IsNaN(actual) : BitConverter.DoubleToInt64Bits(expected) == BitConverter.DoubleToInt64Bits(actual));

    // These go through our own Exp, Sin and Cos.
    [Fact]
    public void ExponentialIsTheLibrarysToRounding() => Compare(
        ["Exp(z)", "FromPolarCoordinates(k, w.Imaginary)"], (expected, actual) => expected.Equals(actual) || Math.Abs(actual / expected - 1) < 1e-14);

    private static void Compare(string[] formulas, Func<double, double, bool> agree)
    {
        string body = string.Concat(formulas.Select((formula, i) => $"r = {formula}; (dx[{2 * i}], dx[{(2 * i) + 1}]) = (r.Real, r.Imaginary);\n"));
        var build = new Build($$"""
            using System.Numerics; using static System.Numerics.Complex;
            [SdeProblem] partial class Problem
            {
                int Dimension { get; } = {{2 * formulas.Length}};
                void Slow(ReadOnlySpan<double> x, Span<double> dx) { Complex z = new(x[0], x[1]), w = new(x[2], x[3]), r; double k = x[2]; {{body}} }
            }
            """);
        Assert.Empty(build.Findings);
        CompiledProblem problem = build.Problems()[0];
        (Term method, (IKernel kernel, int width), int size) = (problem.Method("Slow")!, problem.Kernels[1], problem.Shape.Dimension);
        foreach (double[] parts in from a in Parts from b in Parts from c in Parts from d in Parts select new[] { a, b, c, d })
        {
            (double[] x, double[] expected, double[] actual) = ([.. parts, .. new double[size - 4]], new double[size], new double[size * width]);
            method(0, x, [], expected);
            kernel.EvaluateSlow(0, [.. x.SelectMany(value => Enumerable.Repeat(value, width))], actual);
            if (Enumerable.Range(0, size).FirstOrDefault(i => !agree(expected[i], actual[i * width]), -1) is >= 0 and int wrong)
            {
                Assert.Fail($"{formulas[wrong / 2]} at {string.Join(", ", parts)} has the part {actual[wrong * width]}, not {expected[wrong]}");
            }
        }
    }
}
