using MskRock.Generator.Ir;
using MskRock.Generator.Support;

namespace MskRock.Generator.Rows;

/// <summary>A loop whose turns do not depend on each other, or a single statement that stores, with all that it needs before it.</summary>
/// <param name="Prelude">What runs once before the turns. It stores nothing, and has no loop.</param>
/// <param name="Loop">Null for a single statement.</param>
/// <param name="Body">One turn, without the step of its counter.</param>
internal sealed record Part(EquatableArray<Statement> Prelude, CountedLoop? Loop, EquatableArray<Statement> Body)
{
    /// <summary>What stands for the counters of the loops around a part.</summary>
    public static readonly IReadOnlyList<Local> OuterCounters = [new(IrType.Integer, "<outer>"), new(IrType.Integer, "<middle>")];

    /// <summary>The same turn on a vector of consecutive ones, if there is such a thing.</summary>
    public EquatableArray<Statement>? VectorBody { get; init; }

    /// <summary>What slides along the state in <see cref="VectorBody"/>.</summary>
    public EquatableArray<Stencil> Stencils { get; init; } = [];

    /// <summary>The part as it would run alone.</summary>
    public EquatableArray<Statement> Whole => [.. Prelude, .. Loop?.Around(Body) ?? Body];

    /// <summary>The same without what no store and no requirement needs.</summary>
    public Part Trimmed()
    {
        HashSet<Local> needed = Slicing.Needed(Whole, Loop?.Condition);
        return this with { Prelude = Slicing.Keep(Prelude, needed), Body = Slicing.Keep(Body, needed) };
    }
}

/// <summary>A loop that adds a positive constant to its counter at the end of each turn, and changes it nowhere else.</summary>
internal sealed record CountedLoop(Local Counter, Expression Start, Expression Condition, int Step)
{
    /// <summary>Reads the loop that follows some statements, among the last of which its counter is declared.</summary>
    public static CountedLoop? Of(IEnumerable<Statement> before, While loop) =>
        loop.Body is [.., Assign { Value: Binary { Operator: "+", Right: IntegerConstant { Value: > 0 } step } sum } last]
        && sum.Left == last.Local && loop.Body.Flatten().Count(each => each.Target() == last.Local) == 1
        && before.Reverse().TakeWhile(each => each is Declare).FirstOrDefault(each => each.Target() == last.Local) is Declare start
            ? new(last.Local, start.Value, loop.Condition, step.Value)
            : null;

    public EquatableArray<Statement> Around(IEnumerable<Statement> turn) =>
    [
        new Declare(Counter, Start),
        new While(Condition, [.. turn, new Assign(Counter, new Binary(IrType.Integer, "+", Counter, new IntegerConstant(Step)))]),
    ];
}
