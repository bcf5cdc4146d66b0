using MskRock.Generator.Algebra;
using MskRock.Generator.Ir;

namespace MskRock.Generator.Networks.Equations;

/// <summary>One direction of a reaction, or a rate rule.</summary>
internal sealed class Channel
{
    private readonly ExpressionGraph g;

    public Channel(ExpressionGraph g, Premises premises, Expression rate, IReadOnlyList<Change> changes)
    {
        (this.g, Rate, Changes) = (g, rate, changes);
        Consumed = [.. changes.Where(change => premises.Holds(g.Less(Size(change), g.Zero))).Select(change => change.Component)];
        Produced = [.. changes.Where(change => premises.Holds(g.Less(g.Zero, Size(change)))).Select(change => change.Component)];
    }

    /// <summary>As the file has it.</summary>
    public Expression Rate { get; }

    public IReadOnlyList<Change> Changes { get; }

    public IReadOnlyList<Expression> Consumed { get; }

    public IReadOnlyList<Expression> Produced { get; }

    /// <summary>How many of a species it makes; negative if it consumes them.</summary>
    public Expression Net(Expression species) => Changes.FirstOrDefault(change => change.Component == species) is { } own ? Size(own) : g.Zero;

    // A stoichiometry that varies may be a gain, which is the case to guard against.
    private Expression Size(Change change) => change.Coefficient.Varies ? g.One : change.Coefficient;
}
