using MskRock.Grids;

namespace MskRock.Guards;

/// <summary>Steps that have been taken and are yet to be judged.</summary>
internal readonly ref struct Trail<T>
{
    public required Stretch Steps { get; init; }

    /// <summary>The state before the first step.</summary>
    public required ReadOnlySpan<T> Start { get; init; }

    /// <summary>The state after one step after another.</summary>
    public required ReadOnlySpan<T> States { get; init; }

    /// <summary>The noise that entered one step after another; empty without a diffusion.</summary>
    public required ReadOnlySpan<T> Kicks { get; init; }

    public required ReadOnlySpan<T> Increments { get; init; }

    /// <summary>How often a step of the grid was split to give this one.</summary>
    public required int Halvings { get; init; }

    public ReadOnlySpan<T> End => States[^Start.Length..];

    public Trail<T> LastStep() => Steps.Steps == 1 ? this : this with
    {
        Steps = Steps.Part(Steps.Steps - 1, 1),
        Start = States[^(2 * Start.Length)..^Start.Length],
        States = End,
        Kicks = Kicks.IsEmpty ? [] : Kicks[^Start.Length..],
        Increments = Increments[^(Increments.Length / (int)Steps.Steps)..],
    };
}
