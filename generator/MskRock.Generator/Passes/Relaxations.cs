using MskRock.Generator.Ir;
using MskRock.Generator.Schemes;
using static MskRock.Generator.Schemes.Notation;

namespace MskRock.Generator.Passes;

/// <summary>
/// Finds unknowns that each relax on their own: the force is linear in the unknown itself, and reads no other that has a force.
/// Such a force is its value at the origin plus a slope times the offset, so a stage need wait for only one operation of the last.
/// </summary>
internal sealed class Relaxations
{
    private static readonly Expression One = RealConstant.Of(1);
    private readonly Dictionary<Expression, Expression> definitions = [];
    private readonly Dictionary<(Expression Value, Expression Point), Expression?> slopes = [];
    private readonly HashSet<Expression> moving;

    private Relaxations(Recurrence inner)
    {
        moving = [.. inner.Unknowns.Where(u => !u.Force.Is(0)).Select(u => u.Point), .. inner.Following.OfType<Assign>().Select(each => each.Local)];
        foreach (Declare declare in inner.Evaluation.OfType<Declare>().Where(declare => Moves(declare.Value)))
        {
            moving.Add(declare.Local);
            definitions[declare.Local] = declare.Value;
        }
    }

    /// <summary>Null unless every unknown with a force is such.</summary>
    public static Relaxations? Of(Recurrence inner) =>
        inner.Evaluation.All(statement => statement is Declare or Comment) && new Relaxations(inner) is var found
        && inner.Unknowns.All(u => found.Slope(u.Force, u.Point) is not null) ? found : null;

    /// <summary>The derivative by a point, or null if it is not constant or the value reads another moving point.</summary>
    public Expression? Slope(Expression value, Expression point)
    {
        Expression? Of(int operand) => Slope(value[operand], point);
        return slopes.TryGetValue((value, point), out Expression? known) ? known : slopes[(value, point)] = value switch
        {
            _ when !Moves(value) => Zero,
            _ when value == point => One,
            Local when definitions.TryGetValue(value, out Expression? definition) => Slope(definition, point),
            Unary when Of(0) is { } slope => Negated(slope),
            Binary { Operator: "+" or "-" } sum when Of(0) is { } left && Of(1) is { } right => left + (sum.Operator == "+" ? right : Negated(right)),
            Binary { Operator: "*" } when !Moves(value[0]) && Of(1) is { } slope => Scaled(slope, value[0]),
            Binary { Operator: "*" } when !Moves(value[1]) && Of(0) is { } slope => Scaled(slope, value[1]),
            Binary { Operator: "/" } when !Moves(value[1]) && Of(0) is { } slope => new Binary(IrType.Real, "/", slope, value[1]),
            _ => null,
        };
    }

    private static Expression Negated(Expression slope) => slope.IsConstant() ? RealConstant.Of(-slope.Nominal) : slope is Unary negation ? negation.Operand : -slope;

    private static Expression Scaled(Expression slope, Expression factor) => slope.Is(1) ? factor : slope.Is(-1) ? Negated(factor) : slope * factor;

    private bool Moves(Expression value) => value.Nodes().Any(moving.Contains);
}
