using MskRock.Benchmarks.Timing;
using MskRock.Benchmarks.Workloads;

namespace MskRock.Benchmarks.Baselines.Cpp;

/// <summary>An ensemble by the C++, which times itself, so that starting its process does not count.</summary>
internal sealed record CppEnsemble(double WallSeconds, double CpuSeconds, int Lost, double[] Mean, double[] StandardDeviation);

/// <summary>One of the two C++ solvers of heat shock, compiled without AVX-512 if <paramref name="narrow"/>.</summary>
internal sealed class CppSolver(string name, bool narrow = false) : IDisposable
{
    public const string Textbook = "textbook", Tuned = "tuned";
    private readonly NativeProgram program = new($"Cpp/{name}.cpp", narrow ? ["-mno-avx512f"] : []);

    public double[] Step(StageCounts stages, double h, double[] x, double[] dW) =>
        Run("step", [stages.Outer, stages.Inner, h], NativeProgram.Text([.. x, .. dW]));

    public CppEnsemble Solve(Workload heatShock)
    {
        int species = heatShock.Start.Length;
        double[] output = Run("ensemble", [heatShock.Paths, heatShock.StepSize, heatShock.Steps], NativeProgram.Text(heatShock.Start));
        return new CppEnsemble(output[0], output[1], (int)output[2], output[3..^species], output[^species..]);
    }

    /// <summary>The first normals of the tuned solver.</summary>
    public double[] Normals(int vectors) => Run("normals", [vectors], null);

    public void Dispose() => program.Dispose();

    private double[] Run(string command, double[] arguments, string? input) =>
        NativeProgram.Numbers(Child.Run(program.Executable, [command, .. arguments.Select(NativeProgram.Text)], input));
}
