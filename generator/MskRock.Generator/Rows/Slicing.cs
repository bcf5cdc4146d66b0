using MskRock.Generator.Ir;
using MskRock.Generator.Support;

namespace MskRock.Generator.Rows;

/// <summary>Keeps of some statements only the stores and calls, and what those depend on.</summary>
internal static class Slicing
{
    public static EquatableArray<Statement> Trim(IReadOnlyList<Statement> statements) => Keep(statements, Needed(statements, null));

    /// <summary>The locals that matter to the stores and calls, or to one more expression.</summary>
    public static HashSet<Local> Needed(IReadOnlyList<Statement> statements, Expression? also)
    {
        HashSet<Local> needed = [.. also?.Nodes().OfType<Local>() ?? []];
        for (int known = -1; known != needed.Count;)
        {
            known = needed.Count;
            needed.UnionWith(Keep(statements, needed).Nodes().OfType<Local>().ToList());
        }

        return needed;
    }

    public static EquatableArray<Statement> Keep(IEnumerable<Statement> statements, HashSet<Local> needed) =>
        statements.Rewrite(same => same, statement => statement switch
        {
            Declare or Assign => needed.Contains(statement.Target()!) ? statement : null,
            If { Then.Count: 0, Else.Count: 0 } or While { Body.Count: 0 } or Comment => null,
            _ => statement,
        });

    public static EquatableArray<Statement> Without<T>(this IEnumerable<Statement> statements)
        where T : Statement => statements.Replace<T>(_ => []);

    public static bool Stores(this Statement statement) => new[] { statement }.Flatten().Any(each => each is Store);

    /// <summary>The locals that the statements assign, but do not declare.</summary>
    public static HashSet<Local> Carried(IReadOnlyList<Statement> statements) =>
        [.. statements.Flatten().OfType<Assign>().Select(each => each.Local).Except(statements.Flatten().OfType<Declare>().Select(each => each.Local))];

    /// <summary>Replaces the expressions for which there is a substitute, from the outside in.</summary>
    public static Expression Substitute(this Expression expression, Func<Expression, Expression?> substitute) =>
        substitute(expression) ?? expression.WithOperands(operand => operand.Substitute(substitute));

    public static EquatableArray<Statement> Substitute(this IEnumerable<Statement> statements, Func<Expression, Expression?> substitute) =>
        statements.Rewrite(expression => expression.Substitute(substitute), same => same);
}
