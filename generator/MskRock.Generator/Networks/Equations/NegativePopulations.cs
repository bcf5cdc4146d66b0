using MskRock.Generator.Algebra;
using MskRock.Generator.Ir;

namespace MskRock.Generator.Networks.Equations;

/// <summary>
/// Noise takes rare species below zero. States are never clamped, which would bias their means. Instead this rewrites laws, so that a
/// negative population counts as zero in the places that <see cref="SignRule"/> chooses.
/// </summary>
internal sealed class NegativePopulations(ExpressionGraph g, Premises premises)
{
    // Added to a denominator or a logarithm's argument that can die out, so that 0/0 and 0·ln 0 are 0. It changes no other value.
    private const double Trace = 1e-100;

    // Ordinary noise takes no population so many molecules below zero.
    private const double Depth = 10;

    private readonly Dictionary<(Expression, Expression), Expression> clamped = [];
    private readonly Dictionary<Expression, Expression> zeroed = [];
    private readonly Dictionary<Expression, Expression> vanishing = [];

    /// <summary>Populations below this count as negative. Without noise none does, and the equation is exactly the file's.</summary>
    public Expression Floor => g.Select(premises.HasNoise, g.Zero, Never);

    /// <summary>When each species starts below zero, or is set there. It then stands for something else, such as a voltage.</summary>
    public Dictionary<Expression, Expression> Signed { get; } = [];

    public Remainders Remainders { get; } = new(g, premises);

    private Expression Never => g.Constant(double.NegativeInfinity);

    public Expression IsNegative(Expression population) => IsExempt(population) ? g.False : g.Less(population, Floor);

    /// <summary>The law with every negative population as zero, except in an inequality, which may be the modeller's own guard.</summary>
    public Expression AsZero(Expression law) => !law.IsNoisy ? law : zeroed.Remember(law, () => law switch
    {
        Element => IsExempt(law) ? law : AtLeast(law, Floor),
        Binary { Operator: "<" or "<=" } => law,
        Call { Function: "Max" } when law[0] is Element && (law[1] == Floor || law[1].Is(0)) => law,
        _ when Remainders.In(law) is { } remainder => WithoutDeficit(Rebuild(law, AsZero), AsZero(remainder)),
        _ => Rebuild(law, AsZero),
    });

    /// <summary>The same, but a population keeps its sign where every part of the law that holds it is signed.</summary>
    public Expression AsZeroOutside(Expression law, Func<Expression, bool> isSigned)
    {
        Dictionary<Expression, Expression> done = [];
        Expression Rewrite(Expression x) => !isSigned(x) ? AsZero(x) : x is Element ? x : done.Remember(x, () => Rebuild(x, Rewrite));
        return Rewrite(law);
    }

    /// <summary>The law with each of its populations, if negative, as zero under that population's condition.</summary>
    public Expression AsZeroWhere(Expression law, IReadOnlyDictionary<Expression, Expression> conditions)
    {
        Dictionary<Expression, Expression> done = [];
        Expression Rewrite(Expression x) => !x.IsNoisy || IsExempt(x) ? x
            : x is Element ? AtLeast(x, g.Select(conditions[x], Floor, Never))
            : done.Remember(x, () => Rebuild(x, Rewrite));
        return Rewrite(law);
    }

    /// <summary>The law with the deficit of each of some populations counted only as far as all products are above a depth.</summary>
    public Expression Sparing(Expression law, List<Expression> populations, List<Expression> products)
    {
        Expression Room(Expression population, Expression product) => g.Call("Max", g.Add(product, g.Select(
            g.And(premises.HasNoise, g.Not(g.Either(Signed[population], Signed[product]))),
            g.Divide(g.Constant(Depth), premises.SystemSize),
            g.Constant(double.PositiveInfinity))), g.Zero);
        Dictionary<Expression, Expression> done = [];
        Expression Rewrite(Expression x) => !x.IsNoisy ? x
            : populations.Contains(x) ? products.Aggregate(x, (level, product) => AtLeast(level, g.Negate(Room(x, product))))
            : x is Element ? x : done.Remember(x, () => g.Make(x.WithOperands(Rewrite)));
        return Rewrite(law);
    }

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
        return x is Element && !IsExempt(x) ? Clamp(x, floor) : AtLeast(Clamp(x, floor), g.Select(isWhole, Never, g.Zero));
    }

    private bool IsExempt(Expression x) => Signed.TryGetValue(x, out Expression? condition) && premises.Holds(condition);

    private Expression AtLeast(Expression x, Expression floor) => floor == Never ? x : g.Call("Max", x, floor);

    /// <summary>Clamps each population in a product or quotient, so that K/x goes to infinity and not to zero.</summary>
    private Expression Clamp(Expression x, Expression floor)
    {
        if (!clamped.TryGetValue((x, floor), out Expression? result))
        {
            clamped[(x, floor)] = result = x switch
            {
                Element { IsNoisy: true } when !IsExempt(x) => AtLeast(x, floor),
                Binary { IsNoisy: true, Operator: "*" or "/" } => g.Make(x.WithOperands(operand => Clamp(operand, floor))),
                _ => x,
            };
        }

        return result;
    }

    /// <summary>K + max(R, 0), from the denominator K + R and the remainder R.</summary>
    private Expression WithoutDeficit(Expression denominator, Expression remainder) =>
        g.Call("Max", denominator, g.Add(g.Subtract(denominator, remainder), Floor));

    private Expression Rebuild(Expression x, Func<Expression, Expression> rewrite)
    {
        Expression? singular = x switch
        {
            Binary { Operator: "/" } => x[1],
            Call { Function: "Log" or "Log10" or "Pow" } => x[0],
            _ => null,
        };

        // A trace would show under a small positive exponent, so there it must not stay.
        bool NeedsTrace(Expression operand) => x is not Call { Function: "Pow" }
            ? premises.CallsForGuard(Vanishes(operand))
            : premises.CallsForGuard(g.And(premises.IsNegative(x[1]), Vanishes(operand))) && premises.Holds(g.LessOrEqual(x[1], g.Zero));
        return g.Make(x.WithOperands(operand => operand == singular && operand.IsNoisy && NeedsTrace(operand)
            ? g.Add(rewrite(operand), g.Select(premises.HasNoise, g.Constant(Trace), g.Zero))
            : rewrite(operand)));
    }

    /// <summary>The condition that the value may be zero once populations have died out.</summary>
    private Expression Vanishes(Expression x) => !x.Varies ? g.Equal(x, g.Zero) : !x.IsNoisy ? g.False : vanishing.Remember(x, () => x switch
    {
        Element => g.True,
        Binary { Operator: "+" or "-" } => g.All(x.Operands, Vanishes),
        Binary { Operator: "*" } or Call { Function: "Min" } => g.Any(x.Operands, Vanishes),
        Conditional => g.Either(Vanishes(x[1]), Vanishes(x[2])),
        _ => Vanishes(x[0]),
    });
}
