using MskRock.Generator.Analysis;
using MskRock.Generator.Ir;
using MskRock.Generator.Schemes;

namespace MskRock.Generator.Passes;

/// <summary>±Coefficient·Multiplier·Value, where the coefficient is fixed during a step. Absent factors are 1.</summary>
internal sealed record ForceTerm(bool Negated, Expression? Coefficient, Expression? Multiplier, Expression Value);

/// <summary>
/// Takes an output of <c>Fast</c> apart, so that an inner stage can fold its constants into the stage's weight and shorten the
/// chain of dependent operations. It regroups only the outermost sums and products, which changes the force by rounding and
/// nothing else: no function, division or comparison sees a different argument.
/// </summary>
internal sealed class ForceTerms
{
    private const int MostTerms = 4;
    private readonly Dictionary<Expression, int> depths;

    public ForceTerms(Recurrence inner)
    {
        depths = inner.Unknowns.Where(u => !u.Force.Is(0)).ToDictionary(u => u.Point, _ => 0);
        foreach (Statement statement in inner.Evaluation.Flatten())
        {
            if (((statement as Declare)?.Local ?? (statement as Assign)?.Local) is { } local)
            {
                depths[local] = Math.Max(Depth(local), Depth(statement.Operands()[0]));
            }
        }
    }

    /// <summary>The output as one term. A difference that is exactly zero stays so.</summary>
    public static ForceTerm Factor(Expression output) => Peel(new ForceTerm(false, null, null, output));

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
            terms[^1] = terms[^1] with { Multiplier = product[leftFirst ? 0 : 1], Value = product[leftFirst ? 1 : 0] };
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
        new(IrType.Real, KernelFunctions.Fma, [Fuse(product.Left), Fuse(product.Right), Fuse(addend)]);

    private static IEnumerable<ForceTerm> Distribute(ForceTerm whole) => whole.Value is Binary { Operator: "+" or "-" } sum
        ? Distribute(Peel(whole with { Value = sum.Left }))
            .Concat(Distribute(Peel(whole with { Value = sum.Right, Negated = whole.Negated != (sum.Operator == "-") })))
        : [whole];

    private static ForceTerm Peel(ForceTerm whole) => whole.Value switch
    {
        Unary { Operator: "-" } negation => Peel(whole with { Negated = !whole.Negated, Value = negation.Operand }),
        Binary { Operator: "*" } product when whole.Coefficient is null && InlinedTerm.IsInvariant(product.Left) =>
            Peel(whole with { Coefficient = product.Left, Value = product.Right }),
        Binary { Operator: "*" } product when whole.Coefficient is null && InlinedTerm.IsInvariant(product.Right) =>
            Peel(whole with { Coefficient = product.Right, Value = product.Left }),
        Binary { Operator: "*" } product
            when whole.Coefficient is null && Peel(whole with { Value = product.Left }) is { Coefficient: not null } left =>
            left with { Value = new Binary(IrType.Real, "*", left.Value, product.Right) },
        _ => whole,
    };

    // How many operations follow the newest value of a moving component, or −1 if there is none in the expression.
    private int Depth(Expression expression) => expression switch
    {
        Local => depths.TryGetValue(expression, out int depth) ? depth : -1,
        _ => expression.Operands.Select(Depth).Append(-1).Max() is >= 0 and int deepest ? deepest + 1 : -1,
    };
}
