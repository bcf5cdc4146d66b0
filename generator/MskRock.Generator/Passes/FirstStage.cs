using MskRock.Generator.Ir;
using MskRock.Generator.Schemes;
using MskRock.Generator.Support;

namespace MskRock.Generator.Passes;

/// <summary>
/// Writes out the first inner stage of a small problem. Its time and its increments are zero, so it need not wait for a force that
/// moves only other components, and runs while the slow drift is still being computed.
/// </summary>
internal static class FirstStage
{
    // A longer stage has enough to do while it waits.
    private const int MostStatements = 32;

    public static EquatableArray<Statement> Peel(IEnumerable<Statement> body) => InBlock(body
        .Replace<Nest>(nest => [nest with { Body = InBlock(nest.Body) }])
        .Replace<If>(branch => [branch with { Then = InBlock(branch.Then), Else = InBlock(branch.Else) }]));

    private static EquatableArray<Statement> InBlock(IEnumerable<Statement> block)
    {
        HashSet<Expression> zeros = [];
        List<Statement> result = [];
        foreach (Statement statement in block)
        {
            result.AddRange(statement is StageLoop loop && Suits(loop) ? Split(loop, zeros) : [statement]);
            zeros.ExceptWith(Assignments(statement).Select(assign => assign.Local));
            zeros.UnionWith(statement is Declare declare && declare.Value.Is(0) ? [declare.Local] : []);
        }

        return [.. result];
    }

    private static bool Suits(StageLoop loop) =>
        loop is { Part: StagePart.Whole, Row.Table: StageTable.Inner or StageTable.Half, Body.Count: <= MostStatements };

    private static IEnumerable<Assign> Assignments(Statement statement) => new[] { statement }.Flatten().OfType<Assign>();

    // What every stage sets to zero is zero after the first.
    private static Statement[] Split(StageLoop loop, HashSet<Expression> zeros)
    {
        IEnumerable<Local> settled = loop.Body.OfType<Assign>().Select(assign => assign.Local)
            .Except(Assignments(loop).Where(assign => !assign.Value.Is(0)).Select(assign => assign.Local))
            .Except(loop.Body.OfType<Declare>().Select(declare => declare.Local));
        return
        [
            loop with { Body = Without([.. zeros, loop.Row["Time"]], loop.Body), Part = StagePart.First },
            loop with { Body = Without([.. settled], loop.Body), Part = StagePart.AfterFirst },
        ];
    }

    // A zero drops out only of the scheme's own kinds of sum. In any other product it might hide a NaN.
    private static EquatableArray<Statement> Without(HashSet<Expression> zeros, EquatableArray<Statement> stage)
    {
        Expression Map(Expression node) => node switch
        {
            Call { Function: KernelFunctions.Fma } when zeros.Contains(node[0]) || zeros.Contains(node[1]) => Map(node[2]),
            Binary { Operator: "+" } when zeros.Contains(node[0]) => Map(node[1]),
            Binary { Operator: "-" } when zeros.Contains(node[1]) => Map(node[0]),
            _ => node.WithOperands(Map),
        };

        List<Statement> result = [];
        foreach (Statement statement in stage)
        {
            result.Add(statement is Declare or Assign ? statement.Rewrite(Map) : statement);
            zeros.ExceptWith(Assignments(statement).Select(assign => assign.Local));
        }

        return [.. result];
    }
}
