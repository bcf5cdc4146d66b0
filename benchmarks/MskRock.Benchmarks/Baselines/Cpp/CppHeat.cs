using MskRock.Benchmarks.Timing;

namespace MskRock.Benchmarks.Baselines.Cpp;

/// <summary>The heat equations in C++. A form is "line", "square" or "matrix".</summary>
internal sealed class CppHeat : IDisposable
{
    private readonly NativeProgram program = new("Cpp/heat.cpp", []);

    public double[] Step(string form, int side, double h, double[] x, double[] dW) => Run(form, [side, h, 0], NativeProgram.Text([.. x, .. dW]));

    /// <summary>The program times itself, without starting its process or building its matrix.</summary>
    public double Seconds(string form, int side, double h, int steps) => Run(form, [side, h, steps], null)[0];

    public void Dispose() => program.Dispose();

    private double[] Run(string form, double[] arguments, string? input) =>
        NativeProgram.Numbers(Child.Run(program.Executable, [form, .. arguments.Select(NativeProgram.Text)], input));
}
