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

    /// <summary>Null if these values would give the equation another form than the one that this code was built for.</summary>
    /// <param name="systemSize">Null for the file's own.</param>
    /// <param name="settings">Parameters, and starting amounts that nothing else follows from.</param>
    public ModelInstance? TryCreate(double? systemSize, IEnumerable<Setting> settings)
    {
        object model = Activator.CreateInstance(type.Value)!;
        if (systemSize is not null)
        {
            type.Value.GetProperty("SystemSize")!.SetValue(model, systemSize);
        }

        ILookup<bool, Setting> isParameter = settings.ToLookup(setting => outline.Properties.ContainsKey(setting.Id));
        foreach (Setting parameter in isParameter[true])
        {
            type.Value.GetProperty(outline.Properties[parameter.Id])!.SetValue(model, parameter.Value);
        }

        (double[] start, Evaluator evaluate) = (Bind<StateGetter>("get_InitialState")().ToArray(), Bind<Evaluator>("Evaluate"));
        foreach (Setting amount in isParameter[false])
        {
            int component = Array.IndexOf(outline.Components, amount.Id);
            double value = amount.Value
                * (amount.IsConcentration && outline.Compartments[amount.Id] is { } compartment ? evaluate(compartment, 0, start) : 1);

            // The code cannot check this one premise, since a path that noise took below zero may go on from there.
            if ((value < 0) != (start[component] < 0))
            {
                return null;
            }

            start[component] = value;
        }

        Evaluator withFormulas = (name, t, x) => evaluate(outline.Formulas.GetValueOrDefault(name, name), t, x);
        return isParameter[true].Any() && HasConflicts(model)
            ? null
            : new(start, outline.Formulas.Count > 0 ? withFormulas : evaluate, Bind<EnsembleSolver>("SolveEnsemble"));

        // Reflection cannot pass spans, but delegates can.
        T Bind<T>(string method)
            where T : Delegate => type.Value.GetMethod(method)!.CreateDelegate<T>(model);
    }

    private static bool HasConflicts(object model)
    {
        object values = model.GetType().GetField("mskRockValues", BindingFlags.Instance | BindingFlags.NonPublic)!.GetValue(model)!;
        return values.GetType().GetMethod("Conflicts")!.Invoke(values, null) is string { Length: > 0 };
    }
}
