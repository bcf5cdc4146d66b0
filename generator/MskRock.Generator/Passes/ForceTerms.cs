using MskRock.Generator.Analysis;
using MskRock.Generator.Ir;
using MskRock.Generator.Schemes;

namespace MskRock.Generator.Passes;

/// <summary>±Coefficient·Multiplier·Value, where the coefficient is fixed during a step. Absent factors are 1.</summary>
internal sealed record ForceTerm(bool Negated, Expression? Coefficient, Expression? Multiplier, Expression Value)
{
    /// <summary>What makes the term zero, if it is one of the <see cref="SeldomGuards"/>.</summary>
    public Expression? Guard { get; init; }
}

/// <summary>
/// Takes an output of <c>Fast</c> apart, so that an inner stage can fold its constants into the stage's weight and shorten the
/// chain of dependent operations. It regroups only the outermost sums and products, which changes the force by rounding and
/// nothing else: no function, division or comparison sees a different argument.
/// </summary>
internal sealed class ForceTerms
{
    private const int MostTerms = 4;
    private readonly Dictionary<Expression, int> depths;
    private readonly HashSet<Expression> points;

    // The locals that only one force reads, and nothing else.
    private readonly Dictionary<Expression, Expression> definitions;

    public ForceTerms(Recurrence inner)
    {
        points = [.. inner.Unknowns.Where(u => !u.Force.Is(0)).Select(u => u.Point)];
        points.UnionWith(inner.Following.OfType<Assign>().Select(each => each.Local));
        depths = points.ToDictionary(point => point, _ => 0);
        ILookup<Local, Local> uses = inner.Evaluation.UsedLocals().Concat(inner.Unknowns.SelectMany(u => u.Force.Nodes()).OfType<Local>())
            .ToLookup(local => local);
        bool isStraight = inner.Evaluation.All(statement => statement is Declare or Comment);
        definitions = inner.Evaluation.OfType<Declare>()
            .Where(each => isStraight && uses[each.Local].Count() == 1 && each.Value.Reads(Inputs.Local))
            .ToDictionary(each => (Expression)each.Local, each => each.Value);
        foreach (Statement statement in inner.Evaluation.Flatten())
        {
            if (statement.Target() is { } local)
            {
                depths[local] = Math.Max(Depth(local), Depth(statement.Operands()[0]));
            }
        }
    }

    /// <summary>The output as one term. A difference that is exactly zero stays so.</summary>
    public ForceTerm Factor(Expression output) => Peel(new ForceTerm(false, null, null, output));

    public bool IsPoint(Expression value) => points.Contains(value);

    /// <summary>Whether the value must wait for the stage before.</summary>
    public bool Moves(Expression value) => Depth(value) >= 0;

    /// <summary>The output as a sum, with last the term that is ready last.</summary>
    public IReadOnlyList<ForceTerm> Expand(Expression output)
    {
        List<ForceTerm> terms = [.. Distribute(Factor(output)).OrderBy(each => Depth(each.Value))];
        if (terms.Count > MostTerms)
        {
            return [Factor(output)];
        }

        if (terms[^1].Value is Binary { Operator: "*" } product)
        {
            bool leftFirst = Depth(product.Left) <= Depth(product.Right);
            terms[^1] = terms[^1] with { Multiplier = product[leftFirst ? 0 : 1], Value = product[leftFirst ? 1 : 0] };

            // Horner's rule: c·u·v + c·u is c·u·(v + 1).
            ForceTerm last = terms[^1];
            if (last.Guard is null && terms.Find(each => each == new ForceTerm(each.Negated, last.Coefficient, null, last.Multiplier!)) is { } lower)
            {
                terms[^1] = last with { Value = new Binary(IrType.Real, "+", last.Value, RealConstant.Of(lower.Negated == last.Negated ? 1 : -1)) };
                terms.Remove(lower);
            }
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

    private IEnumerable<ForceTerm> Distribute(ForceTerm whole) => whole is { Guard: null, Value: Binary { Operator: "+" or "-" } sum }
        ? Distribute(Peel(whole with { Value = sum.Left }))
            .Concat(Distribute(Peel(whole with { Value = sum.Right, Negated = whole.Negated != (sum.Operator == "-") })))
        : [whole];

    private ForceTerm Peel(ForceTerm whole) => whole.Value switch
    {
        Local when definitions.TryGetValue(whole.Value, out Expression? value) => Peel(whole with { Value = value }),
        Conditional choice when whole.Guard is null && SeldomGuards.IsGuarded(choice) && Moves(choice.Condition) =>
            Peel(whole with { Guard = choice.Condition, Value = choice.WhenFalse }),
        Unary { Operator: "-" } negation => Peel(whole with { Negated = !whole.Negated, Value = negation.Operand }),
        Binary { Operator: "*" } product when whole.Coefficient is null && InlinedTerm.IsInvariant(product.Left) =>
            Peel(whole with { Coefficient = product.Left, Value = product.Right }),
        Binary { Operator: "*" } product when whole.Coefficient is null && InlinedTerm.IsInvariant(product.Right) =>
            Peel(whole with { Coefficient = product.Right, Value = product.Left }),
        Binary { Operator: "*" } product
            when whole.Coefficient is null && Peel(whole with { Value = product.Left }) is { Coefficient: not null } left
                && left.Guard == whole.Guard =>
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
