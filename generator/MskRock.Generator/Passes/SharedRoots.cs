using MskRock.Generator.Analysis;
using MskRock.Generator.Ir;
using MskRock.Generator.Support;

namespace MskRock.Generator.Passes;

/// <summary>
/// A Langevin equation takes the root of each rate, and many rates are multiples of one species. This writes √max(c·x, 0) as
/// √c·√max(x, 0), for a positive literal c, wherever that saves a root. It changes the diffusion by rounding and nothing else.
/// </summary>
internal sealed class SharedRoots
{
    // Between these, no product of a few literals overflows.
    private const double Least = 1e-30, Most = 1e30;
    private readonly Dictionary<Expression, Expression> values;

    private SharedRoots(EquatableArray<Statement> body) => values = body.OfType<Declare>().ToDictionary(each => (Expression)each.Local, each => each.Value);

    /// <summary>A body with branches, or with no root to save, is returned as it is.</summary>
    public static EquatableArray<Statement> Apply(EquatableArray<Statement> unrolled)
    {
        if (!unrolled.All(statement => statement is Declare or Store or Comment))
        {
            return unrolled;
        }

        var roots = new SharedRoots(unrolled);
        var names = new NameSupply();
        roots.values.Keys.OfType<Local>().ToList().ForEach(local => names.Fresh(local.Name));
        Dictionary<Expression, Local> shared = unrolled.Nodes().Select(roots.Radicand).Select(each => each?.Species).OfType<Element>()
            .GroupBy(species => species).Where(uses => uses.Count() > 1)
            .ToDictionary(uses => (Expression)uses.Key, uses => new Local(IrType.Real, names.Fresh("root" + uses.Key.Slot)));
        Expression Map(Expression node) => roots.Radicand(node) is var (factor, species) && shared.TryGetValue(species, out Local? root)
            ? factor == 1 ? root : new Binary(IrType.Real, "*", RealConstant.Of(Math.Sqrt(factor)), root)
            : node.WithOperands(Map);
        return shared.Count == 0 ? unrolled : Scheduler.Schedule(DeadCode.RemoveWithComments(
            [.. shared.Select(each => new Declare(each.Value, Root(each.Key))), .. unrolled.Rewrite(Map, statement => statement)]));
    }

    private static Call Root(Expression x) =>
        new(IrType.Real, "Sqrt", [new Conditional(new Binary(IrType.Boolean, ">", x, RealConstant.Of(0)), x, RealConstant.Of(0))]);

    private static bool IsPositivePart(Expression choice, Expression of) => choice is Conditional && choice[2].Is(0)
        && choice[0] is Binary test && (test.Operator == ">" ? test.Left == of && test.Right.Is(0) : test.Operator == "<" && test.Right == of && test.Left.Is(0));

    // For a > 0 ? √a : 0 and √(a > 0 ? a : 0), which both give zero for a NaN.
    private (double Factor, Element Species)? Radicand(Expression node) => node switch
    {
        Conditional { WhenTrue: Call { Function: "Sqrt" } root } when IsPositivePart(node, root[0]) => Multiple(root[0], 1),
        Call { Function: "Sqrt" } when node[0] is Conditional choice && IsPositivePart(choice, choice.WhenTrue) => Multiple(choice.WhenTrue, 1),
        _ => null,
    };

    private (double Factor, Element Species)? Multiple(Expression value, double factor) => value switch
    {
        _ when value.Type != IrType.Real || factor is not (> Least and < Most) => null,
        Element { Array: Arrays.State } species => (factor, species),
        Local when values.TryGetValue(value, out Expression? known) => Multiple(known, factor),
        Binary { Operator: "*", Left: RealConstant literal } => Multiple(value[1], factor * literal.Value),
        Binary { Operator: "*", Right: RealConstant literal } => Multiple(value[0], factor * literal.Value),
        _ => null,
    };
}
