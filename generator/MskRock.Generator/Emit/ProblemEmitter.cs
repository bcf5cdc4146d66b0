using MskRock.Generator.Analysis;
using MskRock.Generator.Model;
using MskRock.Generator.Passes;
using MskRock.Generator.Rows;

namespace MskRock.Generator.Emit;

/// <summary>The back end that all front ends share.</summary>
internal static class ProblemEmitter
{
    /// <summary>The public members that a problem gains. The private ones all start with "MskRock".</summary>
    public static readonly IReadOnlyList<string> MemberNames = ["Solve", "SolveEnsemble", "CheckAccuracy", "CreateStepper", "Stepper"];

    public static IReadOnlyList<SourceFile> Emit(Problem problem)
    {
        var analysis = new ProblemAnalysis(problem);
        var steps = new StepCompiler(analysis);
        IEnumerable<SourceFile> kernels = NumberTypes(analysis)
            .Select(number => KernelEmitter.Emit(analysis, steps, number with { IsPaired = number.IsVector && steps.IsPaired }));
        RowForms? rows = RowForms.Of(problem);
        SourceFile[] byRows = rows is null ? [] : [RowEmitter.Emit(problem, rows)];
        return [ApiEmitter.Emit(analysis, steps, rows), IdentityEmitter.Emit(problem), CoefficientTable.Emit(problem), .. kernels, .. byRows];
    }

    public static IReadOnlyList<NumberType> NumberTypes(ProblemAnalysis analysis) =>
        analysis.Vectorizes ? [NumberType.Scalar, NumberType.Vector, NumberType.Vector512] : [NumberType.Scalar];
}
