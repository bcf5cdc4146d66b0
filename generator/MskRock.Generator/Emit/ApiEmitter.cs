using System.Globalization;
using Microsoft.CodeAnalysis.CSharp;
using MskRock.Generator.Analysis;
using MskRock.Generator.Breakpoints;
using MskRock.Generator.Ir;
using MskRock.Generator.Model;
using MskRock.Generator.Passes;
using MskRock.Generator.Rows;
using MskRock.Generator.Support;

namespace MskRock.Generator.Emit;

/// <summary>Emits the members that users call, and the description of the problem that the runtime works from.</summary>
internal sealed class ApiEmitter(CodeWriter code, ProblemAnalysis analysis, StepCompiler steps, RowForms? rows)
{
    private const string ProblemInterface = "global::MskRock.CompilerServices.IProblem";

    private const string Arguments = """
        /// <param name="x0">The state at <paramref name="t0"/>.</param>
        /// <param name="t0">The start time.</param>
        /// <param name="t1">The end time, which is always recorded.</param>
        """;

    private const string Options = """
        /// <param name="options">The step size, the seed and the rest.</param>
        /// <param name="cancellationToken">Stops the work between steps.</param>
        """;

    private readonly Problem problem = analysis.Problem;
    private readonly EquatableArray<Statement> breakpoints = Listing.Of(analysis), alarms = Listing.OfState(analysis);

    public static SourceFile Emit(ProblemAnalysis analysis, StepCompiler steps, RowForms? rows) => SourceFile.Create(
        AsProblem(analysis.Problem.Host),
        "Api",
        $"The solvers of {analysis.Problem.Host.DisplayName}. {Summary(analysis)}",
        code => new ApiEmitter(code, analysis, steps, rows).Emit());

    /// <summary>The type with the interface that <see cref="Interface"/> implements.</summary>
    public static HostType AsProblem(HostType host) => host with
    {
        Declarations = host.Declarations.Select((each, depth) => depth == host.Declarations.Count - 1 ? $"{each} : {ProblemInterface}" : each).ToEquatable(),
    };

    public static void Interface(CodeWriter code) => code.Lines($"""
        Solver {ProblemInterface}.CreateSolver() => MskRockSolver();

        """);

    /// <summary>The methods that forward to <c>MskRockSolver()</c>, and suit exact jumps too.</summary>
    public static void Solvers(CodeWriter code)
    {
        code.Lines($$"""
            /// <summary>Solves the path numbered <c>options.FirstPath</c>.</summary>
            {{Arguments}}
            {{Options}}
            /// <exception cref="global::MskRock.SolverException">The path cannot go on.</exception>
            public Solution Solve(ReadOnlySpan<double> x0, double t0, double t1, SolverOptions options, CancellationToken cancellationToken = default) =>
                MskRockSolver().Solve(x0, t0, t1, options, cancellationToken);

            /// <summary>Solves many paths, numbered from <c>options.FirstPath</c>, and returns their statistics.</summary>
            {{Arguments}}
            /// <param name="paths">How many paths to solve; with a target for the standard error, the most to solve.</param>
            {{Options}}
            public Ensemble SolveEnsemble(
                ReadOnlySpan<double> x0, double t0, double t1, long paths, SolverOptions options, CancellationToken cancellationToken = default) =>
                MskRockSolver().SolveEnsemble(x0, t0, t1, paths, options, cancellationToken);

            /// <summary>Solves some paths twice, the second time more accurately, and reports how far means and spreads moved.</summary>
            {{Arguments}}
            /// <param name="paths">How many paths to compare: a few hundred is usual.</param>
            {{Options}}
            public AccuracyReport CheckAccuracy(
                ReadOnlySpan<double> x0, double t0, double t1, long paths, SolverOptions options, CancellationToken cancellationToken = default) =>
                MskRockSolver().CheckAccuracy(x0, t0, t1, paths, options, cancellationToken);

            """);
    }

