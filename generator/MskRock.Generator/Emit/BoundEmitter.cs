using MskRock.Generator.Analysis;
using MskRock.Generator.Ir;
using MskRock.Generator.Passes;
using MskRock.Generator.Support;

namespace MskRock.Generator.Emit;

/// <summary>Emits a kernel's bounds on the spectral radii.</summary>
internal sealed class BoundEmitter(CodeWriter code, NumberType number, ProblemAnalysis analysis)
{
    private static readonly string[] Results = ["slow", "fast"];

    // Only a problem of fixed dimension has derived bounds.
    private int Size => analysis.Problem.Dimension.Constant!.Value;

    public void Emit()
    {
        List<DriftBound> derived = [.. analysis.Bounds.Where(bound => bound.Derived is not null)];
        code.Line(TermEmitter.Hot);
        code.Block("public void BoundRadii(double t, ReadOnlySpan<double> x, Span<double> slow, Span<double> fast)", () =>
        {
            string[] unbounded = [.. Results.Except(derived.Select(bound => bound.Term.Name.ToLowerInvariant()))];
            Array.ForEach(unbounded, result => code.Line(result + ".Clear();"));
            if (derived.Count > 0)
            {
                string results = string.Join(", ", Results.Except(unbounded).Select(result => $"{result}Radii = {number.Cast(result)}"));
                code.Lines($"ReadOnlySpan<{number.Item}> states = {number.Cast("x")};\nSpan<{number.Item}> {results};");
                code.Block($"for (int k = 0; k < states.Length / {Size}; k++)", () => derived.ForEach(Evaluate));
            }
        });
        derived.ForEach(Radius);
    }

    /// <summary>The argument or parameter for the time, if the bound has one.</summary>
    public static string Time(DriftBound bound, string time) => (bound.Derived?.Value.Reads(Inputs.Time) ?? bound.Declared!.TakesTime) ? time + ", " : "";

    private void Evaluate(DriftBound bound)
    {
        string call = $"{bound.Term.Name}Radius({Time(bound, number.Broadcast("t"))}states.Slice(k * {Size}, {Size})", radii = bound.Term.Name.ToLowerInvariant() + "Radii";
        code.Line(number.IsVector ? $"{call}, {radii}.Slice(k, 1));" : $"{radii}[k] = {call});");
    }

    private void Radius(DriftBound bound)
    {
        code.Line($"/// <summary>A bound on the spectral radius of {bound.Term.Name}, from the magnitudes in its Jacobian.</summary>");
        code.Line(TermEmitter.Inline);
        EquatableArray<Statement> body = number.IsPaired ? TwoVectors.Apply(bound.Derived!.Body()) : bound.Derived!.Body();
        string name = $"{bound.Term.Name}Radius({Time(bound, number.Name + " t")}ReadOnlySpan<{number.Item}> x";
        var printer = new StatementPrinter(code, number, new(body), new(), indicesAreSafe: true);
        code.Block(number.IsVector ? $"private void {name}, Span<{number.Item}> dx)" : $"private double {name})", () =>
        {
            printer.Print(body.Where(statement => number.IsVector || statement is not Store));
            code.Lines(number.IsVector ? "" : $"return {printer.Expressions.Print(body.OfType<Store>().Single().Value)};");
        });
    }
}
