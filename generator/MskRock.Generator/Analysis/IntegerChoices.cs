using MskRock.Generator.Ir;
using MskRock.Generator.Support;

namespace MskRock.Generator.Analysis;

/// <summary>
/// Holds integers that differ between paths, such as <c>x[0] &lt; 0 ? -1 : 1</c>, in doubles, which lanes have. That is exact
/// for choices, comparisons, and arithmetic that provably does not overflow.
/// </summary>
internal sealed class IntegerChoices(IReadOnlyList<Statement> body, Uniformity uniformity)
{
    private const double AnyInteger = -(double)int.MinValue;
    private readonly Dictionary<Local, double> bounds = [];

    /// <summary>Returns null unless the whole body then fits lanes.</summary>
    public static EquatableArray<Statement>? AsReals(IReadOnlyList<Statement> body, Uniformity uniformity)
    {
        EquatableArray<Statement> result = new IntegerChoices(body, uniformity).Rewrite();
        return new Uniformity(result).Obstacle is null ? result : (EquatableArray<Statement>?)null;
    }

    private EquatableArray<Statement> Rewrite()
    {
        // A local's bound is the most that is assigned to it. One that is still growing after a few rounds has none.
        List<(Local Local, Expression Value)> assignments =
            [.. body.Flatten().SelectMany(Assigned).Where(each => IsVaryingInteger(each.Local))];
        for (int round = 0, changes = 1; changes > 0; round++)
        {
            changes = 0;
            foreach ((Local local, Expression value) in assignments.Where(each => Math.Min(AnyInteger, Bound(each.Value)) > Bound(each.Local)))
            {
                bounds[local] = round < 8 ? Math.Min(AnyInteger, Bound(value)) : AnyInteger;
                changes++;
            }
        }

        return body.Rewrite(Map, statement => statement switch
        {
            Declare declare when IsVaryingInteger(declare.Local) => new Declare(Widened(declare.Local), Real(declare.Value)),
            Assign assign when IsVaryingInteger(assign.Local) => new Assign(Widened(assign.Local), Real(assign.Value)),
            _ => statement,
        });
    }

    private static IEnumerable<(Local Local, Expression Value)> Assigned(Statement statement) =>
        statement is Declare declare ? [(declare.Local, declare.Value)] : statement is Assign assign ? [(assign.Local, assign.Value)] : [];

    private static Local Widened(Local local) => new(IrType.Real, local.Name);

    private bool IsVaryingInteger(Expression value) => value.Type == IrType.Integer && uniformity.Varies(value);

    private Expression Map(Expression expression) => expression switch
    {
        Conversion conversion when conversion.Type == IrType.Real && IsVaryingInteger(conversion.Operand) =>
            Real(Map(conversion.Operand)),
        Binary comparison when comparison.Type == IrType.Boolean && comparison.Operands.Any(IsVaryingInteger) =>
            comparison.WithOperands(operand => Real(Map(operand))),
        _ => expression.WithOperands(Map),
    };

    // Integers have no negative zero, which "0 −" and "+ 0" keep out.
    private Expression Real(Expression integer) => integer switch
    {
        IntegerConstant constant => RealConstant.Of(constant.Value),
        _ when !IsVaryingInteger(integer) => new Conversion(IrType.Real, integer),
        Local local => Widened(local),
        Conditional choice => new Conditional(choice.Condition, Real(choice.WhenTrue), Real(choice.WhenFalse)),
        Call { Function: "Sign" } sign => new Call(IrType.Real, sign.Function, [sign[0]]),
        Unary { Operator: "-" } minus when Bound(integer) < AnyInteger => new Binary(IrType.Real, "-", RealConstant.Of(0), Real(minus.Operand)),
        Binary { Operator: "+" or "-" } sum when Bound(integer) < AnyInteger =>
            new Binary(IrType.Real, sum.Operator, Real(sum.Left), Real(sum.Right)),
        Binary { Operator: "*" } product when Bound(integer) < AnyInteger =>
            new Binary(IrType.Real, "+", new Binary(IrType.Real, "*", Real(product.Left), Real(product.Right)), RealConstant.Of(0)),
        _ => new Conversion(IrType.Real, integer),
    };

    private double Bound(Expression integer) => integer switch
    {
        IntegerConstant constant => Math.Abs((double)constant.Value),
        Local local when IsVaryingInteger(local) => bounds.TryGetValue(local, out double bound) ? bound : 0,
        Conditional choice => Math.Max(Bound(choice.WhenTrue), Bound(choice.WhenFalse)),
        Call { Function: "Sign" } => 1,
        Unary { Operator: "-" } minus => Bound(minus.Operand),
        Binary { Operator: "+" or "-" } sum => Math.Min(AnyInteger, Bound(sum.Left) + Bound(sum.Right)),
        Binary { Operator: "*" } product => Math.Min(AnyInteger, Bound(product.Left) * Bound(product.Right)),
        _ => AnyInteger,
    };
}
