using MskRock.Generator.Ir;
using MskRock.Generator.Schemes;
using MskRock.Generator.Support;

namespace MskRock.Generator.Passes;

/// <summary>Gives an unrolled body the time and the point of one evaluation, and locals of its own.</summary>
internal sealed class Pasting(Evaluate call, Func<int, Expression> point)
{
    public Expression Bind(Expression expression) => expression switch
    {
        Time => call.Time,
        Element { Array: Arrays.State } component => point(component.Slot),
        Local local => Own(local),
        _ => expression.WithOperands(Bind),
    };

    public EquatableArray<Statement> Bind(IEnumerable<Statement> statements) => statements.Rename(Bind);

    private Local Own(Local local) => local.Definition is null ? new Local(local.Type, $"{call.Result.Name}_{local.Name}") : local;
}
