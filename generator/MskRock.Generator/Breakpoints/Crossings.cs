using MskRock.Generator.Algebra;
using MskRock.Generator.Ir;

namespace MskRock.Generator.Breakpoints;

/// <summary>Solves for the times at which a piece is zero, as calls that add them to the runtime's list.</summary>
internal sealed class Crossings(ExpressionGraph g, Pieces pieces, Func<string, Local> newReal)
{
    // A wave that crosses more levels than this, or a period that holds more of another, is too fine a staircase to land on.
    private const double MostLevels = 1000;

    public IEnumerable<Statement> Of(Piece piece)
    {
        if (piece.IsFlat)
        {
            return [];
        }

        Expression root = pieces.Quotient(piece.Intercept.Is(0) ? piece.Intercept : g.Negate(piece.Intercept), piece.Slope);
        return (piece.Curve, piece.Strides) switch
        {
            (null, []) => [new Invoke("list.At", [root])],
            (null, [var stride]) => [new Invoke("list.Every", [pieces.Quotient(stride, piece.Slope), root])],

            // As in t % week % day, the later period starts afresh in each earlier one.
            (null, [var outer, var inner, ..]) => Levels(piece with { Strides = [outer] }, inner, g.Zero, Exactly("Abs", outer)),
            ({ } curve, []) => Inverse(curve.Function, root).SelectMany(each => pieces.Subtract([curve.Argument], [each])).SelectMany(Of),
            ({ Function: "Sin" or "Cos" or "Tanh" }, [var stride, ..]) => Levels(
                piece with { Strides = [] }, stride, g.Subtract(piece.Intercept, Size(piece)), g.Add(piece.Intercept, Size(piece))),
            _ => [],
        };
    }

    // These functions do not round, so their constants can be folded.
    private Expression Exactly(string function, Expression value) =>
        value.IsConstant() ? g.Constant(g.Call(function, value).Nominal) : g.Call(function, value);

    private Expression Size(Piece wave) => Exactly("Abs", wave.Slope);

    // The arguments at which a function has a value. Where there are none they are NaN, which the list ignores.
    private Piece[] Inverse(string function, Expression value)
    {
        Piece At(Expression argument) => new(g.Zero, argument);
        Piece EachTurn(Expression angle) => new(g.Zero, angle, [g.Constant(2 * Math.PI)]);
        return function switch
        {
            "Sin" => [EachTurn(g.Call("Asin", value)), EachTurn(g.Subtract(g.Constant(Math.PI), g.Call("Asin", value)))],
            "Cos" => [EachTurn(g.Call("Acos", value)), EachTurn(g.Negate(g.Call("Acos", value)))],
            "Exp" => [At(g.Call("Log", value))],
            "Log" => [At(g.Call("Exp", value))],
            "Tanh" => [At(g.Call("Atanh", value))],
            "Sqrt" => [At(g.Multiply(value, value))],
            "Square" => [At(g.Call("Sqrt", value)), At(g.Negate(g.Call("Sqrt", value)))],
            _ => [At(g.Divide(g.One, value))],
        };
    }

    // The times at which a piece equals each multiple of a stride, from just below one bound to just above another.
    private Statement[] Levels(Piece piece, Expression stride, Expression low, Expression high)
    {
        (Local n, Expression step) = (newReal("level"), Exactly("Abs", stride));
        (Expression first, Expression last) = (Exactly("Floor", g.Divide(low, step)), Exactly("Ceiling", g.Divide(high, step)));
        Expression count = g.Subtract(last, first), level = g.Multiply(g.Add(first, n), step);
        IEnumerable<Statement> body = Of(piece with { Intercept = g.Subtract(piece.Intercept, level) });
        Expression goesOn = g.And(g.LessOrEqual(n, count), g.LessOrEqual(count, g.Constant(MostLevels)));
        return [new Assign(n, g.Zero), new While(goesOn, [.. body, new Assign(n, g.Add(n, g.One))])];
    }
}
