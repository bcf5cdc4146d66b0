using MskRock.Generator.Algebra;
using MskRock.Generator.Ir;
using MskRock.Generator.Networks.Description;

namespace MskRock.Generator.Networks.Equations;

/// <summary>The chemical Langevin equation of a network, and the values that its generated type offers.</summary>
/// <param name="Graph">Holds every expression below.</param>
/// <param name="InitialState">The components of the state, with their values at time 0.</param>
/// <param name="IsPopulation">For each component, whether reactions change it.</param>
/// <param name="Scaling">The system size, and what follows from it.</param>
/// <param name="Parameters">The file's parameters that the user may set.</param>
/// <param name="Reactions">In the file's order.</param>
/// <param name="RateRules">Drift without noise.</param>
/// <param name="NoiseDimension">The number of Wiener processes.</param>
/// <param name="Observables">What <c>Evaluate</c> knows, starting with the components of the state.</param>
internal sealed record LangevinEquation(
    ExpressionGraph Graph,
    IReadOnlyList<Named> InitialState,
    IReadOnlyList<bool> IsPopulation,
    Scaling Scaling,
    IReadOnlyList<Named> Parameters,
    IReadOnlyList<ReactionTerm> Reactions,
    IReadOnlyList<Flux> RateRules,
    int NoiseDimension,
    IReadOnlyList<Named> Observables)
{
    public IReadOnlyList<EventTerm> Events { get; init; } = [];

    /// <summary>The populations that some reaction reads and does not use up, so that one molecule may have a large effect.</summary>
    public IReadOnlyList<Element> Catalysts { get; init; } = [];

    /// <summary>The populations whose deficit some reaction counts as zero, which biases their means.</summary>
    public IReadOnlyList<Element> Clamped { get; init; } = [];

    /// <summary>The jump process that the equation approximates, if that was asked for.</summary>
    public JumpProcess? Jumps { get; init; }

    /// <summary>Otherwise that process, if it is exact and has no events, and the condition on the parameters under which it is not the model's.</summary>
    public (JumpProcess Jumps, Expression IsBreached)? Trial { get; init; }

    /// <summary>How many components, at the end of the state, are there only because events set them.</summary>
    public int HeldComponents { get; init; }

    public int MovingComponents => InitialState.Count - HeldComponents;

    /// <summary>How many parameters, at the end of the list, are kinetic laws' own.</summary>
    public int Locals { get; init; }

    /// <summary>The values of parameters for which this is not the model's equation.</summary>
    public IReadOnlyList<Breach> Breaches { get; init; } = [];

    /// <inheritdoc cref="ReactionUnits.Obstacle"/>
    public string? NoiseObstacle { get; init; }

    /// <summary>For each reaction, how many of the model's units of substance make the one that it counts in.</summary>
    public IReadOnlyList<double> ReactionSizes { get; init; } = [];

    /// <summary>The components whose numbers are no counts of molecules at the system size: signed ones, and those in other units.</summary>
    public HashSet<Element> Uncounted { get; init; } = [];
}

/// <param name="SystemSize">The value of the property unless it is set.</param>
internal sealed record EquationOptions(double SystemSize)
{
    /// <summary>The ids of the laws' own parameters that can be set, or null for all. The others are folded into their laws.</summary>
    public string[]? SettableLocals { get; init; }

    /// <summary>More formulas for <c>Evaluate</c>, which knows each by its <see cref="ReportName"/>.</summary>
    public IReadOnlyList<Formula> Reports { get; init; } = [];

    /// <summary>Whether the reactions are Gillespie's jumps, rather than terms of the Langevin equation.</summary>
    public bool Jumps { get; init; }

    /// <summary>Whether those jumps give way to that equation where molecules are abundant.</summary>
    public bool IsHybrid { get; init; }

    public static string ReportName(int index) => FormattableString.Invariant($"#{index}");
}

/// <param name="SystemSize">The parameter in slot 0.</param>
/// <param name="NoiseScale">One over its square root.</param>
/// <param name="PopulationFloor">Populations below this count as negative.</param>
internal sealed record Scaling(Expression SystemSize, Expression NoiseScale, Expression PopulationFloor);

internal sealed record Named(string Name, Expression Value);

/// <summary>A rate, and the components that it changes.</summary>
internal sealed record Flux(string Label, Expression Rate, IReadOnlyList<Change> Changes);

/// <summary>A component of the state, with its net stoichiometry times its conversion factor.</summary>
internal sealed record Change(Element Component, Expression Coefficient);

/// <param name="Id">The reaction's id.</param>
/// <param name="Drift">Its net rate. The split goes by this, and stored runs record the split.</param>
/// <param name="Noise">Its noise.</param>
/// <param name="SparingDrift">What is solved. It differs from the drift only where a product is far below zero.</param>
internal sealed record ReactionTerm(string Id, Flux Drift, Flux Noise, Flux SparingDrift);
