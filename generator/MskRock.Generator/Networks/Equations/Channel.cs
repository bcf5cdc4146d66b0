using MskRock.Generator.Ir;

namespace MskRock.Generator.Networks.Equations;

/// <summary>One direction of a reaction, or a rate rule.</summary>
/// <param name="rate">Its rate, as the file has it.</param>
/// <param name="changes">What it does to the state.</param>
internal sealed class Channel(Expression rate, IReadOnlyList<Change> changes)
{
    public Expression Rate => rate;

    public IReadOnlyList<Change> Changes => changes;

    public IReadOnlyList<Expression> Consumed { get; } = [.. changes.Where(change => Size(change) < 0).Select(change => change.Component)];

    public IReadOnlyList<Expression> Produced { get; } = [.. changes.Where(change => Size(change) > 0).Select(change => change.Component)];

    /// <summary>How many of a species it makes, under the file's own parameters; negative if it consumes them.</summary>
    public double Net(Expression species) => changes.Where(change => change.Component == species).Sum(Size);

    // A stoichiometry that varies may be a gain, which is the case to guard against.
    private static double Size(Change change) => change.Coefficient.Varies ? 1 : change.Coefficient.Nominal;
}
