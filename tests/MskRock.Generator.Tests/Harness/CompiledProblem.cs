using System.Numerics;
using System.Reflection;
using MskRock.CompilerServices;
using MskRock.Runs;
using MskRock.Simd;

namespace MskRock.Generator.Tests.Harness;

/// <summary>One of the user's methods, with the arguments that it may leave out.</summary>
internal delegate void Term(double t, ReadOnlySpan<double> x, ReadOnlySpan<double> dW, Span<double> result);

/// <summary>An instance of a problem, with its private methods and kernels laid open.</summary>
internal sealed class CompiledProblem
{
    private const BindingFlags Any = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;
    private readonly Type type;
    private readonly object instance;

    public CompiledProblem(Type declared)
    {
        type = Close(declared);
        ConstructorInfo? constructor = type.GetConstructors().FirstOrDefault();
        instance = constructor?.Invoke([.. constructor.GetParameters().Select(each => each.DefaultValue)]) ?? Activator.CreateInstance(type)!;
        Shape = (ProblemShape)type.GetMethod("MskRockShape", Any | BindingFlags.DeclaredOnly)!.Invoke(instance, null)!;
        int vectors = Shape.IsPaired ? 2 : 1;
        Kernels = [.. new[] { ("Scalar", 1), ("Vector", vectors * Vector<double>.Count), ("Vector512", vectors * 8) }
            .Select(each => (Type: declared.GetNestedType($"MskRock{each.Item1}Kernel", Any), Width: each.Item2))
            .Where(each => each.Type is not null)
            .Select(each => ((IKernel)Activator.CreateInstance(Close(each.Type!), instance)!, each.Width))];
    }

    private delegate void Plain(ReadOnlySpan<double> x, Span<double> dx);

    private delegate void Timed(double t, ReadOnlySpan<double> x, Span<double> dx);

    private delegate void General(ReadOnlySpan<double> x, ReadOnlySpan<double> dW, Span<double> result);

    private delegate Ensemble Solver(ReadOnlySpan<double> x0, double t0, double t1, long paths, SolverOptions options, CancellationToken token);

    public ProblemShape Shape { get; }

    /// <summary>The scalar kernel first, then those on lanes if there are any.</summary>
    public IReadOnlyList<(IKernel Kernel, int Width)> Kernels { get; }

    /// <summary>Whether the scalar kernel calls the runtime's Exp or the like in place of the library's.</summary>
    public bool HasOwnFunctions { get; init; }

    public bool HasGeneralNoise => Find("Diffusion")?.GetParameters().Count(each => each.ParameterType != typeof(double)) == 3;

    public Ensemble SolveEnsemble(double[] start, double end, long paths, SolverOptions options) =>
        Bind<Solver>(type.GetMethod("SolveEnsemble", Any | BindingFlags.DeclaredOnly)!)(start, 0, end, paths, options, default);

    /// <summary>A plan with the given stages on each lane.</summary>
    public StepPlan Plan(SolverOptions options, StageCounts[] stages)
    {
        StepPlan plan = new Scheme(Shape, options).CreatePlan(stages.Length, 2);
        Action<int, int, int, bool> setStages = stages.Length switch
        {
            1 => plan.SetStages<OneLane>,
            8 => plan.SetStages<WideLanes>,
            16 => plan.SetStages<WidePair>,
            _ => Shape.IsPaired ? plan.SetStages<VectorPair> : plan.SetStages<VectorLanes>,
        };
        for (int lane = 0; lane < stages.Length; lane++)
        {
            setStages(1 << lane, stages[lane].Outer, stages[lane].Inner, false);
        }

        return plan;
    }

    /// <summary>The method as the user wrote it, or null.</summary>
    public Term? Method(string name)
    {
        MethodInfo? method = Find(name);
        switch (method?.GetParameters().Select(each => each.ParameterType == typeof(double)).ToArray())
        {
            case null:
                return null;
            case [_, _]:
                Plain plain = Bind<Plain>(method);
                return (_, x, _, result) => plain(x, result);
            case [true, _, _]:
                Timed timed = Bind<Timed>(method);
                return (t, x, _, result) => timed(t, x, result);
            case [_, _, _]:
                General general = Bind<General>(method);
                return (_, x, dW, result) => general(x, dW, result);
            default:
                return Bind<Term>(method);
        }
    }

    private static Type Close(Type type) =>
        type.IsGenericTypeDefinition ? type.MakeGenericType([.. type.GetGenericArguments().Select(_ => typeof(int))]) : type;

    private MethodInfo? Find(string name) => type.GetMethods(Any | BindingFlags.FlattenHierarchy)
        .FirstOrDefault(method => method.Name == name && method.ReturnType == typeof(void));

    private T Bind<T>(MethodInfo method)
        where T : Delegate => method.IsStatic ? method.CreateDelegate<T>() : method.CreateDelegate<T>(instance);
}
