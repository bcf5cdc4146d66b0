using MskRock.Generator.Ir;
using MskRock.Generator.Support;

namespace MskRock.Generator.Schemes;

/// <summary>Inner stages, kept whole so that passes can change their unknowns. <see cref="StepScheme.Expand"/> gives the meaning.</summary>
/// <param name="Name">Starts the names of its variables.</param>
/// <param name="Row">The coefficients of a stage.</param>
/// <param name="Evaluation">What each stage computes from the points, for the forces to read.</param>
/// <param name="Unknowns">One on whole fields, or one for each number.</param>
/// <param name="Results">What is then done with their rates.</param>
internal sealed record Recurrence(
    string Name, Row Row, EquatableArray<Statement> Evaluation, EquatableArray<Unknown> Unknowns, EquatableArray<Statement> Results)
    : Statement
{
    /// <summary>Whether the frozen force may cancel <c>Fast</c>. That steady state stays exact only if they are added first.</summary>
    public bool MayBalance { get; init; }

    /// <summary>What ends each stage: it moves the points that only follow the unknowns.</summary>
    public EquatableArray<Statement> Following { get; init; }

    /// <summary>What is computed once, before the stages.</summary>
    public EquatableArray<Statement> Preparation { get; init; }
}

/// <summary>What follows u' = Force + Frozen from its Origin.</summary>
/// <param name="Variable">Gives the field or the local that has a role, such as "Offset".</param>
internal sealed record Unknown(Func<string, Expression> Variable)
{
    public Expression Origin { get; init; } = Notation.Zero;

    public Expression Force { get; init; } = Notation.Zero;

    public Expression Frozen { get; init; } = Notation.Zero;

    /// <summary>A rate that acts only through the first stage, as g(x) does in the damped diffusion.</summary>
    public Expression Kick { get; init; } = Notation.Zero;

    /// <summary>Where the next stage takes the force.</summary>
    public Expression Point => Variable("");

    /// <summary>Holds the force, so that all are taken before any point moves.</summary>
    public Expression Fast => Variable("Fast");

    public Expression Increment => Variable("Increment");

    public Expression Offset => Variable("Offset");

    /// <summary>Stands for the mean rate in <see cref="Recurrence.Results"/>.</summary>
    public Expression Rate => Variable("Rate");

    /// <summary>Recurrences on fields run one after another, in the same memory.</summary>
    public static Unknown OnFields(string name)
    {
        var unknown = new Unknown(role => new Field(name + role, Extent.Fast, "u" + role));
        return unknown with { Force = unknown.Fast };
    }
}
