using MskRock.Generator.Ir;

namespace MskRock.Generator.Rows;

/// <summary>How the values in a part's loop depend on its counter.</summary>
internal sealed class TurnFacts
{
    // What an offset's unknown sizes are taken for, to guess which of two is the larger.
    private const double UsualSize = 1000;
    private readonly Local counter;
    private readonly HashSet<Local> moving, inner;
    private readonly Dictionary<Local, Expression> definitions;

    public TurnFacts(Part part)
    {
        List<Statement> settings = [.. part.Body.Flatten().Where(each => each.Target() is not null)];
        (counter, inner) = (part.Loop!.Counter, [.. settings.Select(each => each.Target()!)]);
        definitions = settings.GroupBy(each => each.Target()!).Where(all => all.Count() == 1).ToDictionary(all => all.Key, all => all.First().Operands()[0]);
        moving = [counter];
        for (int known = 0; known != moving.Count;)
        {
            known = moving.Count;
            moving.UnionWith([.. settings.Where(each => Moves(each.Operands()[0])).Select(each => each.Target()!)]);
        }
    }

    /// <summary>Whether it may differ between turns that take the same branches, for another reason than the state.</summary>
    public bool Moves(Expression expression) => expression.Nodes().Any(node => node is Local local && moving.Contains(local));

    /// <summary>Whether the part's loop declares it.</summary>
    public bool IsInner(Local local) => inner.Contains(local) || local == counter;

    /// <summary>What an index adds to the counter, if that is the same in every turn; else null.</summary>
    public Expression? OffsetOf(Expression index) => index switch
    {
        _ when index == counter => new IntegerConstant(0),
        _ when Checks.Unchecked(index) is { } plain => OffsetOf(plain),
        Local local when definitions.TryGetValue(local, out Expression? value) => OffsetOf(value),
        Binary { Operator: "+" or "-" } sum when IsFixed(sum.Right) && OffsetOf(sum.Left) is { } left => new Binary(sum.Type, sum.Operator, left, sum.Right),
        Binary { Operator: "+" } sum when IsFixed(sum.Left) && OffsetOf(sum.Right) is { } right => new Binary(sum.Type, "+", sum.Left, right),
        _ => null,
    };

    /// <summary>A likely value of an offset.</summary>
    public static double Guess(Expression offset, IEnumerable<Statement> prelude) => offset switch
    {
        IntegerConstant constant => constant.Value,
        Binary { Operator: "+" or "-" or "*" or "/" } => Arithmetic.Evaluate(
            new Binary(IrType.Real, ((Binary)offset).Operator, offset[0], offset[1]), Guess(offset[0], prelude), Guess(offset[1], prelude), 0),
        Local when prelude.OfType<Declare>().FirstOrDefault(each => each.Local == offset) is { } declare => Guess(declare.Value, prelude),
        _ => UsualSize,
    };

    private bool IsFixed(Expression expression) => !expression.Nodes().OfType<Local>().Any(IsInner);
}
