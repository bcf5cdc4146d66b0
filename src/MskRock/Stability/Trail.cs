namespace MskRock.Stability;

/// <summary>Steps that have been taken and are yet to be judged.</summary>
internal readonly ref struct Trail<T>
    where T : unmanaged, ILanes<T>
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

    /// <summary>Whether no part of a split step is still to come.</summary>
    public required bool EndsAGridStep { get; init; }

    /// <summary>All ones if there are <see cref="Kicks"/>, and else zero.</summary>
    public T KickMask
    {
        [MethodImpl(Jit.Inline)]
        get => T.Mask(Kicks.IsEmpty ? 0 : -1);
    }

    public ReadOnlySpan<T> End => States[^Start.Length..];

    /// <summary>The state before the last step.</summary>
    public ReadOnlySpan<T> BeforeEnd
    {
        [MethodImpl(Jit.Inline)]
        get => Steps.Steps == 1 ? Start : States[^(2 * Start.Length)..^Start.Length];
    }

    /// <summary>The noise that entered the last step; empty without a diffusion.</summary>
    public ReadOnlySpan<T> LastKick
    {
        [MethodImpl(Jit.Inline)]
        get => Kicks.IsEmpty ? [] : Kicks[^Start.Length..];
    }

    public Trail<T> LastStep() => Steps.Steps == 1 ? this : this with
    {
        Steps = Steps.Part(Steps.Steps - 1, 1),
        Start = BeforeEnd,
        States = End,
        Kicks = LastKick,
        Increments = Increments[^(Increments.Length / (int)Steps.Steps)..],
    };
}
