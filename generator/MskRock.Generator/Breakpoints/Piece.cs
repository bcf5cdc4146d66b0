using MskRock.Generator.Algebra;
using MskRock.Generator.Ir;
using MskRock.Generator.Support;

namespace MskRock.Generator.Breakpoints;

/// <summary>
/// A form that a value has for some stretch of time: Slope·T + Intercept, plus any whole multiple of each stride. T is the time, or
/// a curve. For example, <c>t % p</c> is t with the stride p, and <c>Abs(t − a)</c> has the two pieces t − a and a − t.
/// </summary>
internal sealed record Piece(Expression Slope, Expression Intercept, EquatableArray<Expression> Strides = default, Curve? Curve = null)
{
    public bool IsFlat => Slope.Is(0);

    public bool IsConstant => IsFlat && Strides.Count == 0;

    public Piece Map(Func<Expression, Expression> map) =>
        this with { Slope = map(Slope), Intercept = map(Intercept), Strides = [.. Strides.Select(map)] };
}

/// <summary>A function that can be inverted, such as Sin or Exp, of another piece.</summary>
internal sealed record Curve(string Function, Piece Argument);

/// <summary>Arithmetic on the pieces that are known of values. A result that is no piece, such as t·t, is left out.</summary>
internal sealed class Pieces(ExpressionGraph g)
{
    // Each choice in a sum doubles its pieces. Times that depend on more choices than this allows are missed.
    private const int Most = 64;

    public Piece[] Time => [new Piece(g.One, g.Zero)];

    public Piece[] WholeNumbers => [new Piece(g.Zero, g.Zero, [g.One])];

    public static Piece[] Either(IEnumerable<Piece?> pieces) => [.. pieces.OfType<Piece>().Distinct().Take(Most)];

    public Piece[] Constant(Expression value) => [new Piece(g.Zero, value)];

    public Piece[] Negate(Piece[] a) =>
        [.. a.Select(piece => piece.Map(part => part.Is(0) ? part : g.Negate(part)) with { Strides = piece.Strides })];

    public Piece[] Subtract(Piece[] a, Piece[] b) => Add(a, Negate(b));

    public Piece[] Add(Piece[] a, Piece[] b) => Pairs(a, b, (p, q) => p.IsFlat || q.IsFlat || p.Curve == q.Curve
        ? new Piece(g.Add(p.Slope, q.Slope), g.Add(p.Intercept, q.Intercept), [.. p.Strides.Union(q.Strides)], (p.IsFlat ? q : p).Curve)
        : null);

    public Piece[] Multiply(Piece[] a, Piece[] b) => Pairs(a, b, (p, q) =>
        p.IsConstant ? Scale(q, p.Intercept) : q.IsConstant ? Scale(p, q.Intercept) : p == q ? Apply("Square", [p])[0] : null);

    public Piece[] Divide(Piece[] a, Piece[] b) => Pairs(a, b, (p, q) =>
        q.IsConstant ? p.Map(part => Quotient(part, q.Intercept)) : p.IsConstant ? Scale(Apply("Inverse", [q])[0], p.Intercept) : null);

    /// <summary>The first, plus any whole multiple of the second.</summary>
    public static Piece[] Stride(Piece[] a, Piece[] b) =>
        Pairs(a, b, (p, q) => q.IsConstant ? p with { Strides = [.. p.Strides.Union([q.Intercept])] } : null);

    public Piece[] Apply(string function, Piece[] a) => [.. a.Select(piece => new Piece(g.One, g.Zero, [], new Curve(function, piece)))];

    /// <summary>a/b, written so that the period of t/p comes out as p itself and not as a rounded 1/(1/p).</summary>
    public Expression Quotient(Expression a, Expression b) => a.Is(0) ? a
        : b.Is(-1) ? g.Negate(a)
        : b is Unary negation ? Quotient(g.Negate(a), negation.Operand)
        : b is not Binary { Operator: "/" } ratio ? g.Divide(a, b)
        : a is Binary { Operator: "/" } other && other.Right == ratio.Right ? g.Divide(other.Left, ratio.Left)
        : g.Divide(g.Multiply(a, ratio.Right), ratio.Left);

    private static Piece[] Pairs(Piece[] a, Piece[] b, Func<Piece, Piece, Piece?> combine) => Either(a.SelectMany(_ => b, combine));

    private Piece Scale(Piece piece, Expression factor) =>
        factor.Is(0) ? Constant(factor)[0] : piece.Map(part => part.Is(0) ? part : g.Multiply(part, factor));
}
