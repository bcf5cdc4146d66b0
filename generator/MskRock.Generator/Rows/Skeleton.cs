using MskRock.Generator.Analysis;
using MskRock.Generator.Ir;
using MskRock.Generator.Support;

namespace MskRock.Generator.Rows;

/// <summary>
/// What is left of statements without the state and the time: the indices, and calls that tell them to the runtime's <c>RowTrace</c>.
/// Of a branch that depends on the path, both sides count.
/// </summary>
/// <param name="paths">What depends on the state or the time.</param>
/// <param name="turns">For a loop with vector code, what depends on its counter.</param>
/// <param name="tellsReads">False around the parts, which tell their own.</param>
internal sealed class Skeleton(Uniformity paths, TurnFacts? turns = null, bool tellsReads = true)
{
    public static Statement Tell(string what, params Expression[] arguments) => new Invoke("trace." + what, [.. arguments]);

    public EquatableArray<Statement> Of(IEnumerable<Statement> statements) => Once(statements.SelectMany(Of)).Substitute(node =>
        node is Length length ? new Uniform(IrType.Integer, length.Array == Arrays.Increments ? "trace.NoiseDimension" : "trace.Dimension", []) : null);

    // Telling the same again says nothing new, until a local changes.
    private static IEnumerable<Statement> Once(IEnumerable<Statement> statements)
    {
        HashSet<Statement> told = [];
        foreach (Statement statement in statements)
        {
            told = new[] { statement }.Flatten().Any(each => each is Assign) ? [] : told;
            if (statement is not Invoke || told.Add(statement))
            {
                yield return statement;
            }
        }
    }

    private IEnumerable<Statement> Of(Statement statement) => statement switch
    {
        Declare or Assign => [.. Uses(statement.Operands()[0]), .. paths.Varies(statement.Target()!) ? [] : new[] { statement }],
        Store store => [.. Uses(store.Index), .. Uses(store.Value), Tell("Write", store.Index)],
        If branch => Choice(branch.Condition, Of(branch.Then), Of(branch.Else)),
        While loop when !paths.Varies(loop.Condition) && Moves(loop.Condition) =>
            [loop with { Body = [Tell("Branch", new BooleanConstant(true)), .. Of(loop.Body)] }, Tell("Branch", new BooleanConstant(false))],
        While loop when !paths.Varies(loop.Condition) => [loop with { Body = Of(loop.Body) }],
        While => [],
        _ => [statement],
    };

    private IEnumerable<Statement> Uses(Expression node) => !tellsReads ? [] : node switch
    {
        _ when !paths.Varies(node) && !Moves(node) => [],
        Conditional choice => Choice(choice.Condition, Uses(choice.WhenTrue), Uses(choice.WhenFalse)),
        Binary { Operator: "&&" } both => Choice(both.Left, Uses(both.Right), []),
        Binary { Operator: "||" } either => Choice(either.Left, [], Uses(either.Right)),
        _ => [.. node.Operands.SelectMany(Uses), .. Own(node)],
    };

    private IEnumerable<Statement> Own(Expression node) => node switch
    {
        Element { Array: Arrays.State } element => [Tell(Moves(node) ? "ReadAlong" : "Read", element.Index)],
        Element { Array: Arrays.Increments } element when Moves(node) => [Tell("Along", element.Index, new Length(Arrays.Increments))],
        _ when turns is null || paths.Varies(node) => [],
        Uniform when VectorTurns.ArrayOf(node, turns) is { } array =>
            [Tell(VectorTurns.IsStrided(node, turns) ? "Strided" : "Along", node[1], new Uniform(IrType.Integer, "{0}.Length", [array]))],
        Conversion when node.Type == IrType.Real && node[0].Type == IrType.Integer => [Tell("Along", node[0], new IntegerConstant(0))],
        _ when node.Type == IrType.Boolean && node is not (Local or Unary) => [Tell("Branch", node)],
        _ => [],
    };

    // A condition that no path changes has told its outcome among its uses.
    private IEnumerable<Statement> Choice(Expression condition, IEnumerable<Statement> whenTrue, IEnumerable<Statement> whenFalse) =>
        paths.Varies(condition) ? [.. Uses(condition), .. whenTrue, .. whenFalse] : [.. Uses(condition), new If(condition, [.. whenTrue], [.. whenFalse])];

    private bool Moves(Expression node) => turns?.Moves(node) == true;
}