    private static string Summary(ProblemAnalysis analysis) =>
        (!analysis.IsMultirate ? "It is single rate."
            : analysis.LinearFast is not null ? "Its inner stages are in closed form."
            : $"Its inner stages run in {(analysis.InnerInLocals ? "locals" : "arrays")}.")
        + (analysis.Vectorizes ? " Ensembles run on vector lanes." : " Ensembles run as scalar code.")
        + string.Concat(analysis.Terms.Where(term => term.IsCalled).Select(term => $" {term.Name} is called for each lane."));

    private static string Read(Size size) => size.Constant?.ToString(CultureInfo.InvariantCulture) ?? size.Expression!;

    private void Emit()
    {
        IEnumerable<string> kernels = ProblemEmitter.NumberTypes(analysis).Select(number => $"new {number.Kernel}(this)");
        Solvers(code);
        StepperEmitter.Emit(code, problem);
        Interface(code);
        code.Lines($$"""
            private Solver MskRockSolver() =>
                Solver.Create(MskRockShape(), {{string.Join(", ", kernels)}});

            """);
        code.Block("private ProblemShape MskRockShape()", Shape);
        if (breakpoints.Count > 0)
        {
            new BreakpointEmitter(code).Emit(problem.Host, breakpoints);
        }

        if (alarms.Count > 0)
        {
            new BreakpointEmitter(code).Emit(problem.Host, alarms, readsState: true);
        }

        foreach (CapturedParameter parameter in problem.CapturedParameters)
        {
            code.Line($"private {parameter.Type} {parameter.Accessor} => @{parameter.Name};");
        }

        foreach (Accessor accessor in problem.Accessors)
        {
            const string Unsafe = "global::System.Runtime.CompilerServices.UnsafeAccessor";
            code.Gap();
            code.Line($"[{Unsafe}({Unsafe}Kind.{(accessor.IsField ? "Field" : "Method")}, Name = \"{accessor.Member}\")]");
            code.Line($"private static extern {(accessor.IsField ? "ref " : "")}{accessor.Type} {accessor.Name}({accessor.Owner} owner);");
        }
    }

    private void Shape()
    {
        code.Line($"{problem.Host.FullName} problem = this;");
        code.Block("return new ProblemShape", () =>
        {
            Settings().OfType<string>().ToList().ForEach(setting => code.Line(setting + ","));
            if (problem.Events.Count > 0)
            {
                code.Lines("Events =\n[");
                problem.Events.ToList().ForEach(each => code.Line($"    {EventEmitter.Shape(each, analysis)},"));
                code.Line("],");
            }
        }, "};");
    }

