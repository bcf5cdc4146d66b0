using MskRock.Generator.Ir;
using MskRock.Generator.Schemes;
using MskRock.Generator.Support;
using static MskRock.Generator.Schemes.Notation;

namespace MskRock.Generator.Passes;

/// <summary>A part of the force, and the multiple of it that acts on each of some unknowns, which are given by their positions.</summary>
internal sealed record Reaction(Expression Rate, EquatableArray<(int Unknown, double Factor)> Changes);

/// <summary>Reads the reactions back from the forces of a recurrence, where they are fewer than the components that they change.</summary>
internal static class Reactions
{
    /// <summary>The reactions make up the whole force of each unknown that they change.</summary>
    public static List<Reaction> Find(Recurrence inner)
    {
        // An assignment to a tuple keeps each multiple of a rate in a local of its own.
        HashSet<Expression> assigned = [.. inner.Evaluation.Flatten().OfType<Assign>().Select(assign => assign.Local)];
        Dictionary<Expression, Expression> values =
            inner.Evaluation.OfType<Declare>().Where(each => !assigned.Contains(each.Local)).ToDictionary(each => (Expression)each.Local, each => each.Value);
        Expression Seen(Expression force) =>
            values.TryGetValue(force, out Expression? value) && Summands(value, 1).ToList() is [var (rate, _)] && values.ContainsKey(rate) ? value : force;
        List<Reaction> whole = Group(inner.Unknowns, force => [Signed(Seen(force), 1)]), split = Group(inner.Unknowns, force => Summands(Seen(force), 1));
        return Saving(split) > Saving(whole) && AreIndependent(split) ? split : whole;
    }

    private static IEnumerable<int> Changed(Reaction reaction) => reaction.Changes.Select(change => change.Unknown);

    private static int Saving(List<Reaction> reactions) => reactions.SelectMany(Changed).Distinct().Count() - reactions.Count;

    // Round a cycle, extents would grow while nothing changes, and their rounding would be all that is left of their differences.
    private static bool AreIndependent(List<Reaction> reactions)
    {
        List<Reaction> left = [.. reactions];
        while (left.Find(one => Changed(one).Except(left.Where(other => other != one).SelectMany(Changed)).Any()) is { } loose)
        {
            left.Remove(loose);
        }

        return left.Count == 0;
    }

    // Parts that act on the same unknowns in the same proportions, as the two ways of a reaction do, are one.
    private static List<Reaction> Group(
        IReadOnlyList<Unknown> unknowns, Func<Expression, IEnumerable<(Expression Value, double Factor)>> parts)
    {
        List<Reaction> all =
        [
            .. unknowns.SelectMany((u, at) => u.Force.Is(0) ? [] : parts(u.Force).Select(part => (part.Value, Change: (at, part.Factor))))
                .GroupBy(use => use.Value, use => use.Change)
                .Select(uses => (Value: uses.Key, Uses: uses, Unit: -Math.Sign(uses.First().Factor) * uses.Min(Size)))
                .GroupBy(part => part.Uses.Select(use => (use.at, use.Factor / part.Unit)).ToEquatable())
                .Select(alike => new Reaction(alike.Aggregate(Zero, (sum, part) => sum + Multiple(part.Unit, part.Value)), alike.Key)),
        ];
        HashSet<int> linked = [.. all.Where(reaction => Changed(reaction).Distinct().Count() > 1).SelectMany(Changed)];
        return [.. all.Where(reaction => Changed(reaction).All(linked.Contains))];

        static double Size((int Unknown, double Factor) change) => Math.Abs(change.Factor);
    }

    private static Expression Multiple(double factor, Expression value) =>
        factor < 0 ? -Multiple(-factor, value) : factor == 1 ? value : RealConstant.Of(factor) * value;

    private static IEnumerable<(Expression, double)> Summands(Expression force, double factor) => force switch
    {
        Unary { Operator: "-" } => Summands(force[0], -factor),
        Binary { Operator: "+" or "-" } sum =>
            Summands(sum.Left, factor).Concat(Summands(sum.Right, sum.Operator == "+" ? factor : -factor)),
        Binary { Operator: "*", Left: RealConstant { Value: not 0 } count, Right: Local } when count.Value % 1 == 0 =>
            [(force[1], factor * count.Value)],
        _ => [Signed(force, factor)],
    };

    private static (Expression, double) Signed(Expression value, double factor) =>
        (Unsigned(value).Value, Unsigned(value).Negated ? -factor : factor);

    // Rounding is symmetric, so moving a sign outwards is exact.
    private static (Expression Value, bool Negated) Unsigned(Expression expression)
    {
        switch (expression)
        {
            case RealConstant { Value: < 0 } constant:
                return (RealConstant.Of(-constant.Value), true);
            case Unary { Operator: "-" } unary:
                (Expression operand, bool negated) = Unsigned(unary.Operand);
                return (operand, !negated);
            case Binary { Operator: "+" or "-" or "*" or "/" } binary:
                (Expression left, bool leftNegated) = Unsigned(binary.Left);
                (Expression right, bool rightNegated) = Unsigned(binary.Right);
                bool differ = leftNegated != rightNegated;
                return binary.Operator is "*" or "/"
                    ? (new Binary(IrType.Real, binary.Operator, left, right), differ)
                    : (new Binary(IrType.Real, (binary.Operator == "-") != differ ? "-" : "+", left, right), leftNegated);
            default:
                return (expression, false);
        }
    }
}
