using MskRock.Generator.Ir;
using MskRock.Generator.Schemes;
using MskRock.Generator.Support;

namespace MskRock.Generator.Passes;

/// <summary>
/// Declares each local that has a definition, once and outside as many loops as it can be: a parameter or η before the steps, a
/// step's time in the loop over steps, and a stage's weight in the loop over its stages.
/// </summary>
internal sealed class Hoisting
{
    // The loops that are open, outermost first, after the method itself.
    private readonly List<Scope> scopes = [new(null)];

    /// <param name="body">A method.</param>
    /// <param name="parameters">The locals that it is given.</param>
    public static EquatableArray<Statement> DeclareNamedValues(IEnumerable<Statement> body, IEnumerable<Local> parameters)
    {
        var hoisting = new Hoisting();
        hoisting.scopes[0].Known.UnionWith(parameters);
        List<Statement> rest = hoisting.Visit(body);
        return [.. hoisting.scopes[0].Declarations, .. rest];
    }

    private List<Statement> Visit(IEnumerable<Statement> block) => [.. block.Select(statement =>
    {
        statement.Operands().ToList().ForEach(operand => Level(operand));
        return statement switch
        {
            If branch => new If(branch.Condition, [.. Visit(branch.Then)], [.. Visit(branch.Else)]),
            Nest loop => Visit(loop),
            _ => statement,
        };
    })];

    private Nest Visit(Nest loop)
    {
        var scope = new Scope((loop as StageLoop)?.Row.Name);
        scope.Known.UnionWith(loop is StepLoop ? [Plan.Step] : []);
        scopes.Add(scope);
        List<Statement> rest = Visit(loop.Body);
        scopes.Remove(scope);
        return loop with { Body = [.. scope.Declarations, .. rest] };
    }

    // The innermost scope that the expression depends on. Whatever it names is declared on the way.
    private int Level(Expression expression) => expression.Nodes().Max(node => node switch
    {
        Coefficient coefficient => Math.Max(0, scopes.FindIndex(scope => scope.Row == coefficient.Row)),
        Local local when scopes.FindIndex(scope => scope.Known.Contains(local)) is >= 0 and int level => level,
        Local { Definition: { } value } local => Declare(local, value),
        _ => 0,
    });

    private int Declare(Local local, Expression value)
    {
        int level = Level(value);
        scopes[level].Known.Add(local);
        scopes[level].Declarations.Add(new Declare(local, value));
        return level;
    }

    private sealed class Scope(string? row)
    {
        public string? Row => row;

        public HashSet<Local> Known { get; } = [];

        public List<Statement> Declarations { get; } = [];
    }
}
