using System.Reflection;
using MskRock.Cli.Compiling;
using MskRock.Cli.Files;

namespace MskRock.Benchmarks.Workloads;

/// <summary>A model file without its noise, compiled as the command-line tool compiles it.</summary>
internal sealed class RateEquations
{
    private readonly Solver solver;

    public RateEquations(string path)
    {
        byte[] image = ModelCompiler.Compile(ModelFile.Open(path), [], CancellationToken.None).Image;
        Type type = Assembly.Load(image).GetType(Translation.TypeName, throwOnError: true)!;
        object model = Activator.CreateInstance(type)!;
        type.GetProperty("SystemSize")!.SetValue(model, double.PositiveInfinity);
        Start = type.GetMethod("get_InitialState")!.CreateDelegate<StateGetter>(model)().ToArray();
        solver = type.GetMethod("Solve")!.CreateDelegate<Solver>(model);
    }

    private delegate ReadOnlySpan<double> StateGetter();

    private delegate Solution Solver(ReadOnlySpan<double> x0, double t0, double t1, SolverOptions options, CancellationToken cancellation);

    public double[] Start { get; }

    /// <summary>Saves at evenly spaced times after 0.</summary>
    public Solution Solve(double end, int saves, SolverOptions options) => solver(
        Start, 0, end, options with { SaveAt = [.. Enumerable.Range(1, saves - 1).Select(k => end * k / saves)] }, CancellationToken.None);
}
