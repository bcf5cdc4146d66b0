using MskRock.Generator.Analysis;
using MskRock.Generator.Ir;
using MskRock.Generator.Schemes;
using MskRock.Generator.Support;

namespace MskRock.Generator.Passes;

/// <summary>
/// Computes before a loop of inner stages what none of them changes, such as a rate that follows from a component at rest.
/// The JIT would hoist the arithmetic, but never a call of a function.
/// </summary>
internal sealed class FrozenValues
{
    private readonly StageLoop loop;
    private readonly NameSupply names;
    private readonly HashSet<Expression> assigned, moving;
    private readonly List<Declare> hoisted = [];

    private FrozenValues(StageLoop loop, NameSupply names)
    {
        (this.loop, this.names) = (loop, names);
        assigned = [.. loop.Body.Flatten().OfType<Assign>().Select(assign => assign.Local)];
        moving = [.. assigned, .. loop.Body.Flatten().OfType<Declare>().Select(declare => declare.Local)];
    }

    public static EquatableArray<Statement> Hoist(IEnumerable<Statement> body)
    {
        var names = new NameSupply();
        return body.Replace<StageLoop>(loop =>
            loop.Row.Table is StageTable.Inner or StageTable.Half && !loop.Body.Flatten().Any(statement => statement is Store or Invoke)
                ? new FrozenValues(loop, names).Split()
                : [loop]);
    }

    private static bool IsFunction(Expression node) =>
        node is Call call && MathFunctions.Find(call.Function, call.Arguments.Count) is { IsInstruction: false };

    private Statement[] Split()
    {
        List<Statement> rest = [];
        foreach (Statement statement in loop.Body)
        {
            if (statement is Declare declare && !assigned.Contains(declare.Local) && IsFrozen(declare.Value))
            {
                hoisted.Add(declare);
                moving.Remove(declare.Local);
            }
            else
            {
                rest.Add(statement is Declare or Assign ? statement.Rewrite(WithoutFrozenCalls) : statement);
            }
        }

        // Without a call to save, the values would only take up registers.
        return hoisted.Nodes().Any(IsFunction) ? [.. hoisted, loop with { Body = [.. rest] }] : [loop];
    }

    private Expression WithoutFrozenCalls(Expression value)
    {
        if (value.Type != IrType.Real || !IsFrozen(value) || !value.Nodes().Any(IsFunction))
        {
            return value.WithOperands(WithoutFrozenCalls);
        }

        if (hoisted.Find(declare => declare.Value == value) is not { } known)
        {
            hoisted.Add(known = new Declare(new Local(IrType.Real, names.Fresh("frozen")), value));
        }

        return known.Local;
    }

    private bool IsFrozen(Expression value) => value.Nodes().All(node => node switch
    {
        Coefficient coefficient => coefficient.Row != loop.Row.Name,
        Local { Definition: { } definition } => IsFrozen(definition),
        Local => !moving.Contains(node),
        Element element => element.Index is IntegerConstant,
        _ => !Hazards.MayThrow(node),
    });
}
