using MskRock.Generator.Algebra;
using MskRock.Generator.Ir;

namespace MskRock.Generator.Networks.Equations;

/// <summary>
/// Noise takes rare species below zero. States are never clamped, which would bias their means. Only the laws that would then run away
/// or be undefined are changed.
/// </summary>
internal sealed class NegativePopulations(ExpressionGraph g, Expression systemSize)
{
    private readonly Dictionary<Expression, Product> products = [];
    private readonly Dictionary<(Expression, Expression), Expression> clamped = [];

    /// <summary>Populations below this count as negative. Without noise none does, and the equation is exactly the file's.</summary>
    public Expression Floor => g.Select(g.Less(systemSize, g.Constant(double.PositiveInfinity)), g.Zero, Never);

    private Expression Never => g.Constant(double.NegativeInfinity);

    /// <summary>The rate, but zero where two of its factors are negative populations, as it would drive both further down.</summary>
    public Expression Guard(Expression rate) => g.Select(Factor(rate).TwoAreNegative, g.Zero, Factor(rate).Value);

    /// <summary>A negative population counts as zero in a Hill law, and a fractional power never sees a negative base.</summary>
    public Expression BaseOfPower(Expression x, Expression exponent)
    {
        if (!x.IsNoisy)
        {
            return x;
        }

        Expression isWhole = exponent is RealConstant { Value: var power }
            ? g.Constant(power == Math.Floor(power) ? 1 : 0)
            : g.Equal(exponent, g.Call("Floor", exponent));
        Expression floor = g.Select(isWhole, g.Select(g.Less(g.One, exponent), Floor, Never), x is Element ? g.Zero : Floor);
        return x is Element ? Clamp(x, floor) : AtLeast(Clamp(x, floor), g.Select(isWhole, Never, g.Zero));
    }

    private Expression AtLeast(Expression x, Expression floor) => floor == Never ? x : g.Call("Max", x, floor);

    /// <summary>Clamps each population in a product or quotient, so that K/x goes to infinity and not to zero.</summary>
    private Expression Clamp(Expression x, Expression floor)
    {
        if (!clamped.TryGetValue((x, floor), out Expression? result))
        {
            clamped[(x, floor)] = result = x switch
            {
                Element { IsNoisy: true } => AtLeast(x, floor),
                Binary { IsNoisy: true, Operator: "*" or "/" } => g.Make(x.WithOperands(operand => Clamp(operand, floor))),
                _ => x,
            };
        }

        return result;
    }

    private Product Factor(Expression x)
    {
        if (!products.TryGetValue(x, out Product? product))
        {
            products[x] = product = x switch
            {
                { IsNoisy: false } => new Product(x, g.Zero, g.Zero),
                Element => Population(x),
                Binary { Operator: "*" } => Multiply(Factor(x[0]), Factor(x[1])),
                Binary { Operator: "/" } => Factor(x[0]) with { Value = g.Divide(Factor(x[0]).Value, x[1]) },
                Binary { Operator: "+" } => Sum(Factor(x[0]), Factor(x[1]), g.Add(Guard(x[0]), Guard(x[1]))),

                // X − 1 is negative by design below 1, so it is the sign of X that counts.
                Binary { Operator: "-" } when !x[1].IsNoisy => new Product(x, Factor(x[0]).OneIsNegative, g.Zero),
                Conditional => new Product(g.Select(x[0], Guard(x[1]), Guard(x[2])), g.Zero, g.Zero),
                _ => new Product(x, g.Zero, g.Zero),
            };
        }

        return product;
    }

    private Product Population(Expression x) => new(x, g.Less(x, Floor), g.Zero);

    private Product Sum(Product a, Product b, Expression sum) =>
        a.OneIsNegative.Is(0) || b.OneIsNegative.Is(0) ? new Product(sum, g.Zero, g.Zero) : Population(sum);

    private Product Multiply(Product a, Product b) => new(
        g.Multiply(a.Value, b.Value),
        g.Or(a.OneIsNegative, b.OneIsNegative),
        a.OneIsNegative == b.OneIsNegative
            ? a.OneIsNegative
            : g.Or(g.Or(a.TwoAreNegative, b.TwoAreNegative), g.And(a.OneIsNegative, b.OneIsNegative)));

    /// <summary>A value, with the conditions that at least one and at least two of its factors are negative populations.</summary>
    private sealed record Product(Expression Value, Expression OneIsNegative, Expression TwoAreNegative);
}
