using MskRock.Benchmarks.Baselines;
using MskRock.Benchmarks.Baselines.Cpp;
using MskRock.Benchmarks.Workloads;

namespace MskRock.Baselines.Tests;

public sealed class HeatTests
{
    [SkippableFact]
    public void TheCppTakesTheGeneratedSteps()
    {
        Skip.If(NativeProgram.CompilerVersion is null, NativeProgram.NoCompiler);
        using var cpp = new CppHeat();
        const int side = 12, cells = side * side;

        // τ·ρ is 190, which takes ten stages.
        Check("line", cells, 47.5, new BoundedHeatOnALine(cells).CreateStepper(new() { Stages = new(10, 0) }).Step);
        Check("square", side, 23.75, new HeatOnASquare(side).CreateStepper(new() { Stages = new(10, 0) }).Step);
        Check("matrix", side, 23.75, new HeatByAMatrix(side).CreateStepper(new() { Stages = new(10, 0) }).Step);

        void Check(string form, int size, double h, Action<double, double, Span<double>, ReadOnlySpan<double>> step)
        {
            double[] x = [.. Enumerable.Range(0, cells).Select(i => 2 + Math.Sin(i * i))], dW = [.. Enumerable.Range(0, cells).Select(i => 7 * Math.Cos(3 * i))];
            double[] theirs = cpp.Step(form, size, h, x, dW);
            step(0, h, x, dW);
            Agreement.AssertClose(x, theirs, 1e-12);
        }
    }
}
