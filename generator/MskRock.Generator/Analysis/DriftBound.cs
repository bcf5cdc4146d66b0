using MskRock.Generator.Ir;
using MskRock.Generator.Model;

namespace MskRock.Generator.Analysis;

/// <summary>What a bound depends on. These are the names in the runtime's enum.</summary>
internal enum BoundInputs
{
    Parameters,
    StillComponents,
    Motion,
}

/// <summary>A drift's bound on its spectral radius: the user's, or else one derived from its Jacobian.</summary>
internal sealed record DriftBound(TermAnalysis Term, UserMethod? Declared, RadiusBound? Derived, BoundInputs Inputs)
{
    public bool IsZero => Derived?.Value.Is(0) == true;

    /// <summary>The C# for what the bound is multiplied by to choose the stages.</summary>
    public string StepWithRoom => Inputs == BoundInputs.Motion ? "(h * StepContext.Room)" : "h";

    /// <summary>Null if there is neither.</summary>
    public static DriftBound? Of(TermAnalysis term, UserMethod? declared, Func<int, bool> moves) =>
        declared is not null ? new(term, declared, null, declared.IgnoresArguments ? BoundInputs.Parameters : BoundInputs.Motion)
        : RadiusBound.Of(term) is { } derived
            ? new(term, null, derived, !derived.Value.Varies ? BoundInputs.Parameters : derived.Follows(moves) ? BoundInputs.Motion : BoundInputs.StillComponents)
        : null;
}
