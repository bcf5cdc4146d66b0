using MskRock.Generator.Analysis;
using MskRock.Generator.Ir;
using MskRock.Generator.Support;

namespace MskRock.Generator.Schemes;

/// <summary>Sets each component of a field.</summary>
internal sealed record Update(Field Target, Expression Value) : Statement
{
    public bool OnlyFast { get; init; }

    /// <summary>Whether it covers just the components that take inner stages.</summary>
    public bool IsFast => OnlyFast || Value.Nodes().Append(Target).Any(node => node is Field { Extent: Extent.Fast });
}

/// <summary>Sets a field to the value of a drift or a diffusion.</summary>
internal sealed record Evaluate(TermAnalysis Term, Expression Time, Field Point, Field Result) : Statement;

/// <summary>Hands <see cref="Field.End"/> or <see cref="Field.Noise"/> to the caller. The next step starts at this end.</summary>
internal sealed record Output(Field Field) : Statement;

/// <summary>The steps of a block.</summary>
internal sealed record StepLoop(EquatableArray<Statement> Body) : Nest(Body);

internal enum StagePart
{
    Whole,
    First,
    AfterFirst,

    /// <summary>All outer stages, where a loop otherwise has those after the first.</summary>
    Numbered,

    /// <summary>The stages until the loop is left.</summary>
    Start,

    /// <summary>Those that the loop before it has left.</summary>
    Rest,
}

/// <summary>Runs once for each row of a table of stages.</summary>
internal sealed record StageLoop(Row Row, EquatableArray<Statement> Body, StagePart Part = StagePart.Whole) : Nest(Body);

/// <summary>Work that changes one vector in place, and is a method of its own where vectors are in memory.</summary>
internal sealed record Subroutine(string Name, Expression Time, Field Point, Field Vector, EquatableArray<Statement> Body) : Nest(Body)
{
    public const string AverageForce = nameof(AverageForce), DampNoise = nameof(DampNoise);
}
