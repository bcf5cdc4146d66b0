using MskRock.Generator.Analysis;
using MskRock.Generator.Ir;
using MskRock.Generator.Schemes;
using MskRock.Generator.Support;

namespace MskRock.Generator.Passes;

/// <summary>
/// Shortens the outermost sums of a drift: literal multiples of one value are collected, and a product joins its addition. That changes
/// the drift by rounding and nothing else. Brackets are kept, and no function, division or comparison sees a different argument.
/// </summary>
internal sealed class FusedSums
{
    // The locals that are a literal multiple of a component or of another local.
    private readonly Dictionary<Expression, Summand> multiples = [];

    /// <summary>A body with branches is returned as it is.</summary>
    public static EquatableArray<Statement> Apply(EquatableArray<Statement> unrolled)
    {
        if (!unrolled.All(statement => statement is Declare or Store or Comment))
        {
            return unrolled;
        }

        (var sums, HashSet<Expression> arguments) = (new FusedSums(), Arguments(unrolled));
        List<Statement> body = [.. unrolled.Select(statement => statement switch
        {
            Store store => store with { Value = sums.Fuse(store.Value) },
            Declare declare => sums.Fuse(declare, arguments.Contains(declare.Local)),
            _ => statement,
        })];
        return Scheduler.Schedule(DeadCode.RemoveWithComments(body));
    }

    // The locals that anything but an outermost sum reads.
    private static HashSet<Expression> Arguments(EquatableArray<Statement> body)
    {
        HashSet<Expression> found = [];
        foreach (Statement statement in body.Reverse())
        {
            bool isArgument = statement is Declare declare && found.Contains(declare.Local);
            IEnumerable<Expression> parts =
                isArgument ? statement.Operands() : statement.Operands().SelectMany(Leaves).Where(leaf => leaf is not Local);
            found.UnionWith(parts.SelectMany(Walk.Nodes).OfType<Local>());
        }

        return found;

        static IEnumerable<Expression> Leaves(Expression sum) =>
            Summands(sum).SelectMany(each => IsSum(each.Value) ? Leaves(each.Value) : [each.Value]);
    }

    private static bool IsSum(Expression value) => value is Binary { Operator: "+" or "-" } && value.Type == IrType.Real && Moves(value);

    private static bool Moves(Expression value) => !InlinedTerm.IsInvariant(value);

    // From left to right. A sum in brackets is one summand.
    private static List<Summand> Summands(Expression sum)
    {
        List<Summand> reversed = [];
        for (; IsSum(sum); sum = sum[0])
        {
            reversed.Add(Multiple(((Binary)sum).Operator == "+" ? 1 : -1, sum[1]));
        }

        return [Multiple(1, sum), .. Enumerable.Reverse(reversed)];
    }

    private static IEnumerable<Expression> Factors(Expression value) =>
        value is Binary { Operator: "*" } ? value.Operands.SelectMany(Factors) : [value];

    private static Summand Multiple(double factor, Expression value) => value switch
    {
        Unary { Operator: "-" } when value.Type == IrType.Real => Multiple(-factor, value[0]),
        Binary { Operator: "*", Left: RealConstant literal } when Math.Abs(factor) == 1 => new(factor * literal.Value, value[1]),
        Binary { Operator: "*", Right: RealConstant literal } when Math.Abs(factor) == 1 => new(factor * literal.Value, value[0]),
        _ => new(factor, value),
    };

    private Declare Fuse(Declare declare, bool isArgument)
    {
        if (Summands(declare.Value) is [{ Value: Element or Local } multiple] && declare.Local.Type == IrType.Real)
        {
            multiples[declare.Local] = Resolve(multiple);
        }

        return isArgument || declare.Local.Type != IrType.Real ? declare : declare with { Value = Fuse(declare.Value) };
    }

    private Summand Resolve(Summand summand) =>
        multiples.TryGetValue(summand.Value, out Summand known) && (summand.IsUnit || known.IsUnit)
            ? known with { Factor = summand.Factor * known.Factor }
            : summand;

    private Expression Fuse(Expression sum)
    {
        List<Summand> summands = [.. Summands(sum).Select(Resolve).GroupBy(each => each.Value, each => each.Factor)
            .Select(alike => new Summand(alike.Sum(), IsSum(alike.Key) ? Fuse(alike.Key) : SeldomGuards.WithOneTest(alike.Key)))];

        // Fused, k·x − k·y would be a rounding error where x equals y, and that could break a symmetry.
        summands = [.. summands.Select(each => each with { StaysApart = summands.Exists(each.Mirrors) })];

        // The first two commute exactly, and only the later of them can join the addition.
        if (summands is [{ Product: not null }, { Product: null }, ..])
        {
            summands.Reverse(0, 2);
        }

        return summands.Skip(1).Aggregate(summands[0].Alone, (total, next) => next.AddedTo(total));
    }

    private readonly record struct Summand(double Factor, Expression Value)
    {
        public bool IsUnit => Math.Abs(Factor) == 1;

        public bool StaysApart { get; init; }

        /// <summary>Its two factors, if it has a multiplication to spare.</summary>
        public (Expression Left, Expression Right)? Product =>
            StaysApart || !Moves(Value) ? null
            : !IsUnit ? (RealConstant.Of(Factor), Value)
            : Value is Binary { Operator: "*" } ? (Factor < 0 ? new Unary("-", Value[0]) : Value[0], Value[1])
            : null;

        public Expression Alone =>
            !IsUnit ? new Binary(IrType.Real, "*", RealConstant.Of(Factor), Value) : Factor < 0 ? new Unary("-", Value) : Value;

        public bool Mirrors(Summand other) => Factor == -other.Factor && (!IsUnit || Factors(Value).Intersect(Factors(other.Value)).Any());

        public Expression AddedTo(Expression sum) => Product is var (left, right)
            ? Notation.Apply(KernelFunctions.Fma, left, right, sum)
            : new Binary(IrType.Real, Factor < 0 ? "-" : "+", sum, (this with { Factor = Math.Abs(Factor) }).Alone);
    }
}
