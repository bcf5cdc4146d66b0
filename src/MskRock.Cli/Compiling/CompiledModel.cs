using System.Reflection;

namespace MskRock.Cli.Compiling;

internal delegate double Evaluator(string name, double t, ReadOnlySpan<double> x);

internal delegate Ensemble EnsembleSolver(
    ReadOnlySpan<double> x0, double t0, double t1, long paths, SolverOptions options, CancellationToken cancellation);

/// <summary>The generated members of one object, under its parameters.</summary>
internal sealed record ModelInstance(double[] InitialState, Evaluator Evaluate, EnsembleSolver SolveEnsemble);

/// <summary>A model's assembly, which holds the type that a build would generate.</summary>
internal sealed class CompiledModel(ModelOutline outline, byte[] image)
{
    private readonly Lazy<Type> type = new(() => Assembly.Load(image).GetType(Translation.TypeName, throwOnError: true)!);

    private delegate ReadOnlySpan<double> StateGetter();

    public ModelOutline Outline => outline;

    public byte[] Image => image;

    public ModelInstance Create(double? systemSize, IEnumerable<Setting> parameters)
    {
        object model = Activator.CreateInstance(type.Value)!;
        if (systemSize is not null)
        {
            type.Value.GetProperty("SystemSize")!.SetValue(model, systemSize);
        }

        foreach (Setting parameter in parameters)
        {
            type.Value.GetProperty(outline.Properties[parameter.Id])!.SetValue(model, parameter.Value);
        }

        return new(Bind<StateGetter>("get_InitialState")().ToArray(), Bind<Evaluator>("Evaluate"), Bind<EnsembleSolver>("SolveEnsemble"));

        // Reflection cannot pass spans, but delegates can.
        T Bind<T>(string method)
            where T : Delegate => type.Value.GetMethod(method)!.CreateDelegate<T>(model);
    }
}
