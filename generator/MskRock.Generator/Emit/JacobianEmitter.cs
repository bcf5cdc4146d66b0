using MskRock.Generator.Analysis;
using MskRock.Generator.Ir;
using MskRock.Generator.Passes;
using MskRock.Generator.Support;

namespace MskRock.Generator.Emit;

/// <summary>Emits a kernel's Jacobian. The scalar kernel also holds the pattern.</summary>
internal sealed class JacobianEmitter(CodeWriter code, NumberType number, DriftJacobian jacobian)
{
    public static readonly string Pattern = NumberType.Scalar.Kernel + ".Jacobian";

    public void Emit()
    {
        if (!number.IsVector)
        {
            code.Line("/// <summary>For each component of the drift, those of the state that it depends on.</summary>");
            code.Lines("public static readonly JacobianPattern Jacobian = new(\n[");
            code.Lines(string.Concat(jacobian.Rows.Select(row => $"    [{string.Join(", ", row)}],\n")) + $"], operations: {jacobian.Operations});\n");
        }

        code.Line("/// <summary>The entries of the whole drift's Jacobian, row by row.</summary>");
        code.Line(TermEmitter.Inline);
        code.Block("public void EvaluateJacobian(double t, ReadOnlySpan<double> x, Span<double> entries)", () =>
        {
            for (int part = 0; part < jacobian.Parts.Count; part++)
            {
                code.Line($"{Name(part)}({Time(part, number.Broadcast("t"))}{number.Cast("x")}, {number.Cast("entries")});");
            }
        });
        for (int part = 0; part < jacobian.Parts.Count; part++)
        {
            EmitPart(part);
        }
    }

    private static string Name(int part) => $"JacobianPart{part + 1}";

    private string Time(int part, string time) => jacobian.Parts[part].Nodes().Any(node => node is Time) ? time + ", " : "";

    private void EmitPart(int part)
    {
        EquatableArray<Statement> body = number.IsPaired ? TwoVectors.Apply(jacobian.Parts[part]) : jacobian.Parts[part];
        code.Line(TermEmitter.Apart);
        code.Block($"private void {Name(part)}({Time(part, number.Name + " t")}ReadOnlySpan<{number.Item}> x, Span<{number.Item}> dx)", () =>
        {
            // Constant lengths let the JIT drop the bounds checks.
            code.Lines($"x = x.Slice(0, {jacobian.Rows.Count});\ndx = dx.Slice(0, {jacobian.Rows.Sum(row => row.Length)});\n");
            new StatementPrinter(code, number, new(body), new(), indicesAreSafe: true).Print(body);
        });
    }
}
