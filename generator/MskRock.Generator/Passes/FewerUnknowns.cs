using MskRock.Generator.Ir;
using MskRock.Generator.Schemes;
using static MskRock.Generator.Schemes.Notation;

namespace MskRock.Generator.Passes;

/// <summary>
/// Inner stages are linear in the force, which saves work twice. A frozen force alone moves a component in a straight line. And
/// forces that are equal up to sign, as those on the species of one reaction are, can share one unknown.
/// </summary>
internal static class FewerUnknowns
{
    public static Recurrence Reduce(Recurrence inner)
    {
        // A kick follows no straight line, and the recurrence that is subtracted from a kicked one should round as that does.
        bool mayShare = inner.Row.Table == StageTable.Inner;
        Dictionary<Unknown, Expression> shares = [];
        List<Unknown> shared = [];
        foreach (IGrouping<Expression, Unknown> group in inner.Unknowns.Where(u => mayShare && !u.Force.Is(0))
            .GroupBy(u => Unsigned(u.Force).Value).Where(group => group.Count() > 1))
        {
            var common = new Unknown(role => group.First().Variable("Shared" + role)) { Force = group.Key };
            shared.Add(common);
            group.ToList().ForEach(u => shares[u] = Unsigned(u.Force).Negated ? -common.Offset : common.Offset);
        }

        List<Unknown> following = [.. inner.Unknowns.Where(u => shares.ContainsKey(u) || (u.Force.Is(0) && u.Kick.Is(0)))];
        Expression Share(Unknown u) => shares.TryGetValue(u, out Expression? offset) ? offset : Zero;
        Expression Line(Unknown u) => Fma(inner.Row["Time"], u.Frozen.Is(0) ? Zero : u.Variable("Push"), u.Origin);
        return inner with
        {
            SharesUnknowns = shared.Count > 0,
            Preparation = [.. following.Select(u => Define(u.Variable("Push"), Plan.Eta * u.Frozen))],
            Evaluation = [.. following.Select(u => Define(u.Point, Line(u) + Share(u))), .. inner.Evaluation],
            Unknowns = [.. shared, .. inner.Unknowns.Except(following)],
            Results = inner.Results.Substitute(inner.Unknowns.Where(u => shares.ContainsKey(u) || u.Force.Is(0))
                .ToDictionary(u => u.Rate, u => u.Frozen + u.Kick + (Share(u) * Plan.PerEta))),
        };
    }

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
