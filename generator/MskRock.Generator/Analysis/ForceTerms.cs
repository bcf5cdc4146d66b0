using MskRock.Generator.Ir;

namespace MskRock.Generator.Analysis;

/// <summary>±Coefficient·Multiplier·Value, where the coefficient is fixed during a step. Absent factors are 1.</summary>
internal sealed record ForceTerm(bool Negated, Expression? Coefficient, Expression? Multiplier, Expression Value);

/// <summary>
/// Takes an output of <c>Fast</c> apart, so that an inner stage can fold its constants into the stage's weight and shorten the
/// chain of dependent operations. It regroups only the outermost sums and products, which changes the force by rounding and
/// nothing else: no function, division or comparison sees a different argument.
/// </summary>
internal sealed class ForceTerms(InlinedTerm term, IReadOnlyCollection<int> moving)
{
    private const int MostTerms = 4;

    /// <summary>The output as one term. A difference that is exactly zero stays so.</summary>
    public ForceTerm Factor(Expression output) => Peel(new ForceTerm(false, null, null, output));

    /// <summary>The output as a sum, with last the term that is ready last.</summary>
    public IReadOnlyList<ForceTerm> Expand(Expression output)
    {
        List<ForceTerm> terms = [.. Distribute(Factor(output)).OrderBy(each => Depth(each.Value))];
        if (terms.Count > MostTerms)
        {
            return [Factor(output)];
        }

        if (terms[^1].Value is Binary { Operator: "*" } product && Depth(product.Left) != Depth(product.Right))
        {
            bool leftFirst = Depth(product.Left) < Depth(product.Right);
            terms[^1] = terms[^1] with { Multiplier = leftFirst ? product.Left : product.Right, Value = leftFirst ? product.Right : product.Left };
        }

        return [.. terms.Select(each => each with { Value = Fuse(each.Value) })];
    }

    private static Expression Fuse(Expression expression) => expression switch
    {
        Binary { Operator: "+", Right: Binary { Operator: "*" } product } sum => MultiplyAdd(product, sum.Left),
        Binary { Operator: "+", Left: Binary { Operator: "*" } product } sum => MultiplyAdd(product, sum.Right),
        Binary { Operator: "+" or "-" or "*" } => expression.WithOperands(Fuse),
        _ => expression,
    };

    private static Call MultiplyAdd(Binary product, Expression addend) =>
        new(IrType.Real, "MultiplyAddEstimate", [Fuse(product.Left), Fuse(product.Right), Fuse(addend)]);

    private IEnumerable<ForceTerm> Distribute(ForceTerm whole) => whole.Value is Binary { Operator: "+" or "-" } sum
        ? Distribute(Peel(whole with { Value = sum.Left }))
            .Concat(Distribute(Peel(whole with { Value = sum.Right, Negated = whole.Negated != (sum.Operator == "-") })))
        : [whole];

    private ForceTerm Peel(ForceTerm whole) => whole.Value switch
    {
        Unary { Operator: "-" } negation => Peel(whole with { Negated = !whole.Negated, Value = negation.Operand }),
        Binary { Operator: "*" } product when whole.Coefficient is null && term.IsInvariant(product.Left) =>
            Peel(whole with { Coefficient = product.Left, Value = product.Right }),
        Binary { Operator: "*" } product when whole.Coefficient is null && term.IsInvariant(product.Right) =>
            Peel(whole with { Coefficient = product.Right, Value = product.Left }),
        Binary { Operator: "*" } product when whole.Coefficient is null && Peel(whole with { Value = product.Left }) is { Coefficient: not null } left =>
            left with { Value = new Binary(IrType.Real, "*", left.Value, product.Right) },
        _ => whole,
    };

    // How many operations follow the newest value of a moving component, or −1 if there is none in the expression.
    private int Depth(Expression expression) => expression switch
    {
        Element { Index: IntegerConstant index } => moving.Contains(index.Value) ? 0 : -1,
        Local => term.IsInvariant(expression) ? -1 : 2,
        _ => expression.Operands.Select(Depth).Append(-1).Max() is >= 0 and int deepest ? deepest + 1 : -1,
    };
}
