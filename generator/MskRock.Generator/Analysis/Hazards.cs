using MskRock.Generator.Ir;

namespace MskRock.Generator.Analysis;

/// <summary>Finds what may throw.</summary>
internal static class Hazards
{
    /// <summary>Whether the operation itself may throw: an index, a member of another object, integer arithmetic, or a function.</summary>
    public static bool MayThrow(Expression node) => node switch
    {
        Element => true,
        Uniform uniform => uniform.Arguments.Count > 0,
        Call call => MathFunctions.Find(call.Function, call.Arguments.Count) is { MayThrow: true },
        Unary or Binary or Conversion => node.Type != IrType.Real && node.Type != IrType.Single && node.Type != IrType.Boolean,
        _ => false,
    };

    /// <summary>Whether a body that is sound at one state may throw or never end at another, as after a step that blew up.</summary>
    public static bool DependOnState(IReadOnlyList<Statement> body)
    {
        var state = new Uniformity(body, countsTime: false);
        return state.PartialThrow is not null
            || body.Nodes().Any(node => MayThrow(node) && node.Operands.Any(state.Varies))
            || body.Flatten().Any(statement => statement switch
            {
                Store store => state.Varies(store.Index),
                DeclareSlice or While => statement.Operands().Any(state.Varies),
                _ => false,
            });
    }
}
