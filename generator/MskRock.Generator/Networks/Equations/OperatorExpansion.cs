using MskRock.Generator.Algebra;
using MskRock.Generator.Ir;

namespace MskRock.Generator.Networks.Equations;

/// <summary>Writes SBML's operators in terms of the graph's few operations.</summary>
/// <param name="g">The graph.</param>
/// <param name="premises">Settles the conditions that are literals.</param>
/// <param name="negatives">Guards the bases of powers. Null in a formula that is only reported, and so is taken as it stands.</param>
internal sealed class OperatorExpansion(ExpressionGraph g, Premises premises, NegativePopulations? negatives)
{
    public Expression Apply(string name, IReadOnlyList<Expression> x) => name switch
    {
        "plus" => x.Aggregate(g.Zero, g.Add),
        "times" => x.Aggregate(g.One, g.Multiply),
        "minus" => x.Count == 1 ? g.Negate(x[0]) : g.Subtract(x[0], x[1]),
        "divide" => g.Divide(x[0], x[1]),
        "quotient" => g.Call("Round", g.Divide(g.Subtract(x[0], g.Remainder(x[0], x[1])), x[1])),
        "rem" => g.Remainder(x[0], x[1]),
        "power" => Power(x[0], x[1]),
        "root" => Power(x[1], Inverse(x[0])),
        "ln" => g.Call("Log", x[0]),
        "log" => x[0].Is(10) ? g.Call("Log10", x[1]) : g.Divide(g.Call("Log", x[1]), g.Call("Log", x[0])),
        "factorial" => Factorial(x[0]),
        "min" or "max" => x.Aggregate((a, b) => g.Call(Capitalized(name), a, b)),
        "eq" => Chain(x, g.Equal),
        "neq" => g.NotEqual(x[0], x[1]),
        "lt" => Chain(x, g.Less),
        "gt" => Chain(x, (a, b) => g.Less(b, a)),
        "leq" => Chain(x, (a, b) => g.LessOrEqual(a, b)),
        "geq" => Chain(x, (a, b) => g.LessOrEqual(b, a)),
        "and" => x.Aggregate(g.One, g.And),
        "or" => x.Aggregate(g.Zero, g.Or),
        "xor" => x.Aggregate(g.Zero, (a, b) => g.NotEqual(a, g.Truth(b))),
        "not" => g.Not(x[0]),
        "implies" => g.Or(g.Not(x[0]), x[1]),
        "piecewise" => Piecewise(x),
        _ when name.StartsWith("arc", StringComparison.Ordinal) => ReciprocalOf(name.Substring(3)) is { } plain
            ? g.Call("A" + plain, Inverse(x[0]))
            : g.Call("A" + name.Substring(3), x[0]),
        _ => ReciprocalOf(name) is { } plain ? Inverse(g.Call(Capitalized(plain), x[0])) : g.Call(Capitalized(name), x[0]),
    };

    private static string Capitalized(string name) => char.ToUpperInvariant(name[0]) + name.Substring(1);

    private static string? ReciprocalOf(string name) => name switch
    {
        "sec" => "cos",
        "csc" => "sin",
        "cot" => "tan",
        "sech" => "cosh",
        "csch" => "sinh",
        "coth" => "tanh",
        _ => null,
    };

    private Expression Inverse(Expression x) => g.Divide(g.One, x);

    private Expression Chain(IReadOnlyList<Expression> x, Func<Expression, Expression, Expression> relation) => x.Zip(x.Skip(1), relation).Aggregate(g.One, g.And);

    private Expression Piecewise(IReadOnlyList<Expression> x)
    {
        Expression result = x.Count % 2 == 1 ? x[x.Count - 1] : g.Constant(double.NaN);
        for (int piece = (x.Count / 2) - 1; piece >= 0; piece--)
        {
            (Expression value, Expression condition) = (x[2 * piece], x[(2 * piece) + 1]);
            result = !premises.IsLiteral(condition) || !(value.Varies || result.Varies) ? g.Select(condition, value, result)
                : premises.HoldsAlways(g.Truth(condition)) ? value
                : result;
        }

        return result;
    }

    private Expression Power(Expression x, Expression exponent)
    {
        Expression safe = negatives?.BaseOfPower(x, exponent) ?? x;

        // Products need no call, and can be shared with other laws.
        if (x.Varies && exponent is RealConstant { Value: 1 or 2 or 3 or 4 } whole)
        {
            return Enumerable.Repeat(safe, (int)whole.Value).Aggregate(g.Multiply);
        }

        return exponent.Is(0.5) ? g.Call("Sqrt", safe) : g.Call("Pow", safe, exponent);
    }

    /// <summary>Γ(n + 1) by Stirling's series, shifted to where five terms give full precision, and rounded for a whole n.</summary>
    private Expression Factorial(Expression n)
    {
        const int shift = 16;
        double[] series = [1.0 / 1188, -1.0 / 1680, 1.0 / 1260, -1.0 / 360, 1.0 / 12];
        Expression z = g.Add(n, g.Constant(shift));
        Expression inverseSquare = Inverse(g.Multiply(z, z));
        Expression correction = g.Divide(series.Aggregate(g.Zero, (sum, term) => g.Add(g.Multiply(sum, inverseSquare), g.Constant(term))), z);
        Expression rising = Enumerable.Range(1, shift - 1).Aggregate(g.One, (product, k) => g.Multiply(product, g.Add(n, g.Constant(k))));

        // Two halves of z^(z − 1/2), so that nothing overflows before the result does.
        Expression half = g.Call("Pow", z, g.Subtract(g.Divide(z, g.Constant(2)), g.Constant(0.25)));
        Expression rest = g.Multiply(g.Constant(Math.Sqrt(2 * Math.PI)), g.Multiply(g.Call("Exp", correction), g.Call("Exp", g.Negate(z))));
        Expression gamma = g.Multiply(g.Divide(g.Multiply(half, rest), rising), half);
        return g.Select(g.Equal(n, g.Call("Floor", n)), g.Call("Round", gamma), gamma);
    }
}