    private IEnumerable<string?> Settings() =>
    [
        "Name = " + SymbolDisplay.FormatLiteral(problem.Host.DisplayName, quote: true),
        "Dimension = " + Read(problem.Dimension),
        analysis.Diffusion is null ? null : "HasNoise = true",
        analysis.Diffusion is not null && problem.NoiseDimension is null ? "NoiseIsDiagonal = true" : null,
        analysis.Diffusion is { IsRestricted: true } ? "NoiseIsRestricted = true" : null,
        analysis.NoiseAddsDrift ? "NoiseAddsDrift = true" : null,
        analysis is { NoiseAddsDrift: true, NoiseIsPointwise: true } ? "NoiseIsPointwise = true" : null,
        analysis.Diffusion is { UsesTime: true } ? "NoiseUsesTime = true" : null,

        // A network's noise has no feature that its drift lacks.
        analysis.Diffusion is { MayHaveNarrowFeatures: true, Method: not null } ? "NoiseMayHaveNarrowFeatures = true" : null,
        analysis.Diffusion is null ? null : "NoiseDimension = " + Read(problem.NoiseDimension ?? problem.Dimension),
        analysis.Diffusion is { Writes: [.., int last] } && problem.NoiseDimension is null ? $"NoisesInUse = {last + 1}" : null,
        NoiseUse.Active(analysis) is { } active ? $"ActiveNoises = [{string.Join(", ", active)}]" : null,
        analysis.Fast is { MayRound: true } || analysis.Slow is { MayRound: true } ? "MayUseSinglePrecision = true" : null,
        Drift(analysis.Fast, problem.FastSpectralRadius),
        Drift(analysis.Slow, problem.SlowSpectralRadius),
        rows is null ? null : "Rows = " + RowEmitter.Shape(problem, rows),
        analysis.Jacobian is null ? null : "Jacobian = " + JacobianEmitter.Pattern,
        analysis.LinearFast is { } linear ? $"InnerMatrixSize = ({linear.Rows.Length}, {linear.Columns.Length})" : null,
        problem.FastIndices is { } declared ? $"FastIndices = [.. {declared}]"
            : analysis.Fast?.Touched is { } touched ? $"FastIndices = [{string.Join(", ", touched)}]" : null,
        problem.FastIndices is null ? null : "FastIndicesAreDeclared = true",
        steps.Single is null ? null : "HasSingleStep = true",
        analysis.HasSharedStep ? "HasSharedStep = true" : null,
        steps.IsPaired ? "IsPaired = true" : null,
        "Damping = " + NumberType.Literal(problem.Damping),
        problem.AveragesNoiseByDefault ? "NoiseDamping = NoiseDamping.Averaged" : null,
        problem.Stages > 0 ? $"Stages = new StageCounts({problem.Stages}, {problem.InnerStages})" : null,
        "InlinedCoefficients = " + CoefficientTable.Name,
        "WorkVectors = " + steps.FirstOrder.Append(steps.Single).Max(method => method?.Work.Count),
        "SecondOrderWorkVectors = " + steps.SecondOrder.Work.Count,
        analysis.Terms.Any(term => term.MayThrow) || EventAnalysis.MayThrow(problem) ? "MayThrow = true" : null,
        analysis.Terms.Any(term => term.IsCalled) ? "CallsEachLane = true" : null,
        breakpoints.Count > 0 ? "Breakpoints = " + BreakpointEmitter.MethodName : null,
        alarms.Count > 0 ? "Alarms = " + BreakpointEmitter.MethodName : null,
        problem.ChangesSharedState ? "ChangesSharedState = true" : null,
        problem.Host.IsUnoptimized ? "IsUnoptimized = true" : null,
        problem.Names.Count == 0 ? null
            : $"ComponentNames = [{string.Join(", ", problem.Names.Select(name => SymbolDisplay.FormatLiteral(name, quote: true)))}]",
        "Describe = " + IdentityEmitter.MethodName,
        .. problem.ShapeSettings,
    ];

    private string? Drift(TermAnalysis? term, UserMethod? bound)
    {
        DriftBound? known = analysis.Bounds.Find(each => each.Term == term);
        string?[] facts =
        [
            bound is null ? null : $"Bound = (t, x) => {bound.Target}({(bound.TakesTime ? "t, " : "")}x)",
            known?.Derived is null ? null : "HasDerivedBound = true",
            known is null ? null : $"BoundInputs = BoundInputs.{known.Inputs}",
            term is { HasConstantJacobian: true } ? "HasConstantJacobian = true" : null,
            term is { Reads: { } reads, Writes: { } writes } ? $"Feedback = [{string.Join(", ", reads.Intersect(writes))}]" : null,
            term is { UsesTime: true } ? "UsesTime = true" : null,
            term is { MayHaveNarrowFeatures: true } ? "MayHaveNarrowFeatures = true" : null,
            term is { Operations: int operations } ? $"Operations = {operations}" : null,
        ];
        string list = string.Join(", ", facts.OfType<string>());
        return term is null ? null : $"{term.Name} = new DriftShape{(list.Length == 0 ? "()" : $" {{ {list} }}")}";
    }
}
