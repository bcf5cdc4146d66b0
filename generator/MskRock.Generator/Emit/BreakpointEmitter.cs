using MskRock.Generator.Analysis;
using MskRock.Generator.Breakpoints;
using MskRock.Generator.Ir;
using MskRock.Generator.Model;

namespace MskRock.Generator.Emit;

/// <summary>Emits the method that lists the times at which a term may jump or kink, under the parameters that a run starts with.</summary>
internal sealed class BreakpointEmitter(CodeWriter code)
    : StatementPrinter(code, NumberType.Scalar, new Uniformity([]), new Bindings(), indicesAreSafe: true)
{
    public const string MethodName = "MskRockBreakpoints";

    public void Emit(HostType host, IEnumerable<Statement> listing, bool readsState = false)
    {
        (string state, string until) = readsState ? (", ReadOnlySpan<double> x", ", until an event changes x") : ("", "");
        Writer.Line($"/// <summary>The times at which a term may jump or kink{until}.</summary>");
        Writer.Block($"private void {MethodName}(global::MskRock.CompilerServices.BreakpointList list{state})", () =>
        {
            Writer.Line($"{host.FullName} problem = this;");
            Print(listing);
        });
    }

    protected override void Print(Statement statement, Code? active)
    {
        if (statement is not Attempt attempt)
        {
            base.Print(statement, active);
            return;
        }

        Writer.Block("try", () => Print(attempt.Body));
        Writer.Continuation("catch (global::System.Exception)", () => Writer.Comment("If the term gets here too, it reports this itself."));
    }
}
