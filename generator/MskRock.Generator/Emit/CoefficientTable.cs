using MskRock.Generator.Model;
using MskRock.Generator.Passes;
using MskRock.Stages;

namespace MskRock.Generator.Emit;

/// <summary>Emits the Chebyshev coefficients of the common stage counts, for the problem's damping.</summary>
internal static class CoefficientTable
{
    public const string Name = LiteralStages.TableClass + ".Inlined";
    private const int InlinedCounts = 20;

    public static SourceFile Emit(Problem problem) => SourceFile.Create(
        problem.Host,
        "Coefficients",
        $"Chebyshev coefficients for the damping {NumberType.Literal(problem.Damping)}. A row is one stage: momentum, weight, time.",
        code => code.Block($"private static class {LiteralStages.TableClass}", () =>
        {
            code.Comment("Each count starts with its noise shift and θ. Larger counts are computed when they are met.");
            Table(code, "public static readonly double[] Inlined =", Enumerable.Range(1, InlinedCounts).SelectMany(count =>
            {
                var stages = new ChebyshevStages(count, problem.Damping);
                return LiteralStages.Rows(count, problem.Damping).Select(Format)
                    .Prepend($"{Format([stages.Shift, stages.Theta])} // s = {count}");
            }));
            if (LiteralStages.Suit(problem))
            {
                Declared(code, LiteralStages.OuterTable, LiteralStages.Rows(problem.Stages, problem.Damping));
            }

            if (LiteralStages.Suit(problem) && problem.InnerStages > 0)
            {
                Declared(code, LiteralStages.InnerTable, LiteralStages.Rows(problem.InnerStages, problem.Damping));
            }
        }));

    private static void Declared(CodeWriter code, string name, IEnumerable<double[]> rows) =>
        Table(code, $"public static ReadOnlySpan<double> {name} =>", rows.Select(Format));

    private static string Format(double[] row) => string.Join(" ", row.Select(value => NumberType.Literal(value) + ","));

    private static void Table(CodeWriter code, string header, IEnumerable<string> lines) =>
        code.Lines($"{header}\n[\n{string.Concat(lines.Select(line => $"    {line}\n"))}];\n");
}
