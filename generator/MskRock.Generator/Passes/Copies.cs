using MskRock.Generator.Ir;
using MskRock.Generator.Support;

namespace MskRock.Generator.Passes;

/// <summary>Reads the original in place of a local that only copies it. The JIT would too, so this is for the reader.</summary>
internal static class Copies
{
    public static EquatableArray<Statement> Remove(IEnumerable<Statement> body) =>
        InBlock(body.Replace<Nest>(loop => [loop with { Body = InBlock(loop.Body) }]));

    private static EquatableArray<Statement> InBlock(IEnumerable<Statement> block)
    {
        List<Statement> statements = [.. block];
        for (int i = statements.Count - 1; i >= 0; i--)
        {
            if (statements[i] is Declare { Local: var copy, Value: Local original } && StayEqual(statements.Skip(i + 1), copy, original))
            {
                Expression Map(Expression node) => node == copy ? original : node.Reads(Inputs.Local) ? node.WithOperands(Map) : node;
                statements = [.. statements.Take(i), .. statements.Skip(i + 1).Rewrite(Map, statement => statement)];
            }
        }

        return [.. statements];
    }

    private static bool StayEqual(IEnumerable<Statement> rest, Local copy, Local original) =>
        !rest.Flatten().OfType<Assign>().Any(assign => assign.Local == copy || assign.Local == original);
}
