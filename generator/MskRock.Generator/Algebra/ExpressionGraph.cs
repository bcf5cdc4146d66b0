using MskRock.Generator.Ir;

namespace MskRock.Generator.Algebra;

/// <summary>
/// Builds real and Boolean expressions in which equal parts are one object, so that expanding definitions cannot take exponential
/// time or memory. Simplification never changes a result, except perhaps the sign of a zero. As in SBML, a condition may stand for
/// 1 or 0, and a number for the condition that it is not 0.
/// </summary>
/// <param name="check">Sees each new expression, and may throw to enforce a limit.</param>
internal sealed class ExpressionGraph(Action<Expression>? check = null)
{
    private readonly Dictionary<Expression, Expression> known = [];

    public int Count => known.Count;

    public Expression Zero => Constant(0);

    public Expression One => Constant(1);

    public Expression True => Share(new BooleanConstant(true));

    public Expression False => Share(new BooleanConstant(false));

    public Expression Time => Share(new Time());

    public Expression Constant(double value) => Share(RealConstant.Of(value));

    public ModelParameter Parameter(int slot, Expression otherwise) => Share(new ModelParameter(slot, Real(otherwise)));

    public Element State(int slot, bool isNoisy) => Share(new Element(Arrays.State, new IntegerConstant(slot), isNoisy));

    public Element Increment(int slot) => Share(new Element(Arrays.Increments, new IntegerConstant(slot)));

    public Expression Add(Expression a, Expression b) =>
        a.Is(0) ? Real(b)
        : b.Is(0) ? Real(a)
        : b is Unary { Operator: "-" } or RealConstant { Value: < 0 } ? Subtract(a, Negate(b))
        : Apply("+", a, b);

    public Expression Subtract(Expression a, Expression b) => b.Is(0) ? Real(a) : a.Is(0) ? Negate(b) : Apply("-", a, b);

    public Expression Multiply(Expression a, Expression b) =>
        a.Is(1) ? Real(b) : b.Is(1) ? Real(a) : a.Is(-1) ? Negate(b) : Apply("*", a, b);

    public Expression Divide(Expression a, Expression b) => b.Is(1) ? Real(a) : b.Is(2) ? Multiply(a, Constant(0.5)) : Apply("/", a, b);

    public Expression Remainder(Expression a, Expression b) => Apply("%", a, b);

    public Expression Negate(Expression a) => a is Unary { Operator: "-" } negation ? negation.Operand : Make(new Unary("-", Real(a)));

    public Expression Less(Expression a, Expression b) => Compare("<", a, b);

    public Expression LessOrEqual(Expression a, Expression b) => Compare("<=", a, b);

    public Expression Equal(Expression a, Expression b) => Compare("==", a, b);

    public Expression NotEqual(Expression a, Expression b) => Compare("!=", a, b);

    /// <summary>A number as it is, or a condition as 1 or 0.</summary>
    public Expression Real(Expression a) => a.Type == IrType.Boolean ? Select(a, One, Zero) : a;

    /// <summary>A condition as it is, or the condition that a number is not 0.</summary>
    public Expression Truth(Expression a) =>
        a.Type == IrType.Boolean ? a
        : a is Conditional choice && choice.WhenTrue.Is(1) && choice.WhenFalse.Is(0) ? choice.Condition
        : NotEqual(a, Zero);

    public Expression Not(Expression a) => Make(new Unary("!", Truth(a)));

    public Expression And(Expression a, Expression b) =>
        a.Is(0) || b.Is(0) ? False : a.Is(1) || a == b ? Truth(b) : b.Is(1) ? Truth(a) : Connect("&&", a, b);

    public Expression Or(Expression a, Expression b) => a.Is(0) || a == b ? Truth(b) : b.Is(0) ? Truth(a) : Connect("||", a, b);

    public Expression Select(Expression condition, Expression whenTrue, Expression whenFalse) =>
        condition.IsConstant() ? Real(condition.Is(0) ? whenFalse : whenTrue)
        : whenTrue == whenFalse ? Real(whenTrue)
        : Make(new Conditional(Truth(condition), Real(whenTrue), Real(whenFalse)));

    public Expression Call(string function, params Expression[] arguments) =>
        Make(new Call(IrType.Real, function, [.. arguments.Select(Real)]));

    /// <summary>Any expression whose operands are already in the graph, with its constants folded.</summary>
    public Expression Make(Expression node) => Share(ConstantFolding.Fold(node) ?? node);

    private Expression Apply(string symbol, Expression a, Expression b) => Make(new Binary(IrType.Real, symbol, Real(a), Real(b)));

    private Expression Compare(string symbol, Expression a, Expression b) => Make(new Binary(IrType.Boolean, symbol, Real(a), Real(b)));

    private Expression Connect(string symbol, Expression a, Expression b) => Make(new Binary(IrType.Boolean, symbol, Truth(a), Truth(b)));

    private T Share<T>(T node)
        where T : Expression
    {
        if (known.TryGetValue(node, out Expression? first))
        {
            return (T)first;
        }

        check?.Invoke(node);
        known[node] = node;
        return node;
    }
}
