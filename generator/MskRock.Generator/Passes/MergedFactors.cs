using MskRock.Generator.Ir;
using MskRock.Generator.Schemes;
using MskRock.Generator.Support;

namespace MskRock.Generator.Passes;

/// <summary>Turns weight·(offset/η) into (weight/η)·offset, whose first product need not wait for the inner stages.</summary>
internal static class MergedFactors
{
    public static EquatableArray<Statement> Apply(IEnumerable<Statement> body) =>
        body.Replace<Nest>(nest => [nest with { Body = InBlock(nest.Body) }]);

    private static EquatableArray<Statement> InBlock(IEnumerable<Statement> block)
    {
        Dictionary<Expression, Expression> offsets = [];
        Expression Map(Expression node) =>
            node is Call { Function: KernelFunctions.Fma } && offsets.TryGetValue(node[1], out Expression? offset)
                ? Notation.Fma(new Binary(IrType.Real, "*", node[0], Plan.PerEta), offset, node[2])
                : node.WithOperands(Map);

        List<Statement> result = [];
        foreach (Statement statement in block)
        {
            result.Add(statement is Declare or Assign ? statement.Rewrite(Map) : statement);
            HashSet<Expression> changed = [.. new[] { statement }.Flatten().OfType<Assign>().Select(assign => assign.Local)];
            offsets = offsets.Where(each => !changed.Contains(each.Key) && !changed.Contains(each.Value))
                .ToDictionary(each => each.Key, each => each.Value);
            if (statement is Assign { Value: Binary { Operator: "*", Left: Local } rate } mean && rate.Right == Plan.PerEta)
            {
                offsets[mean.Local] = rate.Left;
            }
        }

        return [.. result];
    }
}
