using MskRock.Generator.Analysis;
using MskRock.Generator.Ir;
using MskRock.Generator.Passes;
using MskRock.Generator.Support;

namespace MskRock.Generator.Emit;

/// <summary>Emits a kernel's bounds on the spectral radii.</summary>
internal sealed class BoundEmitter(CodeWriter code, NumberType number, ProblemAnalysis analysis)
{
    public void Emit()
    {
        List<DriftBound> derived = [.. analysis.Bounds.Where(bound => bound.Derived is not null)];
        code.Line(TermEmitter.Inline);
        code.Block("public void BoundRadii(double t, ReadOnlySpan<double> x, Span<double> slow, Span<double> fast)", () => derived.ForEach(bound =>
        {
            (string call, string result) = ($"{bound.Term.Name}Radius({Time(bound, number.Broadcast("t"))}{number.Cast("x")}", bound.Term.Name.ToLowerInvariant());
            code.Line(number.IsVector ? $"{call}, {number.Cast(result)});" : $"{result}[0] = {call});");
        }));
        derived.ForEach(Radius);
    }

    /// <summary>The argument or parameter for the time, if the bound has one.</summary>
    public static string Time(DriftBound bound, string time) => (bound.Derived?.Value.Reads(Inputs.Time) ?? bound.Declared!.TakesTime) ? time + ", " : "";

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
